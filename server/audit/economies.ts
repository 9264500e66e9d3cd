import { largest, sum } from "../../shared/bundles.js";
import type { Allocation, Economy } from "../../shared/protocol/transcript.js";
import { quote } from "../../shared/text.js";
import type { BidBook } from "../mechanism/bid-book.js";
import { optimalPacking, slackOf, totalWeight, whole } from "../mechanism/exact/packing.js";
import { misfitOf } from "../mechanism/lp/precision.js";
import { PricePoint } from "../mechanism/lp/price-point.js";
import { LEEWAY, SOLVER_SLACK } from "../mechanism/lp/relaxation.js";
import { excessOf, heaviestLoad, type Weighted, weightOf } from "../mechanism/lp/solution.js";
import type { Solver } from "../mechanism/solver.js";
import { checkElicited, provedUtilities, type Testimony } from "./elicitation.js";
import { insist } from "./refusal.js";

export interface Evidence extends Testimony {
  solver: Solver;
}

/** What each solver's integer search may overlook, as an amount. */
const [HIGHS_SLACK, GLPK_SLACK] = [1e-6, 0.002];

/** The allocation as bids, once it is found to be feasible. */
export function feasibleSolution(book: BidBook, allocation: Allocation, subject: string): Weighted[] {
  const solution = allocation.map(({ seat, items, probability }) => {
    const column = book.seats[seat]?.columnOf(items);
    insist(column !== undefined, `${subject} gives seat ${seat + 1} a bundle that she made no bid for`);
    return { column, probability };
  });
  insist(
    heaviestLoad(book, solution) <= 1 + 1e-12,
    `${subject} is infeasible: it gives out an item or a seat more than once`,
  );
  return solution;
}

/** Returns true if prices alone proved the economy optimal, and false if it had to be solved again. */
async function checkEconomy(evidence: Evidence, { without, allocation, prices, branches }: Economy): Promise<boolean> {
  const { book, solver } = evidence;
  const { seats, items, settings } = book.terms;
  const subject = without === null ? "the main economy" : `the economy without ${quote(seats[without].name)}`;
  insist(prices.length === items.length, `${subject} does not have one price for each item`);
  insist(
    allocation.every(({ seat }) => seat !== without),
    `${subject} gives her a bundle`,
  );
  const solution = feasibleSolution(book, allocation, subject);
  const exact = settings.mechanism === "exact";
  insist(!exact || solution.every(({ probability }) => probability === 1), `${subject} is fractional`);

  const value = weightOf(solution);
  const heaviest = largest(book.columns.map(({ seat, weight }) => (seat === without ? 0 : weight)));
  const slack = 2 * SOLVER_SLACK * Math.max(value, heaviest) + 2 * slackOf(book, without);
  const point = new PricePoint(book, { absent: without, rules: [] }, Float64Array.from(prices));
  const utilities = provedUtilities(evidence, point);
  const bound = sum(prices) + sum(utilities);
  // Version 1 promised only the first of these.
  const coarse = book.version === 1;
  if (bound <= value + slack && (coarse || misfitOf(point, solution, 3 * LEEWAY, utilities) === 0)) return true;
  insist(
    exact,
    `${subject} is not proved optimal: it is worth ${value}, but its prices and the answers allow ${bound}`,
  );

  const start = solution.map(({ column }) => column);
  const { packing } = await optimalPacking(solver, point, { start });
  insist(
    excessOf(whole(packing), solution, 1e-11) <=
      (coarse ? slack : settings.solver === "glpk" ? GLPK_SLACK : HIGHS_SLACK),
    `${subject} is not optimal: it is worth ${value}, but the bids allow ${totalWeight(packing)}`,
  );
  checkElicited(evidence, { point, utilities, value, branches, subject });
  return false;
}

/** Checks that every economy that a payment rests on is there, feasible and optimal. Returns how many were solved again. */
export async function checkEconomies(evidence: Evidence, economies: readonly Economy[]): Promise<number> {
  const [main, ...marginal] = economies;
  const { seats, settings } = evidence.book.terms;
  const sharers = settings.mechanism === "allocate" ? [] : [...new Set(main.allocation.map(({ seat }) => seat))];
  const left = new Set(marginal.map(({ without }) => without));
  insist(main.without === null, "the first economy is not the main one");
  insist(
    marginal.length === sharers.length && sharers.every((seat) => seat < seats.length && left.has(seat)),
    "there is not exactly one economy without each bidder who has a share",
  );
  let solvedAgain = 0;
  for (const economy of economies) if (!(await checkEconomy(evidence, economy))) solvedAgain++;
  return solvedAgain;
}
