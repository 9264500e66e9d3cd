import { ascending, type Bundle, priceOf, sum } from "../bundles/bundles.js";
import { type Prices, stepCounter } from "./valuation.js";

/** Sweeps of coordinate descent at each node. The multipliers carry over from node to node. */
const SWEEPS = 6;

export interface Covering {
  items: Bundle;
  weights: readonly number[];
  needsOf(item: number): readonly number[];
  q: number;
}

/** Adds to the first `count` entries, which are in order. On lists this short, in the innermost loop, it beats `sort`. */
function insert(sorted: number[], count: number, entry: number): void {
  let at = count;
  for (; at > 0 && sorted[at - 1] > entry; at--) sorted[at] = sorted[at - 1];
  sorted[at] = entry;
}

/**
 * Exact demand by branch and bound. The t-th item to cover a need adds weight · q(1 − q)^t. Put a price λ on each
 * covering; then needs and items decide apart, and the sum of their profits bounds every bundle's utility.
 */
export function coverageDemand({ items, weights, needsOf, q }: Covering, prices: Prices): number[] {
  const spend = stepCounter();
  const multipliers = weights.map((weight) => (q * weight) / 2);
  const noise = 1e-14 * q * sum(weights);
  let best: Bundle = [];
  let bestUtility = 0;
  const marks: number[] = [];

  const gainOf = (item: number, unmet: readonly number[]): number =>
    q * needsOf(item).reduce((total, need) => total + unmet[need], 0);
  const unmetAfter = (bundle: Bundle): number[] => {
    const unmet = [...weights];
    for (const item of bundle) for (const need of needsOf(item)) unmet[need] *= 1 - q;
    return unmet;
  };
  const consider = (bundle: Bundle): number => {
    const utility = sum(unmetAfter(bundle).map((unmet, need) => weights[need] - unmet)) - priceOf(bundle, prices);
    if (utility > bestUtility + noise) [best, bestUtility] = [bundle, utility];
    return utility;
  };

  /** Lowers the bound on what `open` can add, and returns it with each item's profit. */
  const relax = (open: Bundle, unmet: readonly number[]): { bound: number; profits: number[] } => {
    const coverers = weights.map((): number[] => []);
    const profits = open.map((item, at) => {
      for (const need of needsOf(item)) coverers[need].push(at);
      return priceOf(needsOf(item), multipliers) - prices[item];
    });
    const gains = coverers.map((some, need) => some.map((_, t) => unmet[need] * q * (1 - q) ** t));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      coverers.forEach((some, need) => {
        if (some.length === 0) return;
        spend(20 * some.length);
        // The best λ is the median of the need's gains and of what its items ask.
        let count = 0;
        for (const gain of gains[need]) insert(marks, count++, gain);
        for (const at of some) insert(marks, count++, multipliers[need] - profits[at]);
        const change = (marks[some.length - 1] + marks[some.length]) / 2 - multipliers[need];
        multipliers[need] += change;
        for (const at of some) profits[at] += change;
      });
    }
    const needProfits = gains.flatMap((some, need) => some.map((gain) => gain - multipliers[need]));
    return { bound: sum([...needProfits, ...profits].filter((profit) => profit > 0)), profits };
  };

  const branch = (chosen: Bundle, candidates: Bundle): void => {
    const utility = consider(chosen);
    const unmet = unmetAfter(chosen);
    const open = candidates.filter((item) => gainOf(item, unmet) > prices[item]);
    if (open.length === 0) return;
    const { bound, profits } = relax(open, unmet);
    consider([...chosen, ...open.filter((_, at) => profits[at] > 0)]);
    const room = utility + bound - bestUtility - noise;
    if (room <= 0) return;
    // Going against an item's profit lowers the bound by as much, which settles the clear cases.
    const doubtful = open.filter((_, at) => Math.abs(profits[at]) < room);
    if (doubtful.length < open.length) {
      branch([...chosen, ...open.filter((_, at) => profits[at] >= room)], doubtful);
      return;
    }
    const pivot = open.reduce((a, b) => (gainOf(b, unmet) > gainOf(a, unmet) ? b : a));
    const rest = open.filter((item) => item !== pivot);
    branch([...chosen, pivot], rest);
    // Without the pivot, no dearer item that covers only its needs is worth having.
    const outdone = (item: number): boolean =>
      prices[item] >= prices[pivot] && needsOf(item).every((need) => needsOf(pivot).includes(need));
    branch(
      chosen,
      rest.filter((item) => !outdone(item)),
    );
  };

  branch([], items);
  for (const item of best) {
    const without = best.filter((other) => other !== item);
    if (gainOf(item, unmetAfter(without)) === 0) best = without;
  }
  return ascending(best);
}
