import { ascending, type Bundle } from "../bundles/bundles.js";
import { type Prices, stepCounter } from "./valuation.js";

/** A bundle under a submodular w*, in a form that prices one more item quickly. */
export interface Holding {
  readonly value: number;
  /** About how many steps it took to build. */
  readonly effort: number;
  gain(item: number): number;
  with(item: number): Holding;
}

export interface Submodular {
  items: Bundle;
  empty: Holding;
  /** No bundle is worth more. */
  ceiling: number;
  /** True if `a` adds at least as much as `b` to every bundle that has neither. */
  outdoes(a: number, b: number): boolean;
}

interface Candidate {
  item: number;
  gain: number;
  price: number;
}

function candidatesOf(holding: Holding, items: Bundle, prices: Prices): Candidate[] {
  const candidates: Candidate[] = [];
  for (const item of items) {
    const gain = holding.gain(item);
    if (gain > prices[item]) candidates.push({ item, gain, price: prices[item] });
  }
  return candidates.sort((a, b) => a.price / a.gain - b.price / b.gain || b.gain - a.gain);
}

/** A fractional knapsack: gains only shrink as the bundle grows, and together they cannot pass `room`. */
function mostNetGain(candidates: readonly Candidate[], room: number): number {
  let net = 0;
  let left = room;
  for (const { gain, price } of candidates) {
    if (gain >= left) return net + left * (1 - price / gain);
    net += gain - price;
    left -= gain;
  }
  return net;
}

/** Exact demand by branch and bound. */
export function submodularDemand({ items, empty, ceiling, outdoes }: Submodular, prices: Prices): number[] {
  let best: Bundle = [];
  let bestUtility = 0;
  const spend = stepCounter();
  const withAll = (holding: Holding, more: Bundle): Holding =>
    more.reduce((before, item) => {
      spend(before.effort);
      return before.with(item);
    }, holding);

  const branch = (holding: Holding, chosen: Bundle, cost: number, open: Bundle): void => {
    spend(20 * open.length);
    const utility = holding.value - cost;
    if (utility > bestUtility) [best, bestUtility] = [chosen, utility];
    let candidates = candidatesOf(holding, open, prices);
    while (candidates.length > 0 && utility + mostNetGain(candidates, ceiling - holding.value) > bestUtility) {
      const rest = candidates.slice(1);
      const { item, price } = candidates[0];
      branch(
        withAll(holding, [item]),
        [...chosen, item],
        cost + price,
        rest.map((other) => other.item),
      );
      // Without this item, no dearer item that it outdoes is worth having either.
      candidates = rest.filter((other) => other.price < price || !outdoes(item, other.item));
    }
  };

  // An item that pays for itself even on top of every other candidate is in the best bundle.
  let [holding, sure, cost] = [empty, [] as number[], 0];
  let open = items;
  for (;;) {
    open = candidatesOf(holding, open, prices).map(({ item }) => item);
    const everything = withAll(holding, open);
    const forced = new Set(open.filter((item) => everything.gain(item) > prices[item]));
    if (forced.size === 0) break;
    holding = withAll(holding, [...forced]);
    sure = [...sure, ...forced];
    for (const item of forced) cost += prices[item];
    open = open.filter((item) => !forced.has(item));
  }
  branch(holding, sure, cost, open);
  return ascending(best);
}
