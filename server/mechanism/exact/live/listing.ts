import { LIMITS } from "../../../../shared/basics/limits.js";
import { priceOf, sum } from "../../../../shared/bundles/bundles.js";
import type { QueryOf } from "../../../../shared/protocol/queries.js";
import type { SeatBook } from "../../bids/seat-book.js";
import type { Bidding } from "../../lp/bidding.js";
import type { IntegerEconomy } from "./integer-economy.js";
import { floorAt, mayHaveUnlisted } from "./packing.js";

/** Keeps an answer well within the size of a message. */
const MOST_ITEMS_PER_LIST = 200_000;

/** One query that covers all the economies: the lowest of their prices, and the lowest of their floors. */
function listQuery(seat: SeatBook, economies: readonly IntegerEconomy[], most: number): QueryOf<"list"> {
  const views = economies.map(({ point }) => point.tariffOf(seat).prices);
  const floors = economies.map((economy) => floorAt(economy.point, economy.value, seat));
  const { prices } = seat.post({ prices: views.reduce((a, b) => a.map((price, place) => Math.min(price, b[place]))) });
  const limit = Math.min(most, Math.floor(MOST_ITEMS_PER_LIST / sum(seat.units)));
  return { kind: "list", prices, floor: Math.min(...floors), limit };
}

/** So many of her known bids meet the floor that the whole list is likely to pass the limit, after much work. */
function isLoose({ columns }: SeatBook, { prices, floor, limit }: QueryOf<"list">): boolean {
  return columns.filter(({ value, places }) => value - priceOf(places, prices) >= floor).length > limit / 5;
}

/**
 * Asks each bidder for all the bundles that could be part of an allocation as good as the best known.
 * If everyone lists them, the bids suffice for these economies. At the `last` try, a sealed seat's block can stand in.
 */
export async function listContenders(
  bidding: Bidding,
  economies: readonly IntegerEconomy[],
  most: number,
  last = false,
): Promise<void> {
  const { book } = bidding;
  const isUnsettled = ({ point, value }: IntegerEconomy, seat: SeatBook): boolean =>
    mayHaveUnlisted(point, value, seat);
  const open = book.seats.map((seat) => economies.filter((economy) => isUnsettled(economy, seat)));
  const theirs = (seat: SeatBook): IntegerEconomy[] => open[seat.seat];
  const { frozen } = bidding;
  const needed = book.seats.filter(
    (seat) => !frozen.has(seat.seat) && seat.interest.length > 0 && theirs(seat).length > 0,
  );
  const able = needed.filter((seat) => book.terms.seats[seat.seat].lists && seat.bidCount < LIMITS.optionalBids);
  const asks = able.flatMap((seat) => {
    const query = listQuery(seat, theirs(seat), most);
    return theirs(seat).length > 1 && isLoose(seat, query) ? [] : [{ seat: seat.seat, queries: [query] }];
  });
  const replies = await bidding.ask(asks);
  const listed = new Set(replies.filter(({ answers }) => answers[0] !== null).map(({ seat }) => seat));
  const missing = needed.filter(({ seat }) => !listed.has(seat) && !bidding.frozen.has(seat));
  for (const economy of economies) {
    const own = missing.filter((seat) => theirs(seat).includes(economy));
    if (own.every(({ sealed }) => last && sealed?.block)) economy.markListed(own.length > 0);
  }
}
