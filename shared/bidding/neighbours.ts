import { type Bundle, priceOf } from "../bundles.js";
import type { Bid } from "../protocol/queries.js";
import type { Prices, Thinned } from "../valuations/valuation.js";

/** Swaps are tried among this many of the best additions and removals. */
const SWAP_WIDTH = 5;

function withItem(bundle: Bundle, item: number): number[] {
  const at = bundle.findIndex((other) => other > item);
  return bundle.toSpliced(at < 0 ? bundle.length : at, 0, item);
}

/** Up to `most` of the best bundles that differ from `best` by adding, dropping or swapping one item. */
export function neighboursOf(best: Bid, items: Bundle, thinned: Thinned, prices: Prices, most: number): Bid[] {
  const rate = (bundle: number[], item: number): Bid & { utility: number; item: number } => {
    const value = thinned.value(bundle);
    return { items: bundle, value, utility: value - priceOf(bundle, prices), item };
  };
  const bestFirst = (a: { utility: number }, b: { utility: number }): number => b.utility - a.utility;

  const outside = items.filter((item) => prices[item] < Infinity && !best.items.includes(item));
  const added = outside.map((item) => rate(withItem(best.items, item), item)).sort(bestFirst);
  const dropped = best.items.map((item, at) => rate(best.items.toSpliced(at, 1), item)).sort(bestFirst);
  // A bidder with no room for more rates every addition by its price alone, so swaps look at each item on its own too.
  const alone = outside.map((item) => rate([item], item)).sort(bestFirst);
  const incoming = new Set([...added.slice(0, SWAP_WIDTH), ...alone.slice(0, SWAP_WIDTH)].map(({ item }) => item));
  const swapped = dropped
    .slice(0, SWAP_WIDTH)
    .flatMap((drop) =>
      [...incoming].map((item) => rate(withItem(drop.items, item), item)).filter(({ value }) => value > drop.value),
    );

  return [...added.filter(({ value }) => value > best.value), ...dropped.filter(({ value }) => value > 0), ...swapped]
    .sort(bestFirst)
    .slice(0, most)
    .map(({ items, value }) => ({ items, value }));
}
