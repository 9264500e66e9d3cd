import { LIMITS } from "../../../../shared/basics/limits.js";
import { priceOf, sum } from "../../../../shared/bundles/bundles.js";
import type { QueryOf } from "../../../../shared/protocol/queries.js";
import type { SeatBook } from "../../bids/seat-book.js";
import type { Bidding } from "../../lp/bidding.js";
import type { IntegerEconomy } from "./integer-economy.js";

/** Keeps an answer well within the size of a message. */
const MOST_ITEMS_PER_LIST = 200_000;

/** No bundle that gives her less than this is part of an allocation as good as the best known. */
function floorIn({ point, value, slack }: IntegerEconomy, { seat }: SeatBook): number {
  return point.utility[seat] - (point.bound - value) - slack;
}

/** One query that covers all the economies: the lowest of their prices, and the lowest of their floors. */
function listQuery(seat: SeatBook, economies: readonly IntegerEconomy[], most: number): QueryOf<"list"> {
  const views = economies.map(({ point }) => point.tariffOf(seat).prices);
  const floors = economies.map((economy) => floorIn(economy, seat));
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
 * A sealed seat's block holds them already. If everyone else lists them, the bids suffice for these economies.
 */
export async function listContenders(
  bidding: Bidding,
  economies: readonly IntegerEconomy[],
  most: number,
): Promise<void> {
  const { book } = bidding;
  const isUnsettled = (economy: IntegerEconomy, seat: SeatBook): boolean =>
    economy.lp.scope.absent !== seat.seat &&
    seat.unlistedBoundAt(economy.point.tariffOf(seat)) > floorIn(economy, seat) + economy.slack / 2;
  const open = book.seats.map((seat) => economies.filter((economy) => isUnsettled(economy, seat)));
  const theirs = (seat: SeatBook): IntegerEconomy[] => open[seat.seat];
  const { frozen } = bidding;
  const needed = book.seats.filter(
    (seat) => !frozen.has(seat.seat) && !seat.sealed?.block && seat.interest.length > 0 && theirs(seat).length > 0,
  );
  const able = needed.filter((seat) => book.terms.seats[seat.seat].lists && seat.bidCount < LIMITS.optionalBids);
  const asks = able.flatMap((seat) => {
    const query = listQuery(seat, theirs(seat), most);
    return theirs(seat).length > 1 && isLoose(seat, query) ? [] : [{ seat: seat.seat, queries: [query] }];
  });
  const replies = await bidding.ask(asks);
  const listed = new Set(replies.filter(({ answers }) => answers[0] !== null).map(({ seat }) => seat));
  const missing = needed.filter(({ seat }) => !listed.has(seat) && !bidding.frozen.has(seat));
  for (const economy of economies) if (!missing.some((seat) => theirs(seat).includes(economy))) economy.markListed();
}
