import type { PricePoint } from "./price-point.js";
import type { Relaxation } from "./relaxation.js";
import { probed, type Search } from "./search.js";
import { solved } from "./solved.js";

/**
 * Gathers bids at prices of its own choosing. It may hand over to the `textbook` loop for some attempts, with prices
 * to try first, and hears whether that closed the economy. It has no bearing on the result.
 */
export type Pricing = (
  economy: Relaxation,
  textbook: (attempts: number, guess?: PricePoint) => Search<boolean>,
) => Search;

/** Searches until the economy has a certificate: prices whose bound on every allocation meets the LP's value. */
export function* closeEconomy(economy: Relaxation, pricing: Pricing): Search {
  function* textbook(attempts: number, guess?: PricePoint): Search<boolean> {
    if (guess && (yield* closeAt(economy, guess))) return true;
    for (let attempt = 0; attempt < attempts; attempt++) {
      // Solve the LP over the bids so far.
      const dual = yield* solved(economy);
      // Ask each bidder for her best bundle at its prices. A better one than the LP knows is a new column.
      while (dual.unproved.size > 0 && !dual.isBeaten()) yield { point: dual, invite: true, shared: true };
      // If nobody has one, the LP is optimal over all bundles.
      if (!dual.isBeaten()) {
        economy.certificate = dual;
        return true;
      }
    }
    return false;
  }
  yield* pricing(economy, textbook);
  if (!economy.isClosed()) yield* textbook(Infinity);
}

/** Closes the economy if these prices prove its LP optimal. */
function* closeAt(economy: Relaxation, point: PricePoint): Search<boolean> {
  yield* solved(economy);
  if (!economy.isMetBy(point)) return false;
  const certificate = yield* probed(economy, point.prices, false);
  if (!certificate.isBeaten()) economy.certificate = certificate;
  return economy.isClosed();
}
