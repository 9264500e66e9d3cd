import { AMOUNTS } from "../../../../shared/basics/tolerances.js";
import { sum } from "../../../../shared/bundles/bundles.js";
import type { BidBook } from "../../bids/bid-book.js";
import type { Column, Packing } from "../../bids/column.js";
import type { SeatBook } from "../../bids/seat-book.js";
import { totalWeight } from "../../bids/solution.js";
import type { PricePoint } from "../../lp/price-point.js";
import type { Scope } from "../../lp/scope.js";
import { type Optimum, type Request, WinnerDetermination } from "../../model/winner-determination.js";
import type { MipSolver } from "../../ports/program.js";

/**
 * The bids that can be part of an allocation worth `value` or more. An allocation is worth at most the point's bound
 * less the reduced costs of its bids, so a bid whose reduced cost exceeds the gap cannot.
 */
export function contenders(book: BidBook, point: PricePoint, value: number): Column[] {
  point.absorbBids();
  const gap = point.bound - value + book.slack(point.scope.absent);
  const { scope } = point;
  const bids = book.columns.filter(
    (column) =>
      scope.allows(column) &&
      column.weight >= (scope.outsideOptions.get(column.seat)?.weight ?? 0) &&
      point.reducedCost(column) <= gap,
  );
  return [...bids, ...scope.outsideOptions.values()];
}

/** No bundle that gives her less than this at the point's prices is part of an allocation worth `value`. */
export function floorAt(point: PricePoint, value: number, { seat, sealed, interest, units }: SeatBook): number {
  const { book, scope } = point;
  // A sealed bid of just the reserves may fall short of them in binary.
  const reserves = sealed ? sum(interest.map((item, place) => book.floors[item] * units[place])) : 0;
  return point.utility[seat] - (point.bound - value) - book.slack(scope.absent) - AMOUNTS.sum * reserves;
}

/** Whether her lists leave room for a bundle without a bid in such an allocation. */
export function mayHaveUnlisted(point: PricePoint, value: number, seat: SeatBook): boolean {
  const { scope, book } = point;
  return (
    seat.seat !== scope.absent &&
    seat.unlistedBoundAt(point.tariffOf(seat)) > floorAt(point, value, seat) + book.slack(scope.absent) / 2
  );
}

/** An economy's model over these bids, and the blocks of the sealed seats for which `hasBlock` holds. */
export function modelIn(
  { book, outsideOptions }: Scope,
  bids: Iterable<Column>,
  hasBlock: (seat: SeatBook) => boolean = () => false,
): WinnerDetermination {
  return new WinnerDetermination(book, {
    bids: [...new Set(bids)].filter(({ items }) => items.length > 0),
    hasBlock: (seat) => book.seats[seat].sealed !== undefined && hasBlock(book.seats[seat]),
    discounts: book.seats.map(({ seat }) => outsideOptions.get(seat)?.weight ?? 0),
  });
}

/** The best allocation of the point's economy among the bids so far, and with `blocks` among all of the sealed seats'. */
export function optimalPacking(
  solver: MipSolver,
  point: PricePoint,
  { blocks, ...request }: Request & { start: Packing; blocks: boolean },
): Promise<Optimum> {
  const value = totalWeight(request.start);
  const bids = [...contenders(point.book, point, value), ...request.start];
  return modelIn(point.scope, bids, (seat) => blocks && mayHaveUnlisted(point, value, seat)).optimum(solver, {
    ...request,
    startIsGood: !blocks,
  });
}
