import { quote } from "../../../shared/basics/text.js";
import { AMOUNTS, SOLVER } from "../../../shared/basics/tolerances.js";
import { largest, sum } from "../../../shared/bundles/bundles.js";
import type { Allocation, Economy } from "../../../shared/protocol/transcript.js";
import { has } from "../../../shared/protocol/versions.js";
import type { BidBook } from "../bids/bid-book.js";
import { type Weighted, weightOf } from "../bids/solution.js";
import type { MipSolver } from "../ports/program.js";
import { insist } from "../ports/refusal.js";
import { slacknessViolation } from "./precision.js";
import { PricePoint } from "./price-point.js";
import { heaviestLoad, outsideOptionsOf, Scope } from "./scope.js";

/** What an audit works from. */
export interface Evidence {
  book: BidBook;
  /** Seats that were frozen in the bidding: only their bids count, not what they might have bid. */
  frozen: ReadonlySet<number>;
  solver: MipSolver;
}

/** The allocation as bids, once it is found to be feasible. */
export function feasibleSolution(book: BidBook, allocation: Allocation, subject: string): Weighted[] {
  const solution = allocation.map(({ seat, probability, ...choice }) => {
    const column = book.seats[seat]?.columnFor(choice) ?? { fault: "there is no such seat" };
    insist(!("fault" in column), () => `${subject} gives seat ${seat + 1} a bundle, but ${Object(column).fault}`);
    return { column, probability };
  });
  insist(
    book.hasNeeds || heaviestLoad(new Scope(book, null), solution) <= 1 + AMOUNTS.bid,
    `${subject} is infeasible: it gives out more of an item than there is, or a seat twice`,
  );
  return solution;
}

export function subjectOf({ terms }: BidBook, { without, discounts }: Economy): string {
  if (without !== null) return `the economy without ${quote(terms.seats[without].name)}`;
  return discounts ? "the economy with the winners' bids lowered" : "the main economy";
}

/** By seat, the most that her answers allow her at the point's prices. Infinite if she has given none. */
export function provedUtilities({ book, frozen }: Evidence, point: PricePoint): Float64Array {
  return point.utility.map((known, seat) => {
    if (seat === point.scope.absent || frozen.has(seat)) return known;
    const own = book.seats[seat];
    return Math.max(known, own.boundAt(point.tariffOf(own), known + 4 * own.tolerance));
  });
}

/** A feasible economy, held against its prices. */
export interface Finding {
  /** The economy, in words. */
  subject: string;
  solution: Weighted[];
  value: number;
  point: PricePoint;
  utilities: Float64Array;
  /** What the prices and the answers allow, and by how much that may pass `value` through rounding. */
  bound: number;
  slack: number;
  /** The prices alone prove it optimal. */
  proved: boolean;
}

export function examine(evidence: Evidence, economy: Economy): Finding {
  const { without, discounts, allocation, prices } = economy;
  const { book } = evidence;
  const { seats, items } = book.terms;
  const subject = subjectOf(book, economy);
  insist(prices.length === items.length, `${subject} does not have one price for each item`);
  insist(
    allocation.every(({ seat }) => seat !== without),
    `${subject} gives her a bundle`,
  );
  insist((discounts ?? seats).length === seats.length, `${subject} does not have one discount for each seat`);
  const scope = new Scope(book, without, [], outsideOptionsOf(discounts));
  const bids = feasibleSolution(book, allocation, subject);
  const seated = new Set(allocation.map(({ seat }) => seat));
  const outsideOptions = [...scope.outsideOptions.values()].filter(({ seat }) => !seated.has(seat));
  const solution = [...bids, ...outsideOptions.map((column) => ({ column, probability: 1 }))];
  const value = weightOf(solution);
  const heaviest = largest(book.columns.map(({ seat, weight }) => (seat === without ? 0 : weight)));
  const slack = 2 * SOLVER.duality * Math.max(value, heaviest) + 2 * book.slack(without);
  const point = new PricePoint(scope, Float64Array.from(prices));
  const utilities = provedUtilities(evidence, point);
  const bound = point.takings + sum(utilities);
  const proved =
    bound <= value + slack &&
    (!has(book.version, "fullProofs") || slacknessViolation(point, solution, 3 * SOLVER.leeway, utilities) === 0);
  return { subject, solution, value, point, utilities, bound, slack, proved };
}
