import { LotwiseError } from "../../../shared/basics/errors.js";
import { SOLVER } from "../../../shared/basics/tolerances.js";
import type { Weighted } from "../bids/solution.js";
import { weighted } from "../bids/solution.js";
import type { LpSolution } from "../ports/solver.js";
import { confirmed, misreadings } from "./confirmation.js";
import { slacknessViolation } from "./precision.js";
import type { PricePoint } from "./price-point.js";
import { refined } from "./refinement.js";
import type { Relaxation } from "./relaxation.js";
import type { Planned } from "./restricted-master.js";
import type { Search } from "./search.js";

const MOST_REFINEMENTS = 4;

interface Solve {
  found: LpSolution;
  plan: Planned[];
  /** How many variables it had. */
  size: number;
}

/** A solution of the restricted master in which every bundle has a bid, so that its prices may be shown. */
export function* solvedOnce(economy: Relaxation, given?: Omit<Solve, "plan">): Search<Solve> {
  for (let solve = given; ; solve = undefined) {
    if (!solve) {
      const [problem, size] = [economy.problem(), economy.master.variables.length];
      solve = { found: yield { solve: problem }, size };
    }
    const { found, size } = solve;
    economy.basis = found.basis ?? economy.basis;
    const plan = economy.planOf(found);
    // Every economy may wait below for bids, and this is the bulk of a solution.
    found.used = [];
    if (!(yield* confirmed(economy, plan))) continue;
    economy.checkedSize = size;
    return { found, plan, size };
  }
}

/**
 * The optimum of the restricted master over all that the bidders have sent, and its duals. A seat whose sketch misses
 * one of her bids is asked once for that bundle's parts, and otherwise takes part by her bids from then on.
 */
export function* solved(economy: Relaxation): Search<PricePoint> {
  if (economy.dual && !economy.dual.isBeaten()) return economy.dual;
  const { book, master, scope } = economy;
  let finer: Omit<Solve, "plan"> | undefined;
  for (let refinements = 0; ; ) {
    const { found, plan, size } = yield* solvedOnce(economy, finer);
    if (found !== finer?.found) refinements = 0;
    finer = undefined;
    const dual = economy.pointAt(found.prices);
    const misread = misreadings(economy, plan, dual);
    const unexplained = (): number[] => {
      master.update();
      return [...misread.keys()].filter((seat) => !master.hasGrown(seat, size));
    };
    const favourites = unexplained()
      .flatMap((seat) => dual.favourite[seat] ?? [])
      .filter(({ seat, items }) => !book.seats[seat].sketch.wasAsked(items));
    if (favourites.length > 0 && refinements === 0) yield { bundles: favourites };
    const belied = unexplained().filter(
      (seat) => refinements === MOST_REFINEMENTS || (misread.get(seat) ?? 0) > SOLVER.blur * book.scale(scope.absent),
    );
    for (const seat of belied) book.seats[seat].sketch.forfeit();
    const outdated = plan.some(({ seat, sketched }) => sketched !== master.isSketched(seat));
    if (outdated || belied.length > 0 || unexplained().length < misread.size || master.isBeaten(size, dual)) continue;

    const solution: Weighted[] = [];
    for (const part of plan) {
      const column = master.bidOn(part);
      if (column) solution.push(weighted(column, part.probability));
    }
    economy.accept(solution, dual);
    const error = slacknessViolation(dual, economy.solution, SOLVER.leeway);
    if (error === 0) return dual;
    if (refinements++ === MOST_REFINEMENTS)
      throw new LotwiseError("solver-failed", "the solver cannot tell these bids apart finely enough");
    finer = { found: yield* refined(economy, dual, found, error), size };
  }
}
