import { overMerged } from "../../../shared/bidding/alike.js";
import { type Bundle, range } from "../../../shared/bundles/bundles.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import { supplyOf } from "../../../shared/protocol/merged.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";

export interface StepTerms {
  /** In the order of a query's prices. `supply` is how many units are on offer, and `most` how many she may ask for. */
  lots: { item: number; name: string; supply: number; most: number }[];
  /** Some of them stand for several lots. */
  merged: boolean;
  nameOf(item: number): string;
  /** What she would bid on a bundle of these lots. */
  worth(bundle: Bundle): number;
}

const MOST_NAMED = 3;

/** In the bidding, the first of a group of merged lots stands for any of them. */
export function biddingName({ items }: Announcement, { merged }: BidderView, item: number): string {
  const names = (merged?.find(([first]) => first === item) ?? [item]).map((lot) => items[lot].name);
  if (names.length === 1) return names[0];
  const rest = names.length - MOST_NAMED;
  const named = rest > 1 ? [...names.slice(0, MOST_NAMED), `${rest} more like them`] : names;
  return `(${named.join(" or ")})`;
}

/** The lots as the bidding sees them. The price board and the step card learn of supply and worth only from here. */
export function stepTerms(auction: Announcement, view: BidderView, spec: ValuationSpec): StepTerms {
  const { items, settings, k } = auction;
  const { merged = [] } = view;
  const valuation = overMerged(new ValuationLoader(items).load(spec), merged);
  const supply = supplyOf({ items, merged });
  const thinned = valuation.thinned(1 / k);
  const nameOf = (item: number): string => biddingName(auction, view, item);
  const lots = (view.interest ?? range(items.length)).map((item) => ({
    item,
    name: nameOf(item),
    supply: supply[item],
    // In a lottery, a further claim always adds to the chance of keeping enough.
    most: rulesOf(settings).thins ? supply[item] : valuation.units(item),
  }));
  return { lots, merged: merged.length > 0, nameOf, worth: (bundle) => thinned.value(bundle) };
}
