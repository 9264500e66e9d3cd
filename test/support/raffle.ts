import { fractionalOptimum } from "../../server/mechanism/lp/allocator.js";
import { NO_PAYMENTS } from "../../server/mechanism/payments/payment-rule.js";
import { registerMechanism } from "../../server/mechanism/registry.js";
import { uniformOf } from "../../shared/draw/hash.js";
import { CERTAIN } from "../../shared/mechanisms/rules.js";

// A whole mechanism in one file: the seed picks one of the bidders with a share, who gets her first bundle for a fee.

export const FEE = 5;

const flatFee = { ...NO_PAYMENTS, duesOf: ({ seats }) => seats.map(() => ({ vcgPayment: FEE })) };

registerMechanism("raffle", {
  rules: {
    ...CERTAIN,
    words: {
      title: "Raffle",
      summary: "one winner",
      does: "Draws one winner.",
      costs: "Sells little.",
      lastStep: "Draw",
      objective: "Bound",
    },
    ownSettings: [],
    charges: true,
    efficient: false,
    cautions: () => ({}),
    explainOutcome: () => "One bidder won.",
    explainPayment: () => "The winner pays the fee.",
    bidsOn: ({ entry }) => entry.bundles,
    checkReceipt: ({ won, result }) => [[result.payment === (won.length > 0 ? FEE : 0), "this is not the fee"]],
  },
  allocator: fractionalOptimum,
  payments: () => flatFee,
  async draw({ entries, drawSeed }) {
    const entrants = entries.filter(({ bundles }) => bundles.length > 0);
    const winner = entrants[Math.floor(uniformOf("raffle", drawSeed) * entrants.length)];
    const awards = entries.map((entry) => {
      const [{ items, value }, payment] =
        entry === winner ? [entry.bundles[0], entry.vcgPayment] : [{ items: [], value: 0 }, 0];
      return { won: items, share: value, value, vcgPayment: payment, payment, reveals: [] };
    });
    return { aborted: false, awards, reasonFor: () => "not-drawn" };
  },
  promise: () => null,
});
