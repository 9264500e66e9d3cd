import { type Bundle, countsOf, priceOf } from "../bundles/bundles.js";
import type { Bid } from "../protocol/queries.js";
import type { Prices, Supply, Thinned } from "../valuations/valuation.js";

/** Swaps are tried among this many of the best additions and removals. */
const SWAP_WIDTH = 4;
/** Each neighbour of a larger bundle costs more to value and to send than it saves. */
const LARGEST_BUNDLE = 200;

/** A bundle, reached by adding or dropping a unit of `item`. */
type Rated = Bid & { utility: number; item: number };

function withItem(bundle: Bundle, item: number): number[] {
  let at = 0;
  while (at < bundle.length && bundle[at] < item) at++;
  return bundle.toSpliced(at, 0, item);
}

/** Keeps `ranking` as the best `most` so far, best first. */
function rank(ranking: Rated[], candidate: Rated, most: number): void {
  let at = ranking.length;
  while (at > 0 && ranking[at - 1].utility < candidate.utility) at--;
  if (at >= most) return;
  ranking.splice(at, 0, candidate);
  if (ranking.length > most) ranking.pop();
}

/** Up to `most` of the best bundles that differ from `best` by adding, dropping or swapping one unit. */
export function neighboursOf(
  best: Bid,
  items: Bundle,
  thinned: Thinned,
  prices: Prices,
  most: number,
  supplyOf: Supply,
): Bid[] {
  if (best.items.length > LARGEST_BUNDLE) return [];
  const [found, dropped, incoming]: Rated[][] = [[], [], []];
  const consider = (bundle: number[], item: number, toBeat: number): Rated => {
    const value = thinned.value(bundle);
    const rated = { items: bundle, value, utility: value - priceOf(bundle, prices), item };
    if (value > toBeat) rank(found, rated, most);
    return rated;
  };

  const held = new Map(countsOf(best.items));
  best.items.forEach((item, at) => {
    if (item !== best.items[at + 1]) rank(dropped, consider(best.items.toSpliced(at, 1), item, 0), SWAP_WIDTH);
  });
  for (const item of items) {
    if ((held.get(item) ?? 0) >= supplyOf(item) || prices[item] === Infinity) continue;
    consider(withItem(best.items, item), item, best.value);
    // To a bidder with no room for more, every addition is worthless. An item's promise shows in place of her weakest.
    if (dropped.length === 0) continue;
    // Swapping a unit for one of its own lot leads back to `best`, which is no neighbour.
    const toBeat = dropped[0].item === item ? Infinity : dropped[0].value;
    rank(incoming, consider(withItem(dropped[0].items, item), item, toBeat), SWAP_WIDTH);
  }
  for (const drop of dropped.slice(1))
    for (const { item } of incoming) if (item !== drop.item) consider(withItem(drop.items, item), item, drop.value);
  return found.map(({ items, value }) => ({ items, value }));
}
