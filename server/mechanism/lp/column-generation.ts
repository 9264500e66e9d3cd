import type { PricePoint } from "./price-point.js";
import type { Relaxation } from "./relaxation.js";
import { bundleSize, probed, type Search, solved } from "./search.js";
import { adjustPrices, anchorPrices, smoothPrices } from "./stabilisation.js";

/** How often the bare duals are tried before stabilised prices take over. */
const DUAL_ATTEMPTS = 15;
/** The duals are of use if bundles are small, or if each bidder has few. */
const SMALL_BUNDLE = 8;
const FEW_BIDS = 8;
/** With this few items the bare duals need the fewest rounds. */
const FEW_ITEMS = 12;

/** The textbook loop: solve, ask at the duals, add the bids that beat them. True once nobody has a better bundle. */
function* generateColumns(economy: Relaxation, attempts: number): Search<boolean> {
  for (let attempt = 0; attempt < attempts; attempt++) {
    const dual = yield* solved(economy);
    while (dual.unproved.size > 0 && !dual.isBeaten()) yield { point: dual, invite: true, shared: true };
    if (!dual.isBeaten()) {
      economy.certificate = dual;
      return true;
    }
  }
  return false;
}

/** Closes the economy if these prices prove its LP optimal. */
function* closeAt(economy: Relaxation, point: PricePoint): Search<boolean> {
  yield* solved(economy);
  if (!economy.isMetBy(point)) return false;
  const certificate = yield* probed(economy, point.prices, false);
  if (!certificate.isBeaten()) economy.certificate = certificate;
  return economy.isClosed();
}

/** Searches until the economy has a certificate: prices whose bound on every allocation meets the LP's value. */
export function* closeEconomy(economy: Relaxation): Search {
  const { book, parent } = economy;
  const itemCount = book.allItems.length;
  const inherited = parent?.certificate;
  if (inherited && inherited === parent.dual && (yield* generateColumns(economy, DUAL_ATTEMPTS))) return;

  let best = yield* probed(economy, inherited?.prices ?? new Float64Array(itemCount), false);
  best = yield* adjustPrices(economy, best);
  if (!inherited && (bundleSize(best) <= SMALL_BUNDLE || book.columns.length <= FEW_BIDS * book.seats.length)) {
    if (itemCount > FEW_ITEMS) best = yield* smoothPrices(economy, best);
    // The duals are preferred to any other certificate: being low, they nearly certify the other economies too.
    if (yield* generateColumns(economy, DUAL_ATTEMPTS)) return;
  }
  do best = yield* anchorPrices(economy, best);
  while (!(yield* closeAt(economy, best)) && !(yield* generateColumns(economy, 1)));
}
