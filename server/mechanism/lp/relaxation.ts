import { sum } from "../../../shared/bundles.js";
import { LotwiseError } from "../../../shared/errors.js";
import type { BidBook, Column } from "../bid-book.js";
import type { Basis, LpProblem, LpSolution } from "../solver.js";
import { allows, PricePoint, type Scope } from "./price-point.js";

export interface Weighted {
  column: Column;
  probability: number;
}

/** A solver's answer may be off by this fraction before it is refused. */
export const SOLVER_SLACK = 1e-8;
const FEASIBILITY = 1e-7;
const NEGLIGIBLE = 1e-11;

export function weightOf(solution: readonly Weighted[]): number {
  return sum(solution.map(({ column, probability }) => column.weight * probability));
}

/** How much more `a` is worth than `b`. What they share cancels first, so a huge bid in both blurs nothing. */
export function excessOf(a: readonly Weighted[], b: readonly Weighted[]): number {
  const change = new Map<Column, number>();
  for (const { column, probability } of a) change.set(column, (change.get(column) ?? 0) + probability);
  for (const { column, probability } of b) change.set(column, (change.get(column) ?? 0) - probability);
  const terms = [...change].map(([{ weight }, probability]) =>
    Math.abs(probability) < 1e-14 ? 0 : weight * probability,
  );
  const excess = sum(terms);
  return Math.abs(excess) <= 1e-14 * sum(terms.map(Math.abs)) ? 0 : excess;
}

/** The most that any item or seat is used. */
export function heaviestLoad(book: BidBook, solution: readonly Weighted[]): number {
  const load = new Float64Array(book.allItems.length + book.seats.length);
  for (const { column, probability } of solution) {
    for (const row of [...column.items, book.allItems.length + column.seat]) load[row] += probability;
  }
  return load.reduce((most, row) => Math.max(most, row), 0);
}

/** The configuration LP of one economy, over the bids so far. */
export class Relaxation {
  value = 0;
  solution: Weighted[] = [];
  basis: Basis | undefined;
  /** The duals of the last solve. */
  dual: PricePoint | undefined;
  /** Prices that prove `value` optimal over all bundles, bid on or not. */
  certificate: PricePoint | undefined;

  /** `parent` is a like economy, already closed, whose basis and prices are a good start. */
  constructor(
    readonly book: BidBook,
    readonly scope: Scope,
    readonly parent?: Relaxation,
  ) {
    this.basis = parent?.basis;
  }

  pointAt(prices: Float64Array): PricePoint {
    return new PricePoint(
      this.book,
      this.scope,
      prices.map((price) => Math.max(0, price)),
    );
  }

  /** A late bid that beats the certificate reopens the economy. */
  isClosed(): boolean {
    return this.certificate !== undefined && !this.certificate.isBeaten();
  }

  /** True if the point's bound is the LP's value, up to rounding. */
  isMetBy(point: PricePoint): boolean {
    point.absorbBids();
    return point.bound - this.value <= 8 * this.book.tolerance(this.scope.absent) + 1e-14 * this.value;
  }

  problem(): LpProblem {
    const { absent, rules } = this.scope;
    const banned =
      rules.length === 0
        ? []
        : this.book.columns.filter((column) => column.seat !== absent && !allows(this.scope, column));
    return { absent, banned: banned.map(({ id }) => id), scale: this.book.scale(absent), basis: this.basis };
  }

  /** Takes a solver's answer, after checking that it is feasible and that its duals prove it optimal. */
  accept({ used, prices, basis }: LpSolution): PricePoint {
    const solution = this.tidy(used);
    const value = weightOf(solution);
    const dual = this.pointAt(prices);
    if (!(dual.bound - value <= SOLVER_SLACK * Math.max(value, this.book.scale(this.scope.absent)))) {
      throw new LotwiseError(
        "solver-failed",
        `the solver returned ${value}, but its prices only prove a bound of ${dual.bound}`,
      );
    }
    // Among equally good bids, the one in use is the likeliest to stay her best at nearby prices.
    for (const { column, probability } of solution) if (probability > 0.5) dual.favourite[column.seat] = column;
    Object.assign(this, { value, solution, basis, dual });
    return dual;
  }

  /** Removes a solver's rounding noise, so that the solution is feasible as it stands. */
  private tidy(used: LpSolution["used"]): Weighted[] {
    const integral = used.every(([, value]) => Math.abs(value - Math.round(value)) < FEASIBILITY);
    const solution = used
      .map(([id, value]) => ({ column: this.book.columns[id], probability: integral ? Math.round(value) : value }))
      .filter(({ probability }) => probability > NEGLIGIBLE);
    const load = solution.every(({ column }) => column && allows(this.scope, column))
      ? heaviestLoad(this.book, solution)
      : Infinity;
    if (load > 1 + FEASIBILITY) throw new LotwiseError("solver-failed", "the solver returned an infeasible solution");
    return solution
      .map(({ column, probability }) => ({ column, probability: probability / Math.max(1, load) }))
      .sort((a, b) => a.column.id - b.column.id);
  }
}
