import { sum } from "../../../../shared/bundles/bundles.js";
import type { BidBook } from "../../bids/bid-book.js";

// Where every seat has a block, either search gives the same optimum. These figures were fitted on `npm run bench`.

/** A budget that buys no more units than this has few good bundles, and they make a far tighter model than its block. */
const SMALL_BUNDLE = 6;
/** Among substitutes, prices leave a small network. From this many variables on, that beats solving the whole LP. */
const MANY_VARIABLES = 25_000;
/** With more units to a lot, a seat sends no sketch. */
const UNITS_PER_LOT = 4;

/** Whether the winners can be determined from blocks alone, with no price asked of anyone. */
export function hasOnlyBlocks({ seats }: BidBook): boolean {
  return seats.every(({ sealed, interest }) => (sealed ? sealed.block : interest.length === 0));
}

/** Whether to solve the model as it stands, and not to find each seat's bundles by prices first. */
export function solvesDirectly(book: BidBook): boolean {
  const sealed = book.seats.flatMap((seat) => seat.sealed ?? []);
  if (!hasOnlyBlocks(book) || (sealed.length === 0 && book.isSeparable)) return false;
  if (!book.isSeparable || !sealed.every(({ answersQuickly }) => answersQuickly)) return true;
  if (book.hasOnlySubstitutes) {
    const variables = sum(sealed.map(({ block }) => block?.variables.length ?? 0));
    return variables < MANY_VARIABLES || sum(book.supply) > UNITS_PER_LOT * book.supply.length;
  }
  const budgets = sealed.flatMap(({ block }) => block?.unitsPerBudget ?? []);
  const smallBundles = budgets.filter((units) => units <= SMALL_BUNDLE).length;
  return smallBundles < budgets.length || 2 * smallBundles < sealed.length;
}
