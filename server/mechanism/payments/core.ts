import { largest, priceOf, sum } from "../../../shared/bundles.js";
import { LotwiseError } from "../../../shared/errors.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bid-book.js";
import { excessOf, solutionOf } from "../lp/solution.js";
import { insist } from "../refusal.js";
import { type Cover, leastCover } from "./least-cover.js";
import { type Challenge, type Optimiser, type PaymentRule, WRONG_ECONOMIES } from "./payment-rule.js";
import { leaveOutEachWinner, vcg, vcgPayments, withoutEachWinner } from "./vcg.js";

/** An offer that passes the payments by less than this fraction of the amounts involved is rounding error. */
const NOISE = 1e-11;

interface CorePoint extends Challenge {
  /** By seat: VCG's payments, and what each winner pays on top. */
  vcgPayments: number[];
  surcharges: number[];
  /** By how much an allocation's bidders outbid these payments, beyond rounding error. */
  excessOf(economy: Economy): number;
}

/**
 * The payments that the allocations of these economies call for. Each says that the winners whom it leaves out must
 * together pay what the others lose by them.
 */
function corePoint(book: BidBook, economies: readonly Economy[]): CorePoint {
  const winners = solutionOf(book, economies[0]);
  const payments = vcgPayments(book, economies);
  const coverOf = (economy: Economy): Cover & { size: number } => {
    const seated = new Set(economy.allocation.map(({ seat }) => seat));
    const leftOut = winners.flatMap(({ column }) => (seated.has(column.seat) ? [] : [column]));
    const loss = excessOf(
      solutionOf(book, economy),
      winners.filter(({ column }) => seated.has(column.seat)),
    );
    const paid = sum(leftOut.map(({ seat, items }) => payments[seat] - priceOf(items, book.floors)));
    return { members: leftOut.map(({ seat }) => seat), least: loss - paid, size: Math.abs(loss) + paid };
  };
  const surpluses = book.seats.map(() => 0);
  for (const { column } of winners) surpluses[column.seat] = Math.max(0, column.value - payments[column.seat]);
  const covers = economies.map(coverOf).filter(({ least, size }) => least > 1e-14 * size);
  const surcharges = leastCover(covers, surpluses);
  const margin = NOISE * largest(covers.map(({ size }) => size));
  return {
    vcgPayments: payments,
    surcharges,
    discounts: surpluses.map((surplus, seat) => surplus - surcharges[seat]),
    margin,
    excessOf(economy) {
      const { members, least, size } = coverOf(economy);
      return least - sum(members.map((seat) => surcharges[seat])) - margin - NOISE * size;
    },
  };
}

/** Whether the challenge was solved for just this point, and its best allocation does not outbid it. */
function upholds(book: BidBook, challenge: Economy, point: CorePoint): boolean {
  const { discounts = [], witness, without } = challenge;
  const agrees = (seat: number, discount: number): boolean =>
    Math.abs(discounts[seat] - discount) <= point.margin + book.seats[seat].tolerance;
  return (
    !witness &&
    without === null &&
    point.discounts.every((discount, seat) => agrees(seat, discount)) &&
    point.excessOf(challenge) <= book.slack(null)
  );
}

async function solve(optimiser: Optimiser, book: BidBook): Promise<Economy[]> {
  const witnesses: Economy[] = [];
  for (let before = ""; ; ) {
    const [main, ...marginal] = await vcg.solve(optimiser, book);
    const { discounts, margin } = corePoint(book, [main, ...marginal, ...witnesses]);
    const state = JSON.stringify([main.allocation, discounts, book.columns.length]);
    if (state === before) throw new LotwiseError("solver-failed", "these bids are too close to find core payments");
    before = state;

    const solved = await optimiser.solve([...withoutEachWinner(main), { discounts, margin }]);
    const [challenge] = solved.splice(-1);
    const known = [...solved, ...witnesses];
    if (leaveOutEachWinner(solved) && upholds(book, challenge, corePoint(book, known))) return [...known, challenge];
    witnesses.push({ without: null, allocation: challenge.allocation, prices: [], witness: true });
  }
}

/**
 * Day and Cramton (2012): of the payments that no group of bidders outbids, those that are least in total, and among
 * them the nearest to VCG's. The economies are VCG's, then the groups that were found, and last the challenge that
 * found no more. What is best under some of the core's constraints and meets them all is best under all.
 */
export const core: PaymentRule = {
  solve,
  check(book, economies) {
    const known = economies.slice(0, -1);
    insist(
      known.length > 0 &&
        leaveOutEachWinner(known.filter(({ witness }) => !witness)) &&
        known.every(({ witness, without, bound }) => !witness || (without === null && bound === undefined)),
      WRONG_ECONOMIES,
    );
    insist(
      upholds(book, economies[known.length], corePoint(book, known)),
      "the payments that were proved to be in the core are not the least ones nearest to VCG's, or a group of bidders offers more",
    );
  },
  duesOf(book, economies) {
    const point = corePoint(book, economies.slice(0, -1));
    return point.vcgPayments.map((vcgPayment, seat) => ({ vcgPayment, payment: vcgPayment + point.surcharges[seat] }));
  },
  rangeOf: ([least], { share }) => [least, share],
};
