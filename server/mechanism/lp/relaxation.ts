import { largest } from "../../../shared/bundles.js";
import { LotwiseError } from "../../../shared/errors.js";
import type { BidBook } from "../bid-book.js";
import type { Basis, LpProblem, LpSolution } from "../solver.js";
import { levelled, misfitOf } from "./precision.js";
import { PricePoint } from "./price-point.js";
import type { Scope } from "./scope.js";
import { heaviestLoad, type Weighted, weightOf } from "./solution.js";

/** A solver's answer may be off by this fraction before it is refused. */
export const SOLVER_SLACK = 1e-8;
const FEASIBILITY = 1e-7;
const NEGLIGIBLE = 1e-11;
/** How many times her rounding error a seat may be off her best. */
export const LEEWAY = 4;
/** A closer look keeps amounts up to this many times the error that it is to remove. */
const MAGNIFIED = 1e4;

/** The configuration LP of one economy, over the bids so far. */
export class Relaxation {
  readonly book: BidBook;
  value = 0;
  solution: Weighted[] = [];
  basis: Basis | undefined;
  /** The duals of the last solve. */
  dual: PricePoint | undefined;
  /** Prices that prove `value` optimal over all bundles, bid on or not. */
  certificate: PricePoint | undefined;

  /** `parent` is a like economy, already closed, whose basis and prices are a good start. */
  constructor(
    readonly scope: Scope,
    readonly parent?: Relaxation,
  ) {
    this.book = scope.book;
    this.basis = parent?.basis;
  }

  pointAt(prices: Float64Array): PricePoint {
    return new PricePoint(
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
    return (
      point.bound - this.value <= 8 * this.book.tolerance(this.scope.absent) + 1e-14 * this.value &&
      misfitOf(point, this.solution, LEEWAY) === 0
    );
  }

  problem(): LpProblem {
    const { absent, rules } = this.scope;
    const banned =
      rules.length === 0
        ? []
        : this.book.columns.filter((column) => column.seat !== absent && !this.scope.allows(column));
    const scale = this.book.scale(absent);
    return {
      absent,
      banned: banned.map(({ id }) => id),
      held: this.scope.setAside,
      scale,
      basis: this.basis,
      lowestPrices: true,
    };
  }

  /** Iterative refinement: if large bids blurred the last solve, the problem again with them taken out. */
  closerLook(dual: PricePoint): { problem: LpProblem; prices: Float64Array } | undefined {
    const misfit = misfitOf(dual, this.solution, LEEWAY);
    if (misfit === 0) return undefined;
    const { weightOf: levelOf, prices } = levelled(dual, MAGNIFIED * misfit);
    const levels = Float64Array.from(this.book.columns, (column) => (this.scope.allows(column) ? levelOf(column) : 0));
    const scale = largest(levels);
    return { problem: { ...this.problem(), scale, weights: levels.map((level) => Math.max(level, -scale)) }, prices };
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
    const snapped = (value: number): number => (integral || value > 1 - NEGLIGIBLE ? Math.round(value) : value);
    const solution = used
      .map(([id, value]) => ({ column: this.book.columns[id], probability: snapped(value) }))
      .filter(({ probability }) => probability > NEGLIGIBLE);
    const load = solution.every(({ column }) => column && this.scope.allows(column))
      ? heaviestLoad(this.scope, solution)
      : Infinity;
    if (load > 1 + FEASIBILITY) throw new LotwiseError("solver-failed", "the solver returned an infeasible solution");
    return solution
      .map(({ column, probability }) => ({ column, probability: load > 1 + 1e-13 ? probability / load : probability }))
      .sort((a, b) => a.column.id - b.column.id);
  }
}
