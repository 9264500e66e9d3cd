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
