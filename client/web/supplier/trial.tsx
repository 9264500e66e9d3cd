import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { money } from "../../../shared/money/money.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import type { Offer } from "../../../shared/protocol/offer.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { cheapestWay } from "../../../shared/tenders/cheapest.js";
import { OfferReader, priceOfTaken } from "../../../shared/tenders/offer.js";
import { takenInWords } from "../../../shared/words/offer.js";
import { Notice } from "../common/layout.js";
import { TypedAmounts } from "../common/typed-amounts.js";
import { UnitsPicker } from "./units-picker.js";

interface Props {
  auction: Announcement;
  offer: Offer;
}

function verdict({ auction, offer }: Props, wanted: ReadonlyMap<number, number>): JSX.Element | string {
  if (wanted.size === 0) return "No lots are ticked.";
  const loaded = new OfferReader(auction.items).read(offer);
  const { taken, proven } = cheapestWay(loaded, wanted);
  if (!taken)
    return proven ? "Your offer cannot supply exactly this." : "There are too many ways to try here. Tick fewer lots.";
  return (
    <>
      For exactly this you ask {!proven && "at most "}
      <strong>{money(priceOfTaken(loaded, taken), auction.currency)}</strong>, with any charge and discount.{" "}
      <span class="small">It takes: {takenInWords(offer, taken).join("; ")}.</span>
    </>
  );
}

/** What any set of lots would come to. */
export function Trial(props: Props): JSX.Element {
  const { items } = props.auction;
  const [counts, setCounts] = useState<[string, string][]>([]);
  const [amounts, typed] = [new TypedAmounts(), new Map(counts)];
  const wanted = new Map(
    items.flatMap((lot, item) =>
      typed.has(lot.name) ? [[item, amounts.count(lot.name, typed.get(lot.name) ?? "", quantityOf(lot))]] : [],
    ),
  );
  return (
    <>
      <UnitsPicker
        label="Tick some lots, to see what you would be paid for them"
        items={items}
        counts={counts}
        faultOf={(lot) => amounts.faults.get(lot)}
        onChange={setCounts}
      />
      <Notice>{amounts.faults.size > 0 ? "Correct the count that is marked in red." : verdict(props, wanted)}</Notice>
    </>
  );
}
