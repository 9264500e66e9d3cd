import { LotwiseError } from "../../../shared/basics/errors.js";
import { largest, priceOf, sum } from "../../../shared/bundles/bundles.js";
import type { Weighted } from "../bids/solution.js";
import type { LpSolution } from "../ports/solver.js";
import { excessOver, levelled, slacknessViolation } from "./precision.js";
import type { PricePoint } from "./price-point.js";
import { LEEWAY, type Relaxation } from "./relaxation.js";
import type { Planned } from "./restricted-master.js";
import type { Search } from "./search.js";

const MOST_CLOSER_LOOKS = 4;
/** A closer look keeps amounts up to this many times the error that it is to remove. */
const MAGNIFIED = 1e4;
/** No solver blurs more than this fraction of the largest bid. */
const BLUR = 1e-9;

/** Iterative refinement: the problem again, with the large amounts that blurred its solution taken out. */
function* closerLook(
  economy: Relaxation,
  dual: PricePoint,
  { rowPrices }: LpSolution,
  misfit: number,
): Search<LpSolution> {
  const { master, scope } = economy;
  const problem = economy.problem();
  const { weightOf, prices } = levelled(dual, MAGNIFIED * misfit);
  const rowShifts = rowPrices.map(excessOver(MAGNIFIED * misfit));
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

/** By seat, how far her bids are from what the LP made of her sketch: in what her bundles are worth, or in her best. */
function* misreadings(
  economy: Relaxation,
  plan: readonly Planned[],
  found: LpSolution,
): Search<[PricePoint, Map<number, number>]> {
  const { book, master, scope } = economy;
  const sketched = plan.filter(({ seat }) => master.isSketched(seat));
  const unknown = sketched.filter((part) => !master.bidOn(part));
  const possible = unknown.filter((part) => scope.allows(part) && book.seats[part.seat].canHave(part.items));
  if (possible.length > 0) yield { bundles: possible };
  const dual = economy.pointAt(found.prices);
  const [errors, utilities] = [new Float64Array(book.seats.length), new Float64Array(book.seats.length)];
  for (const part of sketched) {
    const bid = scope.allows(part) ? master.bidOn(part) : undefined;
    errors[part.seat] = Math.max(errors[part.seat], bid ? Math.abs(bid.weight - part.weight) : Infinity);
    utilities[part.seat] += part.probability * (part.weight - scope.costOf(part, dual.prices));
  }
  const misread = book.present(scope.absent).flatMap(({ seat, tolerance }) => {
    const error = master.isSketched(seat) ? Math.max(errors[seat], dual.utility[seat] - utilities[seat]) : 0;
    return error > (LEEWAY / 2) * tolerance ? [[seat, error] as const] : [];
  });
  return [dual, new Map(misread)];
}

/**
 * The optimum of the LP over all that the bidders have sent, and its duals. Sketches only find it: it consists of
 * bids, which are asked for here, and a seat whose bids belie her sketch takes part by her bids from then on.
 */
export function* solved(economy: Relaxation): Search<PricePoint> {
  if (economy.dual && !economy.dual.isBeaten()) return economy.dual;
  const { book, master, scope } = economy;
  let found: LpSolution | undefined;
  for (let looks = 0, size = 0; ; ) {
    if (!found) {
      const problem = economy.problem();
      size = master.variables.length;
      [found, looks] = [yield { solve: problem }, 0];
    }
    economy.basis = found.basis;
    const plan = economy.planOf(found);
    // Every economy may wait below for bids, and this is the bulk of a solution.
    found.used = [];
    const [dual, misread] = yield* misreadings(economy, plan, found);
    const unexplained = (): number[] => {
      master.update();
      return [...misread.keys()].filter((seat) => !master.hasGrown(seat, size));
    };
    const favourites = unexplained().flatMap((seat) => dual.favourite[seat] ?? []);
    if (favourites.length > 0 && looks === 0) yield { bundles: favourites };
    const belied = unexplained().filter(
      (seat) => looks === MOST_CLOSER_LOOKS || (misread.get(seat) ?? 0) > BLUR * book.scale(scope.absent),
    );
    for (const seat of belied) master.distrust(seat);
    // Another economy may have lost trust in a seat meanwhile.
    const outdated = plan.some(({ seat, sketched }) => sketched !== master.isSketched(seat));
    if (outdated || belied.length > 0 || unexplained().length < misread.size || master.isBeaten(size, dual)) {
      found = undefined;
      continue;
    }

    const solution: Weighted[] = [];
    for (const part of plan) {
      const column = master.bidOn(part);
      if (column) solution.push({ column, probability: part.probability });
    }
    economy.accept(solution, dual);
    const misfit = slacknessViolation(dual, economy.solution, LEEWAY);
    if (misfit === 0) return dual;
    if (looks++ === MOST_CLOSER_LOOKS)
      throw new LotwiseError("solver-failed", "the solver cannot tell these bids apart finely enough");
    found = yield* closerLook(economy, dual, found, misfit);
  }
}
