import { LotwiseError } from "../../../../shared/basics/errors.js";
import { sum } from "../../../../shared/bundles/bundles.js";
import type { BidBook, Column } from "../../bids/bid-book.js";
import { excessOf, type Weighted } from "../../bids/solution.js";
import { type Levelled, levelled } from "../../lp/precision.js";
import type { PricePoint } from "../../lp/price-point.js";
import { heaviestLoad, Scope } from "../../lp/scope.js";
import type { MipProgress, MipSolver } from "../../ports/solver.js";

/** Bids of different bidders that fit into the supply together. */
export type Packing = readonly Column[];

export function totalWeight(packing: Packing): number {
  return sum(packing.map(({ weight }) => weight));
}

export function whole(packing: Packing): Weighted[] {
  return packing.map((column) => ({ column, probability: 1 }));
}

/**
 * The bids that can be part of an allocation worth `value` or more. An allocation is worth at most the point's bound
 * less the reduced costs of its bids, so a bid whose reducedCost exceeds the gap cannot.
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

export interface PackingRequest {
  columns: readonly Column[];
  start: Packing;
  weightOf?(column: Column): number;
  deadline?: number;
  nodes?: number;
  /** See `MipProblem`. */
  gap?: number;
  cutoff?: number;
  target?: number;
  onProgress?(progress: MipProgress): void;
}

/** The heaviest packing of `columns`, by the MIP solver. */
export async function bestPacking(
  solver: MipSolver,
  book: BidBook,
  { columns, start, weightOf = ({ weight }) => weight, deadline = Infinity, onProgress, ...limits }: PackingRequest,
): Promise<{ packing: Packing; optimal: boolean; bound: number }> {
  const started = new Set(start);
  if (columns.every((column) => started.has(column)))
    return { packing: start, optimal: true, bound: sum(start.map(weightOf)) };
  const { chosen, optimal, bound } = await solver.solveMip(
    {
      seats: book.seats.length,
      supply: book.supply,
      columns: columns.map((column) => ({ seat: column.seat, items: column.items, weight: weightOf(column) })),
      start: columns.flatMap((column, at) => (started.has(column) ? [at] : [])),
      deadline,
      ...limits,
    },
    onProgress,
  );
  const packing = chosen.map((at) => columns[at]);
  if (heaviestLoad(new Scope(book, null), whole(packing)) > 1)
    throw new LotwiseError("solver-failed", "the solver gave an item or a seat twice");
  return { packing, optimal, bound };
}

/** Amounts up to this many times the gap are left for the solver to see. */
const KEPT_GAPS = 100;

/** The weights without the large amounts that every allocation worth about `value` has in common. */
export function levelledNear(point: PricePoint, value: number): Levelled {
  return levelled(point, KEPT_GAPS * (Math.max(0, point.bound - value) + point.book.slack(point.scope.absent)));
}

/** The best packing of all the bids in the point's economy, as finely as the gap between `start` and its bound allows. */
export async function optimalPacking(
  solver: MipSolver,
  point: PricePoint,
  { start, deadline, gap, cutoff, target, onProgress }: Omit<PackingRequest, "columns" | "weightOf">,
): Promise<{ packing: Packing; optimal: boolean; bound: number }> {
  const { book } = point;
  const value = totalWeight(start);
  const columns = contenders(book, point, value);
  const { weightOf, total } = levelledNear(point, value);
  const found = await bestPacking(solver, book, {
    columns,
    start,
    weightOf,
    deadline,
    gap,
    cutoff: cutoff === undefined ? undefined : cutoff - total,
    target: target === undefined ? undefined : target - total,
    onProgress: onProgress && (({ best, bound }) => onProgress({ best: best + total, bound: bound + total })),
  });
  return { ...found, bound: found.bound + total };
}

/** True if `a` is worth more than `b`, however large the bids that they share. */
export function beats(a: Packing, b: Packing): boolean {
  return excessOf(whole(a), whole(b)) > 0;
}
