import type { PaymentRule } from "./payment-rule.js";
import { vcg, vcgPayments } from "./vcg.js";

/** Each winner pays her bid. A result names VCG's payments under every rule, so their economies are still solved. */
export const payAsBid: PaymentRule = {
  solve: vcg.solve,
  check: vcg.check,
  duesOf(book, economies) {
    const bids = new Map(economies[0].allocation.map(({ seat, items }) => [seat, book.seats[seat].valueOf(items)]));
    return vcgPayments(book, economies).map((vcgPayment, seat) => ({ vcgPayment, payment: bids.get(seat) ?? 0 }));
  },
  rangeOf: (_, { share }) => [share, share],
};
