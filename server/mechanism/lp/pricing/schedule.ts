import type { Pricing } from "../column-generation.js";
import { probed } from "../search.js";
import { anchorPrices } from "./proximal.js";
import { smoothPrices } from "./smoothing.js";
import { adjustPrices } from "./tatonnement.js";

/** How often the bare duals are tried before stabilised prices take over. */
const DUAL_ATTEMPTS = 15;
/** With this few items the bare duals need the fewest rounds. */
const FEW_ITEMS = 12;

/** The LP's own duals swing wildly while it knows few bids. This says which calmer prices to ask at, and when. */
export const stabilised: Pricing = function* (economy, textbook) {
  const { book, parent } = economy;
  const itemCount = book.allItems.length;
  const inherited = parent?.certificate;
  const attempts = (): number => (economy.master.isNetwork ? Infinity : DUAL_ATTEMPTS);
  if (inherited && inherited === parent.dual && (yield* textbook(attempts()))) return;

  let best = yield* probed(economy, inherited?.prices ?? new Float64Array(itemCount), false);
  best = yield* adjustPrices(economy, best);
  if (!inherited) {
    best = yield* probed(economy, best.prices, true);
    if (itemCount > FEW_ITEMS) best = yield* smoothPrices(economy, best);
    // The duals are preferred to any other certificate: being low, they nearly certify the other economies too.
    if (yield* textbook(attempts())) return;
  }
  do best = yield* anchorPrices(economy, best);
  while (!(yield* textbook(1, best)));
};
