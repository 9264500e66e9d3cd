import { sum } from "../../shared/bundles.js";
import type { Branch } from "../../shared/protocol/transcript.js";
import { quote } from "../../shared/text.js";
import type { BidBook, SeatBook } from "../mechanism/bid-book.js";
import { slackOf } from "../mechanism/exact/packing.js";
import { PricePoint } from "../mechanism/lp/price-point.js";
import { insist } from "./refusal.js";

// A host who leaves answers out of the record also leaves out the bids in them. These checks notice the hole.

export interface Testimony {
  book: BidBook;
  /** Seats that were frozen in the bidding: only their bids count, not what they might have bid. */
  frozen: ReadonlySet<number>;
}

/** By seat, the most that her answers allow her at the point's prices. Infinite if she has given none. */
export function provedUtilities({ book, frozen }: Testimony, point: PricePoint): Float64Array {
  return point.utility.map((known, seat) => {
    if (seat === point.scope.absent || frozen.has(seat)) return known;
    const own = book.seats[seat];
    return Math.max(known, own.boundAt(point.viewOf(own), known + 4 * own.tolerance));
  });
}

/** Whether every allocation obeys the rules of one of the branches, which agree in their first `depth` rules. */
function coverAll(branches: readonly Branch[], depth = 0): boolean {
  if (branches.length === 0) return false;
  if (branches.some(({ rules }) => rules.length === depth)) return true;
  const { seat, item } = branches[0].rules[depth];
  const side = (exclusive: boolean): Branch[] =>
    branches.filter(
      ({ rules: { [depth]: rule } }) => rule.seat === seat && rule.item === item && rule.exclusive === exclusive,
    );
  return coverAll(side(false), depth + 1) && coverAll(side(true), depth + 1);
}

interface Claim {
  point: PricePoint;
  utilities: Float64Array;
  /** What the economy's allocation is worth. */
  value: number;
  branches?: readonly Branch[];
  subject: string;
}

function checkBranches(testimony: Testimony, { point, value, branches = [], subject }: Claim, slack: number): void {
  const { book, scope } = point;
  const fits = ({ rules, prices }: Branch): boolean =>
    prices.length === point.prices.length && rules.length <= book.seats.length * prices.length;
  insist(branches.every(fits) && coverAll(branches), `the search of ${subject} leaves a branch out`);
  for (const { rules, prices } of branches) {
    const end = new PricePoint(book, { ...scope, rules }, Float64Array.from(prices));
    const bound = sum(prices) + sum(provedUtilities(testimony, end));
    insist(
      bound <= value + slack,
      `${subject} is not proved optimal: it is worth ${value}, but the answers allow ${bound} in one branch of its search`,
    );
  }
}

/** Checks that no bundle without a bid can be part of a better allocation than the economy's. */
export function checkElicited(testimony: Testimony, claim: Claim): void {
  const { point, utilities, value, subject } = claim;
  const { book, scope } = point;
  const slack = 4 * slackOf(book, scope.absent);
  const asked = book
    .present(scope.absent)
    .filter(({ seat, interest }) => !testimony.frozen.has(seat) && interest.length > 0);
  const insistOnEach = (holds: (seat: SeatBook) => boolean): void => {
    const silent = asked.find((seat) => !holds(seat));
    insist(
      !silent,
      () =>
        `${subject} is not proved optimal: answers of ${quote(book.terms.seats[silent?.seat ?? 0].name)}, who is not recorded as frozen, are missing`,
    );
  };
  insistOnEach(({ seat }) => utilities[seat] <= point.utility[seat] + slack);
  // Version 1 kept no branches, so a missing list may have been made up for.
  if (book.version === 1 || point.bound <= value + slack) return;
  if (claim.branches) checkBranches(testimony, claim, slack);
  else
    insistOnEach(
      (seat) => seat.unlistedBoundAt(point.viewOf(seat)) <= point.utility[seat.seat] - (point.bound - value) + slack,
    );
}
