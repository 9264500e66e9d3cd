import type { Pricing } from "../column-generation.js";
import { bundleSize, probed } from "../search.js";
import { anchorPrices } from "./proximal.js";
import { smoothPrices } from "./smoothing.js";
import { adjustPrices } from "./tatonnement.js";

/** How often the bare duals are tried before stabilised prices take over. */
const DUAL_ATTEMPTS = 15;
/** The duals are of use if bundles are small, or if each bidder has few. */
const SMALL_BUNDLE = 8;
const FEW_BIDS = 8;
/** With this few items the bare duals need the fewest rounds. */
const FEW_ITEMS = 12;

/** The LP's own duals swing wildly while it knows few bids. This says which calmer prices to ask at, and when. */
export const stabilised: Pricing = function* (economy, textbook) {
  const { book, parent } = economy;
  const itemCount = book.allItems.length;
  const inherited = parent?.certificate;
  if (inherited && inherited === parent.dual && (yield* textbook(DUAL_ATTEMPTS))) return;

  let best = yield* probed(economy, inherited?.prices ?? new Float64Array(itemCount), false);
  best = yield* adjustPrices(economy, best);
  if (!inherited && (bundleSize(best) <= SMALL_BUNDLE || book.columns.length <= FEW_BIDS * book.seats.length)) {
    if (itemCount > FEW_ITEMS) best = yield* smoothPrices(economy, best);
    // The duals are preferred to any other certificate: being low, they nearly certify the other economies too.
    if (yield* textbook(DUAL_ATTEMPTS)) return;
  }
  do best = yield* anchorPrices(economy, best);
  while (!(yield* textbook(1, best)));
};
