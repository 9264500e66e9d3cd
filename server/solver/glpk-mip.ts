import type { GLPK, LP } from "glpk.js/node";
import { LotwiseError } from "../../shared/basics/errors.js";
import { SOLVER } from "../../shared/basics/tolerances.js";
import type { Program } from "../mechanism/ports/program.js";
import { objectiveAt, topWeight } from "./integer/arithmetic.js";
import type { Backend, Branched, Relaxed } from "./integer/backend.js";
import { secondsLeft, unitFor } from "./units.js";

/** GLPK scales larger objectives down to this itself, and its tolerances then apply. */
export const TOP_COST = 1000;
/** GLPK's branch and bound overlooks gains below this fraction of its objective, and its LPs those below this amount. */
const OVERLOOKED = 1e-7;

export function failure(status: number): LotwiseError {
  return new LotwiseError("solver-failed", `GLPK stopped with status ${status}`);
}

/** With `offset` taken off its objective, by a fixed variable. */
function lpOf(glpk: GLPK, program: Program, unit: number, offset = 0): LP {
  const { weights, lower, upper, rowLower, rowUpper, starts, rows, entries } = program;
  const between = (lb: number, ub: number): LP["subjectTo"][number]["bnds"] => {
    if (lb === -Infinity)
      return ub === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub };
    return ub === Infinity ? { type: glpk.GLP_LO, lb, ub: 0 } : { type: lb === ub ? glpk.GLP_FX : glpk.GLP_DB, lb, ub };
  };
  const subjectTo = Array.from(rowUpper, (most, row): LP["subjectTo"][number] => ({
    name: `r${row}`,
    vars: [],
    bnds: between(rowLower[row], most),
  }));
  const names = Array.from(weights, (_, at) => `x${at}`);
  for (const [at, name] of names.entries())
    for (let k = starts[at]; k < starts[at + 1]; k++) subjectTo[rows[k]].vars.push({ name, coef: entries[k] });
  const vars = names.map((name, at) => ({ name, coef: upper[at] > 0 ? weights[at] / unit : 0 }));
  return {
    name: "welfare",
    objective: { direction: glpk.GLP_MAX, name: "welfare", vars: [...vars, { name: "offset", coef: -1 }] },
    subjectTo: [
      ...subjectTo,
      { name: "offset", vars: [{ name: "offset", coef: 1 }], bnds: between(-Infinity, Infinity) },
    ],
    bounds: [
      ...names.map((name, at) => ({ name, ...between(lower[at], upper[at]) })),
      { name: "offset", ...between(offset / unit, offset / unit) },
    ],
  };
}

const unitOf = (program: Program): number => unitFor(topWeight(program) || 1, TOP_COST);

function relax(glpk: GLPK, program: Program): Relaxed | undefined {
  const unit = unitOf(program);
  const { result } = glpk.solve(lpOf(glpk, program, unit), { msglev: glpk.GLP_MSG_OFF, presol: false });
  if (result.status === glpk.GLP_NOFEAS) return undefined;
  if (result.status !== glpk.GLP_OPT) throw failure(result.status);
  return {
    values: program.weights.map((_, at) => result.vars[`x${at}`]),
    duals: program.rowUpper.map((_, row) => (result.dual?.[`r${row}`] ?? 0) * unit),
  };
}

/** The least by which two solutions can differ, as far as the weights' last digits show. */
function grainOf({ weights, whole }: Program): number {
  const divides = (grain: number): boolean =>
    weights.every((weight, at) => whole[at] && Math.abs(weight / grain - Math.round(weight / grain)) < 1e-4);
  return [1000, 100, 10, 1, 0.1, 0.01].find(divides) ?? SOLVER.overlooked.glpk;
}

function branch(glpk: GLPK, program: Program, deadline?: number): Branched {
  const unit = unitOf(program);
  const generals = [...program.whole].flatMap((whole, at) => (whole ? [`x${at}`] : []));
  // A second search, with the first one's value taken off the objective, overlooks far less.
  for (let [search, offset] = [0, 0]; search < 2; search++) {
    const { result } = glpk.solve(
      { ...lpOf(glpk, program, unit, offset), generals },
      { msglev: glpk.GLP_MSG_OFF, mipgap: 0, tmlim: Math.ceil(secondsLeft(deadline)) },
    );
    const values = program.weights.map((_, at) => result.vars[`x${at}`]);
    if (result.status === glpk.GLP_FEAS) return { values, optimal: false, bound: Infinity };
    if (result.status !== glpk.GLP_OPT) {
      if (secondsLeft(deadline) <= 1) return { optimal: false, bound: Infinity };
      if (result.status === glpk.GLP_NOFEAS || !relax(glpk, program)) return { optimal: true, bound: -Infinity };
      throw failure(result.status);
    }
    const value = objectiveAt(program, values);
    const blur = OVERLOOKED * (Math.abs(value - offset) + unit * (1 + values.filter(Boolean).length));
    if (blur < grainOf(program)) return { values, optimal: true, bound: value };
    offset = value;
  }
  throw new LotwiseError(
    "solver-failed",
    "these bids are too large for GLPK to tell near ties apart. Use the default solver, HiGHS (--solver highs)",
  );
}

export function glpkBackend(glpk: GLPK): Backend {
  return {
    relax: (program) => ({ solve: (upper) => relax(glpk, { ...program, upper }), close: () => undefined }),
    branch: (program, { deadline }) => branch(glpk, program, deadline),
  };
}
