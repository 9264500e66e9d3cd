import { sum } from "../../shared/bundles.js";
import type { Allocation, Economy } from "../../shared/protocol/transcript.js";
import { quote } from "../../shared/text.js";
import type { BidBook } from "../mechanism/bid-book.js";
import { bestPacking, contenders, slackOf, totalWeight } from "../mechanism/exact/packing.js";
import { PricePoint } from "../mechanism/lp/price-point.js";
import { heaviestLoad, SOLVER_SLACK, type Weighted, weightOf } from "../mechanism/lp/relaxation.js";
import type { Solver } from "../mechanism/solver.js";
import { insist } from "./refusal.js";

export interface Evidence {
  book: BidBook;
  /** Seats that were frozen in the bidding: only their bids count, not what they might have bid. */
  frozen: ReadonlySet<number>;
  solver: Solver;
}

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

/** Σp + Σ (the most that each bidder's answers allow her at p). */
function provedBound({ book, frozen }: Evidence, point: PricePoint): number {
  const tolerance = 4 * book.tolerance(point.scope.absent);
  const excess = book.present(point.scope.absent).map((seat) => {
    const known = point.utility[seat.seat];
    return frozen.has(seat.seat) ? 0 : Math.max(0, seat.boundAt(point.viewOf(seat), known + 2 * tolerance) - known);
  });
  return point.bound + sum(excess);
}

/** Returns true if prices alone proved the economy optimal, and false if it had to be solved again. */
async function checkEconomy(evidence: Evidence, { without, allocation, prices }: Economy): Promise<boolean> {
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
  const slack = 2 * SOLVER_SLACK * Math.max(value, book.scale(without)) + 2 * slackOf(book, without);
  const point = new PricePoint(book, { absent: without, rules: [] }, Float64Array.from(prices));
  const bound = provedBound(evidence, point);
  if (bound <= value + slack) return true;
  insist(
    exact,
    `${subject} is not proved optimal: it is worth ${value}, but its prices and the answers allow ${bound}`,
  );

  const { packing } = await bestPacking(solver, book, {
    columns: contenders(book, point, value),
    start: solution.map(({ column }) => column),
  });
  insist(
    totalWeight(packing) <= value + slack,
    `${subject} is not optimal: it is worth ${value}, but the bids allow ${totalWeight(packing)}`,
  );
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
