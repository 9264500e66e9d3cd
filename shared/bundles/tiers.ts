import { type Bundle, countsOf, priceOf } from "./bundles.js";

/**
 * Each unit of `item` beyond the first `after` costs `price`. An item's tiers are sorted by `after`, which is at least 1,
 * and its prices never fall.
 */
export interface Tier {
  item: number;
  after: number;
  price: number;
}

/** The price of one more unit of `item`, to someone who holds `held` of them. */
export function nextPrice(item: number, held: number, prices: ArrayLike<number>, tiers?: readonly Tier[]): number {
  let price = prices[item];
  if (tiers) for (const tier of tiers) if (tier.item === item && tier.after <= held) price = tier.price;
  return price;
}

/** The cost of `count` units of `item`, which is at least 1. */
export function costOfUnits(item: number, count: number, prices: ArrayLike<number>, tiers?: readonly Tier[]): number {
  if (!tiers) return count * prices[item];
  let [cost, paidFor, price] = [0, 0, prices[item]];
  for (const tier of tiers) {
    if (tier.item !== item || tier.after >= count) continue;
    if (tier.after > paidFor) cost += (tier.after - paidFor) * price;
    [paidFor, price] = [tier.after, tier.price];
  }
  return cost + (count - paidFor) * price;
}

export function costOf(bundle: Bundle, prices: ArrayLike<number>, tiers?: readonly Tier[]): number {
  if (!tiers?.length) return priceOf(bundle, prices);
  return countsOf(bundle).reduce((total, [item, count]) => total + costOfUnits(item, count, prices, tiers), 0);
}
