import type { PricePoint } from "../price-point.js";
import type { Relaxation } from "../relaxation.js";
import { bundleSize, probed, type Search, tighter } from "../search.js";

const STEP_AFTER_TURN = 0.5;
const STEP_ON_COURSE = 0.9;
/** An economy that starts from its parent's prices is already near. */
const STEP_NEAR_PARENT = 0.1;
const MOST_ADJUSTMENTS = 60;

/**
 * Walras's tâtonnement: raises the price of each item that several want and lowers it where nobody does, with no LP.
 * Each item has its own step, which shrinks when it turns, as in Riedmiller and Braun's Rprop (1993).
 */
export function* adjustPrices(economy: Relaxation, start: PricePoint): Search<PricePoint> {
  const { scope } = economy;
  const steps = new Float64Array(start.prices.length);
  const caution = economy.parent ? STEP_NEAR_PARENT : 1;
  for (const { seat, weight, items } of economy.book.columns) {
    if (seat === economy.scope.absent) continue;
    for (const item of items) steps[item] = Math.max(steps[item], (caution * weight) / items.length);
  }
  // The first step shows in the first price, which must not spell out the highest bid.
  for (const [item, step] of steps.entries()) steps[item] = 2 ** Math.round(Math.log2(step));
  const direction = new Int8Array(steps.length);
  let [last, best] = [start, start];
  // Fitted on generated markets: the LP is the weaker guide the more items there are and the larger the bundles.
  const rounds = (): number => Math.min(MOST_ADJUSTMENTS, 2.5 * Math.log2(steps.length) - 10 + bundleSize(best));

  for (let round = 0; round < rounds(); round++) {
    const demand = new Int32Array(steps.length);
    for (const column of last.favourite) for (const item of column ? scope.drawnBy(column) : []) demand[item]++;
    const before = last.prices;
    const prices = before.map((price, item) => {
      const sign = Math.sign(demand[item] - scope.supply[item]);
      if (sign * direction[item] !== 0) steps[item] *= sign === direction[item] ? STEP_ON_COURSE : STEP_AFTER_TURN;
      if (sign !== 0) direction[item] = sign;
      // These prices are only guesses, and short ones are cheaper to send.
      return sign === 0 ? price : Number(Math.max(0, price + sign * steps[item]).toPrecision(7));
    });
    if (prices.every((price, item) => price === before[item])) break;
    last = yield* probed(economy, prices, round >= rounds() - 2);
    best = tighter(best, last);
  }
  return best;
}
