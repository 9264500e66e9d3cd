import { LotwiseError } from "../../../shared/basics/errors.js";
import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { largest, linkedGroups, priceOf, sum } from "../../../shared/bundles/bundles.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import { BUYER } from "../bids/column.js";
import { excessOf, solutionOf, type Weighted } from "../bids/solution.js";
import type { Optimiser, Separation } from "../ports/optimiser.js";
import { insist } from "../ports/refusal.js";
import { type PaymentRule, WRONG_ECONOMIES } from "./payment-rule.js";
import { leaveOutEachWinner, vcg, vcgPayments, withoutEachWinner } from "./vcg.js";
import { type Cover, vcgNearest } from "./vcg-nearest.js";

/** What the winners whom an allocation leaves out must pay beyond VCG's, with the size of the amounts involved. */
type Offer = Cover & { size: number };

interface CorePoint extends Separation {
  /** By seat: VCG's payments, what each winner pays on top, and the rounding error in that. */
  vcgPayments: number[];
  surcharges: number[];
  errors: number[];
  /** Whether an allocation's bidders outbid these payments, beyond rounding error. */
  isOutbidBy(economy: Economy): boolean;
}

/**
 * Where the allocation differs from the winners', as changes that share no seat and no lot. Each could be made alone,
 * and is judged by its own amounts, so that a huge contest hides no small one.
 */
function changesOf(
  winners: readonly Weighted[],
  other: readonly Weighted[],
  apart: boolean,
): [dropped: Weighted[], added: Weighted[]][] {
  const [before, after] = [winners, other].map((solution) => new Set(solution.map(({ column }) => column)));
  const changed = [...winners, ...other].filter(({ column }) => before.has(column) !== after.has(column));
  const groups = apart ? linkedGroups(changed, ({ column }) => [-1 - column.seat, ...column.items]) : [changed];
  return groups.map((group) => [
    group.filter(({ column }) => before.has(column)),
    group.filter(({ column }) => after.has(column)),
  ]);
}

/**
 * The payments that the allocations of these economies call for. Each says that the winners whom it leaves out must
 * together pay what the others lose by them.
 */
function corePoint(book: BidBook, economies: readonly Economy[]): CorePoint {
  const winners = solutionOf(book, economies[0]);
  const payments = vcgPayments(book, economies);
  const surpluses = book.seats.map(() => 0);
  for (const { column } of winners)
    if (column.seat !== BUYER) surpluses[column.seat] = Math.max(0, column.value - payments[column.seat]);
  // If the winners are not proved best, one change alone may be worth more than any payment could match.
  const apart = book.isSeparable && economies[0].bound === undefined;
  const offersOf = (economy: Economy): Offer[] =>
    changesOf(winners, solutionOf(book, economy), apart).map(([dropped, added]) => {
      const seated = new Set(added.map(({ column }) => column.seat));
      const leftOut = dropped.flatMap(({ column }) => (seated.has(column.seat) ? [] : [column]));
      const moved = dropped.filter(({ column }) => seated.has(column.seat));
      const paid = sum(leftOut.map(({ seat, items }) => payments[seat] - priceOf(items, book.floors)));
      const members = leftOut.map(({ seat }) => seat);
      const loss = excessOf(added, moved);
      const least = Math.min(loss - paid, sum(members.map((seat) => surpluses[seat])));
      return { members, least, size: Math.abs(loss) + Math.abs(paid) };
    });

  const offers = economies.flatMap(offersOf).filter(({ least, size }) => least > AMOUNTS.sum * size);
  const [surcharges, errors] = [surpluses.map(() => 0), surpluses.map(() => 0)];
  for (const linked of linkedGroups(offers, ({ members }) => members)) {
    const amounts = vcgNearest(linked, surpluses);
    const error = AMOUNTS.blocking * largest(linked.map(({ size }) => size));
    for (const seat of linked.flatMap(({ members }) => members))
      [surcharges[seat], errors[seat]] = [amounts[seat], error];
  }
  return {
    vcgPayments: payments,
    surcharges,
    errors,
    discounts: surpluses.map((surplus, seat) => surplus - surcharges[seat]),
    margin: largest(errors),
    isOutbidBy: (economy) =>
      offersOf(economy).some(
        ({ members, least, size }) =>
          least - sum(members.map((seat) => surcharges[seat])) >
          AMOUNTS.blocking * size + largest(members.map((seat) => errors[seat])),
      ),
  };
}

/** Whether the separation problem was solved for just this point, and its best allocation does not outbid it. */
function upholds(book: BidBook, separation: Economy, point: CorePoint): boolean {
  const { discounts = [], witness, without } = separation;
  const agrees = (seat: number, discount: number): boolean =>
    Math.abs(discounts[seat] - discount) <= point.errors[seat] + book.seats[seat].tolerance;
  return (
    !witness &&
    without === null &&
    point.discounts.every((discount, seat) => agrees(seat, discount)) &&
    !point.isOutbidBy(separation)
  );
}

/** Among substitutes, VCG's payments are in the core, and no separation problem needs solving. */
function needsNoSeparation(book: BidBook, economies: readonly Economy[]): boolean {
  return book.hasOnlySubstitutes && economies.every(({ bound, discounts }) => bound === undefined && !discounts);
}

async function solve(optimiser: Optimiser, book: BidBook): Promise<Economy[]> {
  const witnesses: Economy[] = [];
  for (let before = ""; ; ) {
    const [main, ...marginal] = await vcg.solve(optimiser, book);
    if (needsNoSeparation(book, [main, ...marginal])) return [main, ...marginal];
    const { discounts, surcharges, margin } = corePoint(book, [main, ...marginal, ...witnesses]);
    const state = JSON.stringify([main.allocation, discounts, surcharges, book.columns.length]);
    if (state === before) throw new LotwiseError("solver-failed", "these bids are too close to find core payments");
    before = state;

    const solved = await optimiser.solve([...withoutEachWinner(main), { discounts, margin }]);
    const [separation] = solved.splice(-1);
    const known = [...solved, ...witnesses];
    if (leaveOutEachWinner(solved) && upholds(book, separation, corePoint(book, known))) return [...known, separation];
    witnesses.push({ without: null, allocation: separation.allocation, prices: [], witness: true });
  }
}

/**
 * Day and Cramton (2012): of the payments that no group of bidders outbids, those that are least in total, and among
 * them the nearest to VCG's. The economies are VCG's, then the groups that were found, and last the separation problem that
 * found no more. What is best under some of the core's constraints and meets them all is best under all.
 */
export const core: PaymentRule = {
  solve,
  check(book, economies) {
    if (needsNoSeparation(book, economies)) return vcg.check(book, economies);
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
    const point = corePoint(
      book,
      economies.filter(({ discounts }) => !discounts),
    );
    return point.vcgPayments.map((vcgPayment, seat) => ({ vcgPayment, payment: vcgPayment + point.surcharges[seat] }));
  },
  rangeOf: ([least], value) => [least, value],
  roundsUp: true,
};
