import { AMOUNTS, SOLVER } from "../../../shared/basics/tolerances.js";
import type { MipProblem, MipProgress, MipSolution, Program } from "../../mechanism/ports/program.js";
import { denseOf, isFeasible, leadOf, objectiveAt, pointOf, rounded } from "./arithmetic.js";
import type { Backend, OpenRelaxation } from "./backend.js";
import { branchByParts } from "./branching.js";
import { DualBound } from "./dual-bound.js";
import { isCoarse, within } from "./reduction.js";

/** A first search is among this many times as many variables as the LP's solution uses. */
const KERNEL = 2;
const LEAST_KERNEL = 200;
const KERNEL_NODES = 50;

/**
 * Solves integer programs with a library's LP and its branch and bound. The LP starts from its last basis. Its prices
 * often prove a rounded solution optimal, and otherwise rule out most variables before the library branches.
 */
export class IntegerOptimiser {
  private last: { program: Program; relaxation: OpenRelaxation } | undefined;

  constructor(private readonly backend: Backend) {}

  solve(problem: MipProblem, onProgress?: (progress: MipProgress) => void): MipSolution {
    const { closed = [], deadline, nodes, gap = 0, cutoff, target, perturbation } = problem;
    const program = { ...problem.program, upper: problem.program.upper.slice() };
    for (const variable of closed) program.upper[variable] = 0;
    let best: Float64Array | undefined;
    const offer = (values: Float64Array | undefined): void => {
      if (values && (!best || leadOf(program, values, best) > 0) && isFeasible(program, values)) best = values;
    };
    const answer = (optimal: boolean, bound: number): MipSolution => ({ point: best && pointOf(best), optimal, bound });
    offer(problem.start && denseOf(program, problem.start));
    if (program.weights.length === 0) offer(program.weights);
    const relaxed = program.weights.length > 0 && this.relaxationOf(problem.program).solve(program.upper, deadline);
    if (relaxed === "late")
      return answer(
        false,
        new DualBound(
          program,
          program.rowUpper.map(() => 0),
        ).bound,
      );
    if (!relaxed) return answer(true, best ? objectiveAt(program, best) : -Infinity);

    const prices = new DualBound(program, relaxed.duals);
    if (!best || !perturbation) offer(rounded(program, relaxed.values));
    const loss = (): number => (best ? prices.lossOf(best) : Infinity);
    const value = (): number => (best ? objectiveAt(program, best) : -Infinity);
    const allowance = (): number => gap * Math.min(Math.abs(value()), Math.abs(prices.bound));
    const margin = (): number => Math.min(loss(), prices.bound - (cutoff ?? -Infinity)) + prices.noise;
    const settled = (): MipSolution | undefined => {
      if (perturbation) return undefined;
      if (loss() <= Math.min(prices.noise, SOLVER.overlooked.highs)) return answer(true, value());
      const enough = loss() <= allowance() || value() > (target ?? Infinity) || margin() < AMOUNTS.least;
      return enough ? answer(false, prices.bound) : undefined;
    };
    onProgress?.({ best: value(), bound: prices.bound });

    // A good solution narrows the margin, and is likeliest among the variables with the least reduced costs.
    const steps =
      settled() || perturbation || (problem.startIsGood && best) || cutoff !== undefined
        ? new Float64Array()
        : prices.stepCosts();
    const kernel = Math.max(LEAST_KERNEL, Math.ceil(KERNEL * pointOf(relaxed.values).length));
    if (steps[2 * kernel] <= margin()) {
      const guess = steps[kernel] + prices.noise;
      const kernelProgram = within(prices, guess, false);
      const found = branchByParts(this.backend, kernelProgram, {
        start: best,
        deadline,
        nodes: KERNEL_NODES,
        allowance: allowance() / 2,
        explore: true,
      });
      offer(found.values);
      if (found.optimal && margin() <= guess && !isCoarse(kernelProgram)) return answer(true, value());
    }
    for (;;) {
      const [early, searched] = [settled(), margin()];
      if (early) return early;
      const reduced = within(prices, searched, Boolean(perturbation));
      const options = {
        start: best,
        deadline,
        nodes,
        cutoff,
        target,
        allowance: allowance(),
        explore: !best,
        onProgress,
      };
      const found = branchByParts(this.backend, reduced, options, perturbation);
      if (perturbation && found.values) best = found.values;
      else offer(found.values);
      // Beside large weights the search is coarse. A narrower margin takes more of them out.
      if (found.optimal && !perturbation && isCoarse(reduced) && margin() < searched / 2) continue;
      const bound = Math.max(value(), cutoff ?? -Infinity, Math.min(prices.bound, found.bound));
      return answer(found.optimal && cutoff === undefined, bound);
    }
  }

  private relaxationOf(program: Program): OpenRelaxation {
    if (this.last?.program !== program) {
      this.last?.relaxation.close();
      this.last = undefined;
      this.last = { program, relaxation: this.backend.relax(program) };
    }
    return this.last.relaxation;
  }
}
