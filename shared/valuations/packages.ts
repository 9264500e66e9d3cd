import { type Bundle, priceOf, repeated } from "../bundles/bundles.js";
import { costOfUnits, type Tier } from "../bundles/tiers.js";
import type { Prices } from "./valuation.js";

/** A bundle by its counts, so that a bid for 10,000 units takes no more room than a bid for one. */
export interface Package {
  /** Its lots, each once. */
  items: Bundle;
  counts: readonly number[];
  /** Its units in all. */
  size: number;
}

export interface PackageBid extends Package {
  value: number;
}

export function bundleOf({ items, counts, size }: Package): number[] {
  return size === items.length ? [...items] : repeated(items, (_, at) => counts[at]);
}

export function fitsIn({ items, counts }: Package, bundle: Bundle): boolean {
  let place = 0;
  for (let at = 0; at < items.length; at++) {
    while (place < bundle.length && bundle[place] < items[at]) place++;
    place += counts[at];
    if (place > bundle.length || bundle[place - 1] !== items[at]) return false;
  }
  return true;
}

export function costOfPackage({ items, counts, size }: Package, prices: Prices, tiers?: readonly Tier[]): number {
  if (size === items.length) return priceOf(items, prices);
  let total = 0;
  for (let at = 0; at < items.length; at++) total += costOfUnits(items[at], counts[at], prices, tiers);
  return total;
}

/** The most that at most one bid of each group comes to, out of the units that are `left`, which it borrows. */
export function bestOfFew(
  groups: readonly (readonly PackageBid[])[],
  left: Map<number, number>,
  mostUnits: number,
): number {
  const tops = groups.map((group) => Math.max(...group.map(({ value }) => value)));
  let best = 0;
  const take = ({ items, counts }: PackageBid, times: number): void => {
    for (let at = 0; at < items.length; at++) left.set(items[at], (left.get(items[at]) ?? 0) - times * counts[at]);
  };
  const visit = (from: number, total: number, room: number): void => {
    // Added up in the same order as a total, so that rounding cannot put the bound below one.
    let bound = total;
    for (let at = from; at < tops.length; at++) bound += tops[at];
    if (bound <= best) return;
    if (from === groups.length) best = total;
    else {
      for (const bid of groups[from]) {
        if (bid.size > room || bid.items.some((item, at) => bid.counts[at] > (left.get(item) ?? 0))) continue;
        take(bid, 1);
        visit(from + 1, total + bid.value, room - bid.size);
        take(bid, -1);
      }
      visit(from + 1, total, room);
    }
  };
  visit(0, 0, mostUnits);
  return best;
}
