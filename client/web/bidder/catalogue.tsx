import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import { numberOf } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { Fold } from "../common/fold.js";
import { type Order, useLotFinder } from "../common/lot-finder.js";
import { LotView } from "../common/lot-view.js";

type Lot = Announcement["items"][number] & { item: number; number: string };

export const hasPhotos = ({ items }: Announcement): boolean => items.some(({ photo }) => photo);

const byText = new Intl.Collator(undefined, { numeric: true }).compare;
const ORDERS: Order<Lot>[] = [
  { title: "By number", compare: (a, b) => byText(a.number, b.number) },
  { title: "By name", compare: (a, b) => byText(a.name, b.name) },
];
const BY_RESERVE: Order<Lot>[] = [
  { title: "Lowest reserve first", compare: (a, b) => a.reserve - b.reserve },
  { title: "Highest reserve first", compare: (a, b) => b.reserve - a.reserve },
];

interface Props {
  auction: Announcement;
  unbid?: readonly number[];
}

interface ListProps extends Props {
  finder?: Pick<NonNullable<Parameters<typeof useLotFinder>[1]>, "own" | "always">;
  /** Shows one lot, in place of the plain view. */
  children?(item: number, unbid: boolean): JSX.Element;
}

export function LotList({ auction, unbid, finder, children }: ListProps): JSX.Element {
  const lots = useMemo(
    () => auction.items.map((lot, item) => ({ ...lot, item, number: numberOf(lot, item) })),
    [auction.items],
  );
  const isUnbid = new Set(unbid);
  // As it was when the page opened, or lots would move while she types.
  const unbidFirst = useMemo(
    (): Order<Lot> => ({
      title: "No bids first",
      compare: (a, b) => Number(isUnbid.has(b.item)) - Number(isUnbid.has(a.item)),
    }),
    [lots],
  );
  const orders = [
    ...ORDERS,
    ...(lots.some(({ reserve }) => reserve > 0) ? BY_RESERVE : []),
    ...(unbid ? [unbidFirst] : []),
  ];
  const gallery = hasPhotos(auction);
  const { above, found, below } = useLotFinder(lots, { ...finder, orders, page: gallery ? 12 : 30 });
  return (
    <div class="stack tight">
      {above}
      <ul class={gallery ? "lot-list gallery" : "lot-list"}>
        {found.map(
          ({ item, name }) =>
            children?.(item, isUnbid.has(item)) ?? (
              <LotView key={name} auction={auction} item={item} unbid={isUnbid.has(item)} />
            ),
        )}
      </ul>
      {below}
    </div>
  );
}

/** The lots to look at, wherever the form does not list them. */
export function Catalogue(props: Props): JSX.Element {
  return (
    <Fold title={`The catalogue: ${count(props.auction.items.length, "lot")}`}>
      <LotList {...props} />
    </Fold>
  );
}
