import { LotwiseError } from "../../../shared/basics/errors.js";
import { AMOUNTS, SOLVER } from "../../../shared/basics/tolerances.js";
import type { BidBook } from "../bids/bid-book.js";
import { type Weighted, weighted, weightOf } from "../bids/solution.js";
import type { Basis, LpProblem, LpSolution } from "../ports/solver.js";
import { slacknessViolation } from "./precision.js";
import { PricePoint } from "./price-point.js";
import type { Planned, RestrictedMaster } from "./restricted-master.js";
import { heaviestLoad, type Scope } from "./scope.js";

/** The configuration LP of one economy, over the bids so far. */
export class Relaxation {
  readonly book: BidBook;
  value = 0;
  solution: Weighted[] = [];
  basis: Basis | undefined;
  /** How many variables the last solve had. Later parts of sketches have not been held against bids. */
  checkedSize = 0;
  /** The duals of the last solve. */
  dual: PricePoint | undefined;
  /** Prices that prove `value` optimal over all bundles, bid on or not. */
  certificate: PricePoint | undefined;

  /** `parent` is a like economy, already closed, whose basis and prices are a good start. */
  constructor(
    readonly master: RestrictedMaster,
    readonly scope: Scope,
    readonly parent?: Relaxation,
  ) {
    this.book = scope.book;
    this.basis = parent?.basis;
  }

  pointAt(prices: Float64Array): PricePoint {
    const clean = prices.some((price) => price < 0) ? prices.map((price) => Math.max(0, price)) : prices;
    return new PricePoint(this.scope, clean, this.parent?.certificate);
  }

  /** A late bid that beats the certificate reopens the economy. */
  isClosed(): boolean {
    return this.certificate !== undefined && !this.certificate.isBeaten();
  }

  /** True if the point's bound is the LP's value, up to rounding. */
  isMetBy(point: PricePoint): boolean {
    point.absorbBids();
    return (
      point.bound - this.value <= 8 * this.book.tolerance(this.scope.absent) + AMOUNTS.sum * this.value &&
      slacknessViolation(point, this.solution, SOLVER.leeway) === 0
    );
  }

  problem(): LpProblem {
    const { master, scope, book, basis } = this;
    const { absent, rules, setAside } = scope;
    master.admit(scope);
    master.update();
    const barred =
      rules.length === 0
        ? []
        : master.variables.flatMap((variable, id) => (variable.seat === absent || scope.allows(variable) ? [] : [id]));
    return {
      absent,
      banned: [...new Set([...master.retiredIn(scope), ...barred])],
      held: setAside,
      scale: book.scale(absent),
      basis,
      // Any other economy starts from these, and its prices stay near them.
      lowestPrices: !this.parent,
    };
  }

  /** A solver's solution as bundles, without its rounding noise. */
  planOf({ used }: LpSolution): Planned[] {
    const { master } = this;
    // A network's solutions are exact.
    if (used.every((entry) => entry[1] === 1 && master.variables[entry[0]])) return master.planOf(used);
    const integral = used.every(([, value]) => Math.abs(value - Math.round(value)) < SOLVER.integrality);
    const snapped = used.map(([id, value]): [number, number] => [
      id,
      integral || value > 1 - SOLVER.zero ? Math.round(value) : value,
    ]);
    if (!snapped.every(([id, value]) => master.variables[id] && value <= 1))
      throw new LotwiseError("solver-failed", "the solver returned an infeasible solution");
    return master.planOf(snapped.filter(([, value]) => value > SOLVER.zero));
  }

  /** Takes a solution and its duals, after checking that it is feasible and that they prove it optimal. */
  accept(found: readonly Weighted[], dual: PricePoint): void {
    const load = found.every(({ column }) => this.scope.allows(column)) ? heaviestLoad(this.scope, found) : Infinity;
    if (load > 1 + SOLVER.integrality)
      throw new LotwiseError("solver-failed", "the solver returned an infeasible solution");
    const solution: Weighted[] = [];
    for (const { column, probability } of found.toSorted((a, b) => a.column.id - b.column.id)) {
      // A sketch can lead to one bundle in several ways.
      const before = solution.at(-1)?.column === column ? (solution.pop()?.probability ?? 0) : 0;
      solution.push(weighted(column, before + probability / (load > 1 + AMOUNTS.solved ? load : 1)));
    }
    const value = weightOf(solution);
    if (!(dual.bound - value <= SOLVER.duality * Math.max(value, this.book.scale(this.scope.absent)))) {
      throw new LotwiseError(
        "solver-failed",
        `the solver returned ${value}, but its prices only prove a bound of ${dual.bound}`,
      );
    }
    // Among equally good bids, the one in use is the likeliest to stay her best at nearby prices.
    for (const { column, probability } of solution) if (probability > 0.5) dual.favourite[column.seat] = column;
    Object.assign(this, { value, solution, dual });
  }
}
