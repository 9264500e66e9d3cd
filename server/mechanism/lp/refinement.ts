import { largest, priceOf, sum } from "../../../shared/bundles/bundles.js";
import type { LpSolution } from "../ports/solver.js";
import { excessOver, levelled } from "./precision.js";
import type { PricePoint } from "./price-point.js";
import type { Relaxation } from "./relaxation.js";
import type { Search } from "./search.js";

/** Amounts up to this many times the error that is to be removed stay in the problem. */
const MAGNIFIED = 1e4;

/** Iterative refinement: solves the problem again, with the large amounts that blurred its solution taken out. */
export function* refined(
  economy: Relaxation,
  dual: PricePoint,
  { rowPrices }: LpSolution,
  error: number,
): Search<LpSolution> {
  const { master, scope } = economy;
  const problem = economy.problem();
  const { weightOf, prices } = levelled(dual, MAGNIFIED * error);
  const rowShifts = rowPrices.map(excessOver(MAGNIFIED * error));
  const levels = Float64Array.from(master.variables, (variable) => {
    const { seat, rows, items, weight } = variable;
    if (seat === scope.absent) return 0;
    return rows ? weight - sum(rows.map((row) => rowShifts[row] ?? 0)) - priceOf(items, prices) : weightOf(variable);
  });
  for (const id of problem.banned) levels[id] = 0;
  const scale = largest(levels);
  const found = yield { solve: { ...problem, scale, weights: levels.map((level) => Math.max(level, -scale)) } };
  return {
    ...found,
    prices: found.prices.map((price, item) => price + prices[item]),
    rowPrices: found.rowPrices.map((price, row) => price + (rowShifts[row] ?? 0)),
  };
}
