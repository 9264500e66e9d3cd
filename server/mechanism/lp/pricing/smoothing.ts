import type { PricePoint } from "../price-point.js";
import type { Relaxation } from "../relaxation.js";
import { probed, type Search, tighter } from "../search.js";

const SMOOTHING = 0.5;
const MOST_SMOOTHED_ROUNDS = 40;

/** Wentges (1997): asks between the duals and the best prices so far, until that stops improving the LP. */
export function* smoothPrices(economy: Relaxation, start: PricePoint): Search<PricePoint> {
  let best = start;
  const { master, scope } = economy;
  for (let round = 0; round < MOST_SMOOTHED_ROUNDS; round++) {
    const problem = economy.problem();
    const size = master.variables.length;
    const found = yield { solve: problem };
    economy.basis = found.basis;
    const centre = best.prices;
    const prices = found.prices.map((price, item) => SMOOTHING * centre[item] + (1 - SMOOTHING) * price);
    best = tighter(best, yield* probed(economy, prices, true));
    if (!master.improves(size, found, scope)) break;
  }
  return best;
}
