import type { PricePoint } from "../price-point.js";
import type { Relaxation } from "../relaxation.js";
import { probed, type Search, tighter } from "../search.js";
import { solvedOnce } from "../solved.js";

const SMOOTHING = 0.5;
const MOST_SMOOTHED_ROUNDS = 40;
/** Among sketches each step takes a second round, for bids, and the bare duals soon do as well. */
const MOST_AMONG_SKETCHES = 2;

/** Wentges (1997): asks between the duals and the best prices so far, until that stops improving the LP. */
export function* smoothPrices(economy: Relaxation, start: PricePoint): Search<PricePoint> {
  let best = start;
  const { master, scope } = economy;
  for (let round = 0; round < (master.isNetwork ? MOST_AMONG_SKETCHES : MOST_SMOOTHED_ROUNDS); round++) {
    const { found, size } = yield* solvedOnce(economy);
    const centre = best.prices;
    const prices = found.prices.map((price, item) => SMOOTHING * centre[item] + (1 - SMOOTHING) * price);
    best = tighter(best, yield* probed(economy, prices, true));
    if (!master.improves(size, found, scope)) break;
  }
  return best;
}
