import { ascending, priceOf, sum } from "../../../shared/bundles/bundles.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import { excessOf, solutionOf } from "../bids/solution.js";
import type { Optimiser } from "../ports/optimiser.js";
import { insist } from "../ports/refusal.js";
import { type PaymentRule, WRONG_ECONOMIES } from "./payment-rule.js";

export function withoutEachWinner({ allocation }: Economy): { without: number }[] {
  return ascending(new Set(allocation.map(({ seat }) => seat))).map((without) => ({ without }));
}

/** Whether the economies after the first leave out each of its winners in turn. Only a `comparison` may hold estimates. */
export function leaveOutEachWinner([main, ...marginal]: readonly Economy[], comparison = false): boolean {
  const due = withoutEachWinner(main);
  return (
    due.length === marginal.length &&
    marginal.every(
      ({ without, discounts, witness, estimate }, at) =>
        without === due[at].without && !discounts && !witness && (comparison || !estimate),
    )
  );
}

export async function solveMarginals(optimiser: Optimiser, comparison = false): Promise<Economy[]> {
  let economies = await optimiser.solve([]);
  // Solving a variant can bring in bids that change the main economy, and so its winners.
  while (!leaveOutEachWinner(economies, comparison))
    economies = await optimiser.solve(withoutEachWinner(economies[0]).map((variant) => ({ ...variant, comparison })));
  return economies;
}

/**
 * By seat, V − (W − W₋ᵢ). It is worked out as what the others lose by her, plus her reserves. Her own bid is then no
 * term of it, and so cannot round it away.
 */
export function vcgPayments(book: BidBook, [main, ...marginal]: readonly Economy[]): number[] {
  const optimum = solutionOf(book, main);
  const withoutHer = new Map(marginal.map((economy) => [economy.without, economy]));
  return book.seats.map(({ seat }) => {
    const without = withoutHer.get(seat);
    if (!without) return 0;
    const own = optimum.filter(({ column }) => column.seat === seat);
    const others = optimum.filter(({ column }) => column.seat !== seat);
    const reserves = sum(own.map(({ column, probability }) => probability * priceOf(column.items, book.floors)));
    const loss = excessOf(solutionOf(book, without), others);
    // A supplier spares the buyer more than she costs the others, so her payment is negative: she is paid.
    return (book.hasNeeds ? loss : Math.max(0, loss)) + reserves;
  });
}

/** Vickrey, Clarke and Groves: each bidder pays what her presence costs the other bidders and the seller. */
export const vcg: PaymentRule = {
  solve: (optimiser) => solveMarginals(optimiser),
  check: (_, economies) => insist(leaveOutEachWinner(economies), WRONG_ECONOMIES),
  duesOf: (book, economies) => vcgPayments(book, economies).map((vcgPayment) => ({ vcgPayment })),
  isExternality: true,
};
