import loadLibrary, { type GLPK, type LP } from "glpk.js/node";
import { groupBy, largest } from "../../shared/bundles.js";
import { LotwiseError } from "../../shared/errors.js";
import type {
  LpProblem,
  LpSolution,
  MipProblem,
  MipSolution,
  PackingColumn,
  Shape,
  Solver,
} from "../mechanism/solver.js";
import { secondsLeft, unitFor } from "./units.js";

/** GLPK scales larger objectives down to this itself, and its tolerances then apply. */
const TOP_COST = 1000;

type Numbered = PackingColumn & { id: number };

function programOf(glpk: GLPK, columns: readonly Numbered[], unit: number): LP {
  const entries = columns.flatMap(({ id, seat, items }) =>
    [`s${seat}`, ...items.map((item) => `i${item}`)].map((row) => ({ row, name: `x${id}`, coef: 1 })),
  );
  return {
    name: "welfare",
    objective: {
      direction: glpk.GLP_MAX,
      name: "welfare",
      vars: columns.map(({ id, weight }) => ({ name: `x${id}`, coef: weight / unit })),
    },
    subjectTo: [...groupBy(entries, ({ row }) => row)].map(([name, vars]) => ({
      name,
      vars,
      bnds: { type: glpk.GLP_UP, lb: 0, ub: 1 },
    })),
  };
}

function failure(status: number): LotwiseError {
  return new LotwiseError("solver-failed", `GLPK stopped with status ${status}`);
}

function solveLp(glpk: GLPK, shape: Shape, all: readonly Numbered[], { absent, banned, scale }: LpProblem): LpSolution {
  const excluded = new Set(banned);
  const columns = all.filter(({ id, seat }) => seat !== absent && !excluded.has(id));
  const prices = new Float64Array(shape.items);
  if (columns.length === 0) return { used: [], prices };
  const unit = unitFor(scale, TOP_COST);
  const { result } = glpk.solve(programOf(glpk, columns, unit), { msglev: glpk.GLP_MSG_OFF, presol: false });
  if (result.status !== glpk.GLP_OPT) throw failure(result.status);
  return {
    used: columns.flatMap(({ id }): LpSolution["used"] =>
      result.vars[`x${id}`] > 0 ? [[id, result.vars[`x${id}`]]] : [],
    ),
    prices: prices.map((_, item) => (result.dual?.[`i${item}`] ?? 0) * unit),
  };
}

function solveMip(glpk: GLPK, problem: MipProblem): MipSolution {
  const { columns, start } = problem;
  const numbered = columns.map((column, id) => ({ ...column, id }));
  const program = programOf(glpk, numbered, unitFor(largest(columns.map(({ weight }) => weight)), TOP_COST));
  const binaries = numbered.map(({ id }) => `x${id}`);
  const { result } = glpk.solve(
    { ...program, binaries },
    { msglev: glpk.GLP_MSG_OFF, mipgap: 0, tmlim: Math.ceil(secondsLeft(problem)) },
  );
  const optimal = result.status === glpk.GLP_OPT;
  if (!optimal && secondsLeft(problem) > 1) throw failure(result.status);
  const found = optimal || result.status === glpk.GLP_FEAS;
  return {
    optimal,
    chosen: found ? numbered.filter(({ id }) => result.vars[`x${id}`] > 0.5).map(({ id }) => id) : start,
    bound: Infinity,
  };
}

/** glpk.js keeps no model between calls, so every solve starts cold. */
export async function loadGlpk(): Promise<Solver> {
  const glpk = await loadLibrary();
  return {
    openLp(shape) {
      const columns: Numbered[] = [];
      return {
        async solve(added, problems) {
          for (const column of added) columns.push({ ...column, id: columns.length });
          return problems.map((problem) => solveLp(glpk, shape, columns, problem));
        },
        close: () => undefined,
      };
    },
    solveMip: async (problem) => solveMip(glpk, problem),
  };
}
