import loadLibrary, { type GLPK, type LP, type Result } from "glpk.js/node";
import { LotwiseError } from "../../shared/basics/errors.js";
import { countsOf, groupBy, largest, sum } from "../../shared/bundles/bundles.js";
import type {
  LpProblem,
  LpSolution,
  MipProblem,
  MipSolution,
  PackingColumn,
  Shape,
  Solver,
} from "../mechanism/ports/solver.js";
import { secondsLeft, unitFor } from "./units.js";

/** GLPK scales larger objectives down to this itself, and its tolerances then apply. */
const TOP_COST = 1000;
/** With this much more of each item for sale, the optimal duals are those with the lowest prices. */
const SURPLUS = 1e-5;

interface Variable {
  name: string;
  weight: number;
  uses: [row: string, units: number][];
}

type Numbered = PackingColumn & { id: number };

function variableOf({ id, seat, items, weight, rows = [seat] }: Numbered, held: LpProblem["held"] = []): Variable {
  const lots = countsOf(items).map(([item, count]): [string, number] => {
    const own = held.find((entry) => entry.seat === seat && entry.item === item)?.units ?? 0;
    return [`i${item}`, Math.max(0, count - own)];
  });
  return { name: `x${id}`, weight, uses: [...rows.map((row): [string, number] => [`s${row}`, 1]), ...lots] };
}

/** For each item, one variable that sells it at the anchor's price and one that buys it. */
function tradesOf(anchor: LpProblem["anchor"], supply: readonly number[]): Variable[] {
  return [...(anchor?.prices ?? [])].flatMap((price, item): Variable[] => [
    { name: `sell${item}`, weight: price * supply[item], uses: [[`i${item}`, supply[item]]] },
    { name: `buy${item}`, weight: -price * supply[item], uses: [[`i${item}`, -supply[item]]] },
  ]);
}

function programOf(glpk: GLPK, variables: readonly Variable[], unit: number, supply: readonly number[]): LP {
  const entries = variables.flatMap(({ name, uses }) => uses.map(([row, coef]) => ({ row, name, coef })));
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
      bnds: { type: glpk.GLP_UP, lb: 0, ub: name.startsWith("i") ? supply[Number(name.slice(1))] : 1 },
    })),
  };
}

function failure(status: number): LotwiseError {
  return new LotwiseError("solver-failed", `GLPK stopped with status ${status}`);
}

function solveLp(glpk: GLPK, shape: Shape, all: readonly Numbered[], problem: LpProblem): LpSolution {
  const { absent, scale, anchor, weights } = problem;
  const excluded = new Set(problem.banned);
  const columns = all
    .filter(({ id, seat }) => seat !== absent && !excluded.has(id))
    .map((column) => ({ ...column, weight: weights?.[column.id] ?? column.weight }));
  const prices = new Float64Array(shape.supply.length);
  const rowPrices = new Float64Array(1 + largest(all.flatMap(({ seat, rows = [seat] }) => rows)));
  if (columns.length === 0) return { used: [], prices, rowPrices };
  const unit = unitFor(scale, TOP_COST);
  const supply = [...shape.supply];
  for (const { item, units } of problem.held ?? []) supply[item] -= units;
  const trades = tradesOf(anchor, supply);
  const variables = [...columns.map((column) => variableOf(column, problem.held)), ...trades];
  const bounds = trades.map(({ name }) => ({ name, type: glpk.GLP_DB, lb: 0, ub: anchor?.pull ?? 0 }));
  const solveWith = (surplus: number): Result["result"] => {
    const program = {
      ...programOf(
        glpk,
        variables,
        unit,
        supply.map((units) => units + surplus),
      ),
      bounds,
    };
    const { result } = glpk.solve(program, { msglev: glpk.GLP_MSG_OFF, presol: false });
    if (result.status !== glpk.GLP_OPT) throw failure(result.status);
    return result;
  };
  const { vars, z, dual: anyDual } = solveWith(0);
  const low = problem.lowestPrices && !anchor ? solveWith(SURPLUS).dual : undefined;
  const boundBy = (duals: object): number =>
    sum(Object.entries(duals).map(([row, dual]) => dual * (row.startsWith("i") ? supply[Number(row.slice(1))] : 1)));
  const dual = low && boundBy(low) <= z * (1 + 1e-13) ? low : anyDual;
  return {
    used: columns.flatMap(({ id }): LpSolution["used"] => (vars[`x${id}`] > 0 ? [[id, vars[`x${id}`]]] : [])),
    prices: prices.map((_, item) => (dual?.[`i${item}`] ?? 0) * unit),
    rowPrices: rowPrices.map((_, row) => (dual?.[`s${row}`] ?? 0) * unit),
  };
}

/** GLPK's branch and bound overlooks gains below this fraction of its objective, and its LPs those below this amount. */
const OVERLOOKED = 1e-7;
/** An error that cannot move a payment by half a cent. */
const HARMLESS = 0.002;

/** The least by which two allocations can differ, as far as the bids' last digits show. */
function grainOf(weights: readonly number[]): number {
  const divides = (grain: number): boolean =>
    weights.every((weight) => Math.abs(weight / grain - Math.round(weight / grain)) < 1e-4);
  return [1000, 100, 10, 1, 0.1, 0.01].find(divides) ?? HARMLESS;
}

function solveMip(glpk: GLPK, problem: MipProblem): MipSolution {
  const weights = problem.columns.map(({ weight }) => weight);
  const variables = problem.columns.map((column, id) => variableOf({ ...column, id }));
  const unit = unitFor(largest(weights), TOP_COST);
  const solveLess = (offset: number): MipSolution => {
    const program = programOf(glpk, [...variables, { name: "offset", weight: -unit, uses: [] }], unit, problem.supply);
    const { result } = glpk.solve(
      {
        ...program,
        bounds: [{ name: "offset", type: glpk.GLP_FX, lb: offset / unit, ub: offset / unit }],
        binaries: variables.map(({ name }) => name),
      },
      { msglev: glpk.GLP_MSG_OFF, mipgap: 0, tmlim: Math.ceil(secondsLeft(problem)) },
    );
    const optimal = result.status === glpk.GLP_OPT;
    if (!optimal && secondsLeft(problem) > 1) throw failure(result.status);
    const chosen = variables.flatMap(({ name }, id) => (result.vars[name] > 0.5 ? [id] : []));
    return { optimal, chosen: optimal || result.status === glpk.GLP_FEAS ? chosen : problem.start, bound: Infinity };
  };

  // A second search, with the first one's value taken off the objective, overlooks far less.
  let offset = 0;
  for (let search = 0; search < 2; search++) {
    const solution = solveLess(offset);
    const value = sum(solution.chosen.map((id) => weights[id]));
    const blur = OVERLOOKED * (Math.abs(value - offset) + unit * (1 + solution.chosen.length));
    if (!solution.optimal || blur < grainOf(weights)) return solution;
    offset = value;
  }
  throw new LotwiseError(
    "solver-failed",
    "these bids are too large for GLPK to tell near ties apart. Use the default solver, HiGHS (--solver highs)",
  );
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
