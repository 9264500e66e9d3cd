import { type Bundle, range } from "../../../shared/bundles.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { quantityOf, type ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";

export interface StepTerms {
  /** In the order of a query's prices. `supply` is how many units are on offer, and `most` how many she may ask for. */
  lots: { item: number; name: string; supply: number; most: number }[];
  /** What she would bid on a bundle of these lots. */
  worth(bundle: Bundle): number;
}

/** The lots as the bidding sees them. The price board and the step card learn of supply and worth only from here. */
export function stepTerms({ items, settings, k }: Announcement, view: BidderView, spec: ValuationSpec): StepTerms {
  const valuation = new ValuationLoader(items).load(spec);
  const thinned = valuation.thinned(1 / k);
  const lots = (view.interest ?? range(items.length)).map((item) => {
    const supply = quantityOf(items[item]);
    // In a lottery, a further claim always adds to the chance of keeping enough.
    return { item, name: items[item].name, supply, most: rulesOf(settings).thins ? supply : valuation.units(item) };
  });
  return { lots, worth: (bundle) => thinned.value(bundle) };
}
