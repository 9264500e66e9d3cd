import type { BidBook } from "../../bids/bid-book.js";
import type { Column, Packing } from "../../bids/column.js";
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

/** An economy's model over these bids and, unless they are to be left out, the blocks of the sealed seats. */
export function modelIn({ book, absent, outsideOptions }: Scope, bids: Packing, blocks = true): WinnerDetermination {
  return new WinnerDetermination(book, {
    bids: bids.filter(({ items }) => items.length > 0),
    hasBlock: (seat) => blocks && seat !== absent,
    discounts: book.seats.map(({ seat }) => outsideOptions.get(seat)?.weight ?? 0),
  });
}

/** The best allocation of the point's economy, among the bids so far. */
export function optimalPacking(
  solver: MipSolver,
  point: PricePoint,
  request: Request & { start: Packing },
): Promise<Optimum> {
  const bids = new Set([...contenders(point.book, point, totalWeight(request.start)), ...request.start]);
  return modelIn(point.scope, [...bids]).optimum(solver, request);
}
