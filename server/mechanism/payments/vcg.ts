import { ascending, priceOf, sum } from "../../../shared/bundles.js";
import { excessOf, solutionOf } from "../lp/solution.js";
import type { PaymentRule } from "./payment-rule.js";

/** Vickrey, Clarke and Groves: each bidder pays what her presence costs the other bidders and the seller. */
export const vcg: PaymentRule = {
  variantsFor: (_, [main]) =>
    ascending(new Set(main.allocation.map(({ seat }) => seat))).map((without) => ({ without })),

  /**
   * V − (W − W₋ᵢ) is worked out as what the others lose by her, plus her reserves. Her own bid is then no term of it,
   * and so cannot round it away.
   */
  paymentsOf(book, [main, ...marginal]) {
    const optimum = solutionOf(book, main);
    const withoutHer = new Map(marginal.map((economy) => [economy.without, economy]));
    return book.seats.map(({ seat }) => {
      const without = withoutHer.get(seat);
      if (!without) return 0;
      const own = optimum.filter(({ column }) => column.seat === seat);
      const others = optimum.filter(({ column }) => column.seat !== seat);
      const reserves = sum(own.map(({ column, probability }) => probability * priceOf(column.items, book.floors)));
      return Math.max(0, excessOf(solutionOf(book, without), others)) + reserves;
    });
  },
};
