import { type Bundle, bundleKey, isSubset, largest, priceOf, sum } from "../../../shared/bundles/bundles.js";
import { shareOf } from "../../../shared/draw/settlement.js";
import { allocateRules, roundingsFor } from "../../../shared/mechanisms/allocate.js";
import { askValues, type DrawInput, type Outcome } from "../draw/outcome.js";
import type { Mechanism } from "../interface/mechanism.js";
import { fractionalOptimum } from "../lp/allocator.js";
import { NO_PAYMENTS } from "../payments/payment-rule.js";
import { candidatesOf } from "./candidates.js";
import { guaranteeOf } from "./guarantees.js";

/** Rounds the LP's solution, and keeps the draw that the bidders value most. Nobody pays. */
async function draw(input: DrawInput): Promise<Outcome> {
  const { book, entries } = input;
  const candidates = candidatesOf(input);
  const unknown = book.seats.map((seat) => {
    const bundles = candidates
      .map((candidate) => candidate[seat.seat])
      .filter((bundle) => seat.valueOf(book.goods.ofLots(bundle)) === undefined);
    return new Map(bundles.map((bundle) => [bundleKey(bundle), bundle]));
  });
  const answers = await askValues(
    input.oracle,
    unknown.map((bundles) => [...bundles.values()]),
  );
  const stated = unknown.map(
    (bundles, seat) => new Map([...bundles.keys()].map((key, at) => [key, answers[seat][at]])),
  );
  const worthOf = (bundle: Bundle, seat: number): number | null =>
    book.seats[seat].valueOf(book.goods.ofLots(bundle)) ?? stated[seat].get(bundleKey(bundle)) ?? null;
  const atLeast = (bundle: Bundle, seat: number): number =>
    worthOf(bundle, seat) ??
    largest(
      book.seats[seat].columns
        .filter(({ items }) => isSubset(items, book.goods.ofLots(bundle)))
        .map(({ value }) => value),
    );

  const welfares = candidates.map((bundles) =>
    sum(bundles.map((bundle, seat) => atLeast(bundle, seat) - priceOf(bundle, book.floors))),
  );
  const best = candidates[welfares.indexOf(Math.max(...welfares))];
  const awards = best.map((won, seat) => ({
    won,
    share: shareOf(entries[seat].bundles),
    vcgPayment: 0,
    value: worthOf(won, seat),
    payment: 0,
    reveals: [],
  }));
  return { aborted: false, awards, reasonFor: () => "rounding" };
}

/** The LP over w, and one of the oblivious roundings of the paper's §2 and §3. */
export const allocate: Mechanism = {
  rules: allocateRules,
  allocator: fractionalOptimum,
  payments: () => NO_PAYMENTS,
  draw,
  variants: (seats) => roundingsFor(seats).map((rounding) => ({ rounding })),
  // The best of several draws is best for the group, not for each bidder.
  promise: ({ rounding, draws }, seats) => (draws > 1 ? null : guaranteeOf(rounding, seats)),
};
