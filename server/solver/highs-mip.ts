import type { Highs } from "highs";
import { largest } from "../../shared/bundles/bundles.js";
import type { MipProblem, MipProgress, MipSolution } from "../mechanism/ports/solver.js";
import { addColumns, emptyModel, failure, TOP_COST } from "./highs-model.js";
import { secondsLeft, unitFor } from "./units.js";

const FEASIBLE_SOLUTION = 2;
const PROGRESS_MS = 200;
/**
 * Each MIP comes with a good start and few columns, so proving is all that is left to do. On CATS markets HiGHS's
 * heuristics, restarts and strong branching then make it several times slower.
 */
const MIP_OPTIONS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
};

export function solveMip(highs: Highs, problem: MipProblem, onProgress?: (progress: MipProgress) => void): MipSolution {
  const { columns, start, gap = 0, cutoff, target } = problem;
  const unit = unitFor(largest(columns.map(({ weight }) => weight)), TOP_COST);
  const model = emptyModel(highs, problem);
  try {
    addColumns(model, problem, columns, unit, 1);
    model.changeColsIntegrality(
      { kind: "range", from: 0, to: columns.length - 1 },
      new Int32Array(columns.length).fill(1),
    );
    model.options.set({
      mip_rel_gap: 0,
      mip_abs_gap: gap / unit,
      time_limit: secondsLeft(problem),
      ...MIP_OPTIONS,
    });
    if (problem.nodes) model.options.set({ mip_max_nodes: problem.nodes });
    if (cutoff !== undefined) model.options.set({ objective_bound: -cutoff / unit });
    if (target !== undefined) model.options.set({ objective_target: -target / unit });
    const colValue = new Float64Array(columns.length);
    for (const column of start) colValue[column] = 1;
    model.setSolution({ colValue });
    let reported = performance.now();
    const status = model.run(
      onProgress && {
        [highs.constants.callbackType.mipInterrupt]: ({ data }) => {
          if (performance.now() - reported < PROGRESS_MS) return;
          reported = performance.now();
          onProgress({ best: -(data.mip_primal_bound ?? 0) * unit, bound: -(data.mip_dual_bound ?? -Infinity) * unit });
        },
      },
    ).modelStatus;
    const { optimal, timeLimit, solutionLimit, objectiveTarget, infeasible } = highs.constants.modelStatus;
    // Nothing beats the cutoff.
    if (status === infeasible && cutoff !== undefined) return { optimal: false, chosen: start, bound: cutoff };
    if (![optimal, timeLimit, solutionLimit, objectiveTarget].some((known) => known === status)) throw failure(status);
    const bound = -Number(model.info.get("mip_dual_bound")) * unit;
    const found = model.info.get("primal_solution_status") === FEASIBLE_SOLUTION;
    return {
      optimal: status === optimal && cutoff === undefined && (gap === 0 || model.info.get("mip_gap") === 0),
      chosen: found
        ? [...model.getSolution().colValue].flatMap((value, column) => (value > 0.5 ? [column] : []))
        : start,
      bound: Math.max(bound, cutoff ?? -Infinity),
    };
  } finally {
    model.dispose();
  }
}
