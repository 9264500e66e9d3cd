import { type Bundle, sum } from "../../../shared/bundles/bundles.js";
import type { LpProblem, LpSolution } from "../ports/solver.js";
import type { PricePoint } from "./price-point.js";
import type { Probe } from "./query-plan.js";
import type { Relaxation } from "./relaxation.js";

/** What a search waits for: a solve, a round of queries at a price point, or bids on certain bundles. */
export type Need = { solve: LpProblem } | Probe | { bundles: readonly { seat: number; items: Bundle }[] };

/** One economy's search is a coroutine, so that many can share each round and each call to the solver. */
export type Search<T = void> = Generator<Need, T, LpSolution>;

/** Learns every bidder's demand at these prices, so that the point's bound holds. */
export function* probed(economy: Relaxation, prices: Float64Array, invite: boolean): Search<PricePoint> {
  const point = economy.pointAt(prices.slice());
  while (point.unproved.size > 0) {
    yield { point, invite, shared: false };
    point.absorbBids();
  }
  return point;
}

export function tighter(a: PricePoint, b: PricePoint): PricePoint {
  a.absorbBids();
  return b.bound < a.bound ? b : a;
}

/** The size of the bundle in which a demanded item lies, on average. */
export function bundleSize({ favourite }: PricePoint): number {
  const sizes = favourite.map((column) => new Set(column?.items).size);
  return sum(sizes.map((size) => size * size)) / Math.max(1, sum(sizes));
}
