import loadLibrary, { type GLPK, type LP, type Result } from "glpk.js/node";
import { countsOf, groupBy, largest, sum } from "../../shared/bundles/bundles.js";
import type { LpProblem, LpSolution, PackingColumn, Shape, Solver } from "../mechanism/ports/solver.js";
import { failure, glpkBackend, TOP_COST } from "./glpk-mip.js";
import { IntegerOptimiser } from "./integer/optimiser.js";
import { unitFor } from "./units.js";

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

/** glpk.js keeps no model between calls, so every solve starts cold. */
export async function loadGlpk(): Promise<Solver> {
  const glpk = await loadLibrary();
  const integer = new IntegerOptimiser(glpkBackend(glpk));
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
    solveMip: async (problem) => integer.solve(problem),
  };
}
