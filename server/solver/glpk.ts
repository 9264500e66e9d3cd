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

interface Variable {
  name: string;
  weight: number;
  rows: string[];
  /** Its coefficient in each of those rows. */
  coef: number;
}

type Numbered = PackingColumn & { id: number };

function variableOf({ id, seat, items, weight }: Numbered): Variable {
  return { name: `x${id}`, weight, rows: [`s${seat}`, ...items.map((item) => `i${item}`)], coef: 1 };
}

/** For each item, one variable that sells it at the anchor's price and one that buys it. */
function tradesOf(anchor: LpProblem["anchor"]): Variable[] {
  return [...(anchor?.prices ?? [])].flatMap((price, item) => [
    { name: `sell${item}`, weight: price, rows: [`i${item}`], coef: 1 },
    { name: `buy${item}`, weight: -price, rows: [`i${item}`], coef: -1 },
  ]);
}

function programOf(glpk: GLPK, variables: readonly Variable[], unit: number): LP {
  const entries = variables.flatMap(({ name, rows, coef }) => rows.map((row) => ({ row, name, coef })));
  return {
    name: "welfare",
    objective: {
      direction: glpk.GLP_MAX,
      name: "welfare",
      vars: variables.map(({ name, weight }) => ({ name, coef: weight / unit })),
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

function solveLp(
  glpk: GLPK,
  shape: Shape,
  all: readonly Numbered[],
  { absent, banned, scale, anchor }: LpProblem,
): LpSolution {
  const excluded = new Set(banned);
  const columns = all.filter(({ id, seat }) => seat !== absent && !excluded.has(id));
  const prices = new Float64Array(shape.items);
  if (columns.length === 0) return { used: [], prices };
  const unit = unitFor(scale, TOP_COST);
  const trades = tradesOf(anchor);
  const bounds = trades.map(({ name }) => ({ name, type: glpk.GLP_DB, lb: 0, ub: anchor?.pull ?? 0 }));
  const program = { ...programOf(glpk, [...columns.map(variableOf), ...trades], unit), bounds };
  const { result } = glpk.solve(program, { msglev: glpk.GLP_MSG_OFF, presol: false });
  if (result.status !== glpk.GLP_OPT) throw failure(result.status);
  return {
    used: columns.flatMap(({ id }): LpSolution["used"] =>
      result.vars[`x${id}`] > 0 ? [[id, result.vars[`x${id}`]]] : [],
    ),
    prices: prices.map((_, item) => (result.dual?.[`i${item}`] ?? 0) * unit),
  };
}

/** GLPK's branch and bound overlooks gains below 1e-7 of the total. */
const WIDEST_SPAN = 1e5;

function solveMip(glpk: GLPK, problem: MipProblem): MipSolution {
  const tops = [...groupBy(problem.columns, ({ seat }) => seat).values()].map((own) =>
    largest(own.map(({ weight }) => weight)),
  );
  if (largest(tops) > WIDEST_SPAN * Math.min(...tops)) {
    throw new LotwiseError(
      "solver-failed",
      "these bids differ too much in size for GLPK to find the optimum. Use the default solver",
    );
  }
  const variables = problem.columns.map((column, id) => variableOf({ ...column, id }));
  const program = programOf(glpk, variables, unitFor(largest(variables.map(({ weight }) => weight)), TOP_COST));
  const options = { msglev: glpk.GLP_MSG_OFF, mipgap: 0, tmlim: Math.ceil(secondsLeft(problem)) };
  const { result } = glpk.solve({ ...program, binaries: variables.map(({ name }) => name) }, options);
  const optimal = result.status === glpk.GLP_OPT;
  if (!optimal && secondsLeft(problem) > 1) throw failure(result.status);
  const chosen = variables.flatMap(({ name }, id) => (result.vars[name] > 0.5 ? [id] : []));
  return { optimal, chosen: optimal || result.status === glpk.GLP_FEAS ? chosen : problem.start, bound: Infinity };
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
