import type { Basis } from "../../ports/solver.js";
import type { PricePoint } from "../price-point.js";
import type { Relaxation } from "../relaxation.js";
import { probed, type Search, tighter } from "../search.js";
import { solved } from "../solved.js";

const FIRST_PULL = 0.1;
const LEAST_PULL = 1e-4;

/**
 * The penalised duals of du Merle, Villeneuve, Desrosiers and Hansen (1999), for large bundles, whose LP is too
 * degenerate for its own duals to be of use. They are pulled
 * toward the best prices so far, ever more weakly. Stops when those prices meet the LP, or the pull has faded.
 */
export function* anchorPrices(economy: Relaxation, start: PricePoint): Search<PricePoint> {
  let best = start;
  let basis: Basis | undefined;
  for (let pull = FIRST_PULL; pull >= LEAST_PULL; ) {
    yield* solved(economy);
    if (economy.isMetBy(best)) break;
    const problem = economy.problem();
    const banned = [...new Set([...problem.banned, ...economy.master.partsSince(economy.checkedSize)])];
    const near = yield {
      solve: { ...problem, banned, basis: basis ?? economy.basis, anchor: { prices: best.prices, pull } },
    };
    basis = near.basis;
    const trial = yield* probed(economy, near.prices, true);
    best = tighter(best, trial);
    if (!trial.isBeaten()) pull /= 4;
  }
  return best;
}
