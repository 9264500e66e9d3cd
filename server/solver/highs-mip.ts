import type { Highs, Model } from "highs";
import { SOLVER } from "../../shared/basics/tolerances.js";
import type { Program } from "../mechanism/ports/program.js";
import { failure, TOP_COST } from "./highs-model.js";
import { topWeight } from "./integer/arithmetic.js";
import type { Backend, Branched, Branching, OpenRelaxation } from "./integer/backend.js";
import { secondsLeft, unitFor } from "./units.js";

const FEASIBLE_SOLUTION = 2;
const PROGRESS_MS = 200;
/** No variable moves the scaled objective by more than this, so that counts in the millions leave it digits. */
const TOP_TERM = 2 ** 34;
/** Only a closed variable can cost more. */
const COST_CAP = 64 * TOP_COST;
/**
 * With a good start and few columns, proving is all that is left to do. On CATS markets HiGHS's heuristics
 * and strong branching then make it several times slower.
 */
const PROVING = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
};

function unitOf(program: Program): number {
  const { weights, lower, upper } = program;
  const term = weights.reduce((most, weight, at) => Math.max(most, Math.abs(weight) * (upper[at] - lower[at])), 0);
  return term > 0 ? Math.max(unitFor(topWeight(program), TOP_COST), unitFor(term, TOP_TERM)) : 1;
}

/** HiGHS minimises. */
function costsOf({ weights }: Program, unit: number): Float64Array {
  return weights.map((weight) => Math.max(-COST_CAP, Math.min(-weight / unit, COST_CAP)));
}

function modelOf(highs: Highs, program: Program, unit: number): Model {
  const { lower, upper, rowLower, rowUpper, starts, rows, entries } = program;
  const size = { numCols: lower.length, numRows: rowLower.length };
  const model = highs.createModel();
  model.options.set({ output_flag: false });
  model.passModel({
    ...size,
    colCost: costsOf(program, unit),
    colLower: lower,
    colUpper: upper,
    rowLower,
    rowUpper,
    matrix: { format: "csc", ...size, starts, indices: rows, values: entries },
  });
  return model;
}

function relax(highs: Highs, program: Program): OpenRelaxation {
  const { optimal, infeasible, timeLimit } = highs.constants.modelStatus;
  const all = { kind: "range", from: 0, to: program.lower.length - 1 } as const;
  let unit = unitOf(program);
  const model = modelOf(highs, program, unit);
  model.options.set({ solver: "simplex" });
  return {
    solve(upper, deadline) {
      const own = unitOf({ ...program, upper });
      if (own > 4 * unit || unit > 4 * own) {
        unit = own;
        model.changeColsCost(all, costsOf(program, unit));
      }
      model.changeColsBounds(all, program.lower, upper);
      model.options.set({ time_limit: model.getRunTime() + secondsLeft(deadline) });
      let status = model.run().modelStatus;
      if (status !== optimal && status !== timeLimit) {
        model.clearSolver();
        status = model.run().modelStatus;
      }
      if (status === timeLimit) return "late";
      if (status === infeasible) return undefined;
      if (status !== optimal) throw failure(status);
      const { colValue, rowDual } = model.getSolution();
      return { values: colValue, duals: rowDual.map((dual) => -dual * unit) };
    },
    close: () => model.dispose(),
  };
}

function branch(highs: Highs, program: Program, options: Branching): Branched {
  const { start, allowance, nodes, cutoff, target, explore, onProgress } = options;
  const unit = unitOf(program);
  const model = modelOf(highs, program, unit);
  try {
    model.changeColsIntegrality(
      { kind: "range", from: 0, to: program.whole.length - 1 },
      Int32Array.from(program.whole),
    );
    model.options.set({
      mip_allow_restart: false,
      mip_rel_gap: 0,
      mip_abs_gap: allowance / unit,
      mip_feasibility_tolerance: SOLVER.integrality,
      time_limit: secondsLeft(options.deadline),
      ...(!explore && PROVING),
      ...(nodes && { mip_max_nodes: nodes }),
      ...(cutoff !== undefined && { objective_bound: -cutoff / unit }),
      ...(target !== undefined && { objective_target: -target / unit }),
    });
    if (start) model.setSolution({ colValue: start });
    let reported = performance.now();
    const status = model.run(
      onProgress && {
        [highs.constants.callbackType.mipInterrupt]: ({ data }) => {
          if (performance.now() - reported < PROGRESS_MS) return;
          reported = performance.now();
          onProgress({
            best: -(data.mip_primal_bound ?? Infinity) * unit,
            bound: -(data.mip_dual_bound ?? -Infinity) * unit,
          });
        },
      },
    ).modelStatus;
    const { optimal, timeLimit, solutionLimit, objectiveTarget, infeasible } = highs.constants.modelStatus;
    if (status === infeasible) return { optimal: true, bound: cutoff ?? -Infinity };
    if (![optimal, timeLimit, solutionLimit, objectiveTarget].some((known) => known === status)) throw failure(status);
    const found = model.info.get("primal_solution_status") === FEASIBLE_SOLUTION;
    const branched = program.whole.includes(1);
    const bound = -(branched ? Number(model.info.get("mip_dual_bound")) : model.getObjectiveValue()) * unit;
    return {
      values: found ? model.getSolution().colValue : undefined,
      optimal: status === optimal && (allowance === 0 || !branched || model.info.get("mip_gap") === 0),
      bound: Math.max(branched || status === optimal ? bound : Infinity, cutoff ?? -Infinity),
    };
  } finally {
    model.dispose();
  }
}

export function highsBackend(highs: Highs): Backend {
  return { relax: (program) => relax(highs, program), branch: (program, options) => branch(highs, program, options) };
}
