import { sum } from "../../../shared/bundles.js";
import { LotwiseError } from "../../../shared/errors.js";
import type { LpProblem, LpSolution } from "../solver.js";
import type { PricePoint } from "./price-point.js";
import type { Probe } from "./query-plan.js";
import type { Relaxation } from "./relaxation.js";

/** What a search waits for: a solve, or a round of queries at a price point. */
export type Need = { solve: LpProblem } | Probe;

/** One economy's search is a coroutine, so that many can share each round and each call to the solver. */
export type Search<T = void> = Generator<Need, T, LpSolution>;

const MOST_CLOSER_LOOKS = 4;

/** The duals of the LP over all bids so far. */
export function* solved(economy: Relaxation): Search<PricePoint> {
  if (economy.dual && !economy.dual.isBeaten()) return economy.dual;
  let dual = economy.accept(yield { solve: economy.problem() });
  for (let looks = 0; ; looks++) {
    const look = economy.closerLook(dual);
    if (!look) return dual;
    if (looks === MOST_CLOSER_LOOKS)
      throw new LotwiseError("solver-failed", "the solver cannot tell these bids apart finely enough");
    const solution = yield { solve: look.problem };
    dual = economy.accept({ ...solution, prices: solution.prices.map((price, item) => price + look.prices[item]) });
  }
}

/** Learns every bidder's demand at these prices, so that the point's bound holds. */
export function* probed(economy: Relaxation, prices: Float64Array, invite: boolean): Search<PricePoint> {
  const point = economy.pointAt(prices);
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
