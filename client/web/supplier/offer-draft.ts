import { LIMITS } from "../../../shared/basics/limits.js";
import { written } from "../../../shared/basics/locale.js";
import { groupBy } from "../../../shared/bundles/bundles.js";
import { type Item, quantityOf } from "../../../shared/protocol/market.js";
import type { Offer, OfferBid } from "../../../shared/protocol/offer.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { isUnitBid } from "../../../shared/words/offer.js";
import { lotsIn } from "../../../shared/words/read-back.js";
import { TypedAmounts, typed } from "../common/typed-amounts.js";

/** A price, the least and the most times that it holds for, and a charge. */
export type Terms = Record<"price" | "least" | "most" | "fixed", string>;

/** Her prices for one unit of a lot: one for each band of volume. */
export interface LotDraft {
  name: string;
  bands: Terms[];
  group: string;
}

export interface PackageDraft extends Terms {
  counts: [lot: string, units: string][];
  group: string;
}

/** An offer as she is typing it. It is a stored format: add to it, and change nothing. */
export interface OfferDraft {
  lots: LotDraft[];
  packages: PackageDraft[];
  fixed: string;
  mostUnits: string;
  discounts: Record<"from" | "percent", string>[];
}

export interface DraftProps extends Pick<Announcement, "id" | "items" | "currency"> {
  draft: OfferDraft;
  /** By field: what is wrong, and what looks odd. */
  faults: ReadonlyMap<string, string>;
  queries: ReadonlyMap<string, string>;
  change(change: Partial<OfferDraft>): void;
}

export const NO_TERMS: Terms = { price: "", least: "", most: "", fixed: "" };
/** The group that keeps a lot's bands apart, where she names none. */
const BANDS = "Bands of lot ";

export const blankOffer = (): OfferDraft => ({ lots: [], packages: [], fixed: "", mostUnits: "", discounts: [] });
export const bandKey = (lot: string, band: number): string => `band ${band} of ${lot}`;
export const packageKey = (at: number): string => `package ${at}`;

export function withLot({ lots }: OfferDraft, lot: LotDraft): Pick<OfferDraft, "lots"> {
  return { lots: [...lots.filter(({ name }) => name !== lot.name), lot] };
}

class DraftReader extends TypedAmounts {
  optionalCount(field: string, text: string): number | undefined {
    return text.trim() === "" ? undefined : this.count(field, text, LIMITS.tenderUnits) || undefined;
  }

  /** `usualMost` holds if she gives no most. */
  bid(key: string, items: OfferBid["items"], terms: Terms, group: string, usualMost: number): OfferBid {
    this.require(`${key} price`, terms.price, "Give a price.");
    const [price, fixed] = (["price", "fixed"] as const).map((field) => this.read(`${key} ${field}`, terms[field]));
    const least = this.optionalCount(`${key} least`, terms.least) ?? 1;
    const most = this.optionalCount(`${key} most`, terms.most) ?? usualMost;
    this.insist(`${key} least`, least <= most, `This is above the most, which is ${written(most)}.`);
    this.insist(`${key} group`, group.length <= LIMITS.nameLength, "This label is too long.");
    return {
      items,
      price,
      ...(least > 1 && { least }),
      ...(most > 1 && { most }),
      ...(fixed > 0 && { fixed }),
      ...(group && { group }),
    };
  }
}

const isFilled = ({ price, least, most, fixed }: Terms): boolean => `${price}${least}${most}${fixed}`.trim() !== "";

/** The offer, unless a field is at fault. `keys` say from which fields each of its bids comes. */
export function readOffer(
  draft: OfferDraft,
  items: readonly Item[],
  currency?: string,
): { offer?: Offer; keys: string[]; faults: Map<string, string>; unanswered: Set<string> } {
  const reader = new DraftReader(currency);
  const bids = new Map<string, OfferBid>();
  const byName = new Map(draft.lots.map((lot) => [lot.name, lot]));
  items.forEach((item, at) => {
    const { bands = [], group = "" } = byName.get(item.name) ?? {};
    const filled = [...bands.entries()].filter(([, terms]) => isFilled(terms));
    const label = group.trim() || (filled.length > 1 ? `${BANDS}${at + 1}` : "");
    filled.forEach(([band, terms], place) => {
      const key = bandKey(item.name, band);
      // A band ends where the next begins.
      const next = new DraftReader().optionalCount("", filled[place + 1]?.[1].least ?? "");
      if (place > 0) reader.require(`${key} least`, terms.least, "Say from how many units this price holds.");
      bids.set(key, reader.bid(key, [item.name], terms, label, next ? next - 1 : quantityOf(item)));
    });
  });
  const names = new Set(items.map(({ name }) => name));
  draft.packages.forEach((entry, at) => {
    const key = packageKey(at);
    if (!isFilled(entry) && entry.counts.length === 0) return;
    const counts = entry.counts.map(([lot, text]): [string, number] => [
      lot,
      reader.count(`${key} ${lot} units`, text, LIMITS.tenderUnits),
    ]);
    reader.insist(`${key} price`, counts.length > 0, "Choose the lots of this package.");
    reader.insist(
      `${key} price`,
      counts.every(([lot]) => names.has(lot)),
      "A lot of this package is no longer in the tender. Remove the package.",
    );
    const lots = counts.some(([, units]) => units > 1) ? Object.fromEntries(counts) : counts.map(([lot]) => lot);
    bids.set(key, reader.bid(key, lots, entry, entry.group.trim(), 1));
  });
  const [fixed, mostUnits] = [
    reader.read("fixed", draft.fixed),
    draft.mostUnits.trim() === "0" ? 0 : reader.optionalCount("most units", draft.mostUnits),
  ];
  const discounts = draft.discounts.flatMap(({ from, percent }, at) => {
    if (`${from}${percent}`.trim() === "") return [];
    const off = reader.read(`discount ${at} percent`, percent.replace("%", ""));
    reader.require(`discount ${at} percent`, percent, "Say how much comes off.");
    reader.insist(`discount ${at} percent`, off < 100, "This must be below 100.");
    return { from: reader.count(`discount ${at} from`, from), percent: off };
  });
  const offer = {
    bids: [...bids.values()],
    ...(fixed > 0 && { fixed }),
    ...(mostUnits !== undefined && { mostUnits }),
    ...(discounts.length > 0 && { discounts }),
  };
  const { faults, unanswered } = reader;
  return { offer: faults.size === 0 ? offer : undefined, keys: [...bids.keys()], faults, unanswered };
}

/** The form, filled in with an offer. A bid that is no band of one lot becomes a package. */
export function draftOfOffer(offer: Offer, items: readonly Item[]): OfferDraft {
  const quantities = new Map(items.map((item) => [item.name, quantityOf(item)]));
  const termsOf = (
    { price, least = 1, most = 1, fixed }: OfferBid,
    usualMost: number | undefined,
    isLater = false,
  ): Terms => ({
    price: typed(price) || "0",
    least: least > 1 || isLater ? String(least) : "",
    most: most === usualMost ? "" : String(most),
    fixed: typed(fixed),
  });
  const groups = groupBy(offer.bids, ({ group }) => group);
  const banded = new Set<OfferBid>();
  const lots = [...groupBy(offer.bids.filter(isUnitBid), (bid) => lotsIn(bid.items)[0][0])].map(
    ([name, [first, ...others]]) => {
      const { group = "" } = first;
      const bands = [first, ...others.filter((bid) => bid.group === group)];
      for (const bid of bands) banded.add(bid);
      const isOwn = group.startsWith(BANDS) && groups.get(group)?.length === bands.length;
      const usual = (at: number): number | undefined =>
        bands[at + 1] ? (bands[at + 1].least ?? 1) - 1 : quantities.get(name);
      return { name, group: isOwn ? "" : group, bands: bands.map((bid, at) => termsOf(bid, usual(at), at > 0)) };
    },
  );
  return {
    lots,
    packages: offer.bids
      .filter((bid) => !banded.has(bid))
      .map((bid) => ({
        ...termsOf(bid, 1),
        group: bid.group ?? "",
        counts: lotsIn(bid.items).map(([lot, units]) => [lot, String(units)]),
      })),
    fixed: typed(offer.fixed),
    mostUnits: String(offer.mostUnits ?? ""),
    discounts: (offer.discounts ?? []).map(({ from, percent }) => ({
      from: String(from),
      percent: typed(percent) || "0",
    })),
  };
}
