import { solutionOf } from "../bids/solution.js";
import { insist } from "../ports/refusal.js";
import { type PaymentRule, WRONG_ECONOMIES } from "./payment-rule.js";
import { leaveOutEachWinner, solveMarginals, vcgPayments } from "./vcg.js";

/** Each winner pays her bid. A sale's result names VCG's payments beside it, where a short search finds them. */
export const payAsBid: PaymentRule = {
  solve: (optimiser, { hasNeeds }) => (hasNeeds ? optimiser.solve([]) : solveMarginals(optimiser, true)),
  check: ({ hasNeeds }, economies) =>
    insist(hasNeeds ? economies.length === 1 : leaveOutEachWinner(economies, true), WRONG_ECONOMIES),
  duesOf(book, economies) {
    const bids = new Map(solutionOf(book, economies[0]).map(({ column }) => [column.seat, column.value]));
    return vcgPayments(book, economies).map((vcgPayment, seat) => ({ vcgPayment, payment: bids.get(seat) ?? 0 }));
  },
  rangeOf: (_, value) => [value, value],
};
