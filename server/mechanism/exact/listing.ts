import { sum } from "../../../shared/bundles.js";
import { LIMITS } from "../../../shared/limits.js";
import type { Query } from "../../../shared/protocol/queries.js";
import type { SeatBook } from "../bid-book.js";
import type { Bidding } from "../bidding.js";
import type { IntegerEconomy } from "./integer-economy.js";

/** Keeps an answer well within the size of a message. */
const MOST_ITEMS_PER_LIST = 200_000;

/** One query that covers all the economies: the lowest of their prices, and the lowest of their floors. */
function listQuery(seat: SeatBook, economies: readonly IntegerEconomy[], most: number): Query {
  const views = economies.map(({ point }) => point.tariffOf(seat).prices);
  const floors = economies.map(({ point, value, slack }) => point.utility[seat.seat] - (point.bound - value) - slack);
  const { prices } = seat.post({ prices: views.reduce((a, b) => a.map((price, place) => Math.min(price, b[place]))) });
  const limit = Math.min(most, Math.floor(MOST_ITEMS_PER_LIST / sum(seat.units)));
  return { kind: "list", prices, floor: Math.min(...floors), limit };
}

/**
 * Asks each bidder for all the bundles that could be part of an allocation as good as the best known.
 * If everyone lists them, the bids suffice for these economies.
 */
export async function listContenders(
  bidding: Bidding,
  economies: readonly IntegerEconomy[],
  most: number,
): Promise<void> {
  const { book } = bidding;
  const theirs = (seat: SeatBook): IntegerEconomy[] => economies.filter(({ lp }) => lp.scope.absent !== seat.seat);
  const { frozen } = bidding;
  const needed = book.seats.filter(
    (seat) => !frozen.has(seat.seat) && seat.interest.length > 0 && theirs(seat).length > 0,
  );
  const able = needed.filter((seat) => book.terms.seats[seat.seat].lists && seat.bidCount < LIMITS.optionalBids);
  const replies = await bidding.ask(
    able.map((seat) => ({ seat: seat.seat, queries: [listQuery(seat, theirs(seat), most)] })),
  );
  const listed = new Set(replies.filter(({ answers }) => answers[0] !== null).map(({ seat }) => seat));
  const missing = needed.filter(({ seat }) => !listed.has(seat) && !bidding.frozen.has(seat));
  for (const economy of economies)
    if (missing.every(({ seat }) => seat === economy.lp.scope.absent)) economy.markListed();
}
