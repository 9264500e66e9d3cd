import { sum } from "../../../shared/bundles/bundles.js";
import type { Allocation, Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook, Column } from "./bid-book.js";

export interface Weighted {
  column: Column;
  probability: number;
}

export function weightOf(solution: readonly Weighted[]): number {
  return sum(solution.map(({ column, probability }) => column.weight * probability));
}

/**
 * How much more `a` is worth than `b`, or 0 if that is within the fraction `noise` of the bids in which they differ.
 * What they share cancels first, so a huge bid in both blurs nothing.
 */
export function excessOf(a: readonly Weighted[], b: readonly Weighted[], noise = 1e-14): number {
  const change = new Map<Column, number>();
  for (const { column, probability } of a) change.set(column, (change.get(column) ?? 0) + probability);
  for (const { column, probability } of b) change.set(column, (change.get(column) ?? 0) - probability);
  const terms = [...change].map(([{ weight }, probability]) =>
    Math.abs(probability) < 1e-14 ? 0 : weight * probability,
  );
  const excess = sum(terms);
  return Math.abs(excess) <= noise * sum(terms.map(Math.abs)) ? 0 : excess;
}

/** Without the outside options. */
export function allocationOf(solution: readonly Weighted[]): Allocation {
  return solution.flatMap(({ column: { seat, items }, probability }) =>
    items.length > 0 ? [{ seat, items: items as number[], probability }] : [],
  );
}

export function solutionOf(book: BidBook, { allocation }: Pick<Economy, "allocation">): Weighted[] {
  return allocation.flatMap(({ seat, items, probability }) => {
    const column = book.seats[seat].columnOf(items);
    return column ? [{ column, probability }] : [];
  });
}

/** The welfare of an economy's allocation by the standing bids, net of reserves. */
export function welfareOf(book: BidBook, economy: Economy): number {
  return weightOf(solutionOf(book, economy));
}
