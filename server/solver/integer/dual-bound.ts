import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import type { Program } from "../../mechanism/ports/program.js";
import { activitiesAt, topWeight } from "./arithmetic.js";

/**
 * What any prices on the rows prove. A solution is worth their `bound`, less the reduced cost of each step that it takes
 * from a variable's better end, and less the price of each row's slack. It holds however inexact the prices are.
 */
export class DualBound {
  readonly bound: number;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  /** The rounding error in a loss. */
  readonly noise: number;

  constructor(
    readonly program: Program,
    duals: Float64Array,
  ) {
    const { weights, lower, upper, rowLower, rowUpper, starts, rows, entries } = program;
    const sideOf = (dual: number, row: number): number => (dual > 0 ? rowUpper[row] : rowLower[row]);
    this.duals = duals.map((dual, row) => (Number.isFinite(sideOf(dual, row)) ? dual : 0));
    this.reducedCosts = new Float64Array(weights.length);
    let bound = program.offset;
    for (const [row, dual] of this.duals.entries()) if (dual !== 0) bound += dual * sideOf(dual, row);
    for (let at = 0; at < weights.length; at++) {
      let cost = weights[at];
      for (let k = starts[at]; k < starts[at + 1]; k++) cost -= entries[k] * this.duals[rows[k]];
      this.reducedCosts[at] = cost;
      bound += cost * (cost > 0 ? upper[at] : lower[at]);
    }
    this.bound = bound;
    this.noise = AMOUNTS.bid * topWeight(program) + AMOUNTS.sum * Math.abs(bound);
  }

  /** How far a solution falls short of the bound. It is a sum of small terms, so a huge bid hides none of it. */
  lossOf(values: Float64Array): number {
    const { program, duals, reducedCosts } = this;
    const { lower, upper, rowLower, rowUpper } = program;
    let loss = 0;
    for (let at = 0; at < values.length; at++)
      loss += reducedCosts[at] * ((reducedCosts[at] > 0 ? upper[at] : lower[at]) - values[at]);
    activitiesAt(program, values).forEach((sum, row) => {
      if (duals[row] !== 0) loss += duals[row] * ((duals[row] > 0 ? rowUpper[row] : rowLower[row]) - sum);
    });
    return Math.max(0, loss);
  }

  /** What one step costs each whole variable that can move, in rising order. */
  stepCosts(): Float64Array {
    const { whole, lower, upper } = this.program;
    return this.reducedCosts
      .filter((_, at) => whole[at] && upper[at] > lower[at])
      .map(Math.abs)
      .sort();
  }
}
