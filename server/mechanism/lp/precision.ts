import { AMOUNTS, SOLVER } from "../../../shared/basics/tolerances.js";
import type { Weighted } from "../bids/solution.js";
import type { PackingColumn } from "../ports/solver.js";
import type { PricePoint } from "./price-point.js";

// A solver is exact only to a fraction of the largest bid. These keep a huge bid from hiding a contest of small ones.

/**
 * How far the solution is from what the prices call for, judged seat by seat and item by item: each seat must get her
 * best at those prices, and each priced item must be used up. It is 0 if each is within `leeway` times its own
 * rounding error.
 */
export function slacknessViolation(
  point: PricePoint,
  solution: readonly Weighted[],
  leeway: number,
  utility: ArrayLike<number> = point.utility,
): number {
  const { book, prices, scope } = point;
  const regrets = new Float64Array(book.seats.length);
  const seatRoom = regrets.map(() => 1);
  const itemRoom = Float64Array.from(scope.supply);
  for (const { column, probability } of solution) {
    regrets[column.seat] += probability * (utility[column.seat] - column.weight + scope.costOf(column, prices));
    seatRoom[column.seat] -= probability;
    for (const item of scope.drawnBy(column)) itemRoom[item] -= probability;
  }
  let [total, fits, finest] = [0, true, Infinity];
  const add = (loss: number, tolerance: number): void => {
    total += Math.max(0, loss);
    fits &&= loss <= leeway * (tolerance + AMOUNTS.resolution);
  };
  for (const { seat, tolerance, top } of book.present(point.scope.absent)) {
    add(regrets[seat] + (seatRoom[seat] > SOLVER.spare ? seatRoom[seat] * utility[seat] : 0), tolerance);
    if (top > 0) finest = Math.min(finest, tolerance);
  }
  for (let item = 0; item < prices.length; item++)
    if (itemRoom[item] > SOLVER.spare * scope.supply[item])
      add(itemRoom[item] * prices[item], finest < Infinity ? finest : 0);
  return fits ? 0 : total;
}

/** Whole amounts are subtracted with no rounding error. */
export function excessOver(keep: number): (amount: number) => number {
  return (amount) => Math.max(0, Math.floor(amount - keep));
}

/** The same problem with its large amounts taken out. */
export interface Levelled {
  weightOf(column: PackingColumn): number;
  /** What was taken from each item's price. */
  prices: Float64Array;
}

/**
 * Takes all but `keep` out of each utility and price of nearly optimal duals, and so out of each bid that uses that
 * seat or item. Every allocation within `keep` of their bound uses them all, so the best one stays the best.
 */
export function levelled(point: PricePoint, keep: number): Levelled {
  const excess = excessOver(keep);
  const [seats, prices] = [point.utility.map(excess), point.prices.map(excess)];
  return {
    weightOf: (column) => column.weight - seats[column.seat] - point.scope.costOf(column, prices),
    prices,
  };
}
