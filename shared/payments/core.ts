import { agree } from "../draw/witness.js";
import { owesOf } from "../money/money.js";
import type { PaymentTerms } from "./rules.js";

export const coreTerms: PaymentTerms = {
  title: "Enough to beat the losers (core)",
  does: "Winners pay the least in total that leaves no group of bidders offering the seller more. Nobody pays more than her bid, or less than what the others gave up for her.",
  truthful: false,
  honesty: "Honest answers are best only under VCG: under this rule a bidder can gain by bidding below her values.",
  amounts: "values",
  question: "What is the most that you would pay?",
  advice:
    "You never pay more than you enter, and often less. Entering less than things are worth to you can lower your price here, but can also lose you the lots.",
  explain(receipt, shown) {
    const { result } = receipt;
    const opening = `You bid ${shown(result.share)} for what you won, and pay ${shown(owesOf(result, receipt))}`;
    const own = "the reserves and what the other bidders gave up because you won";
    return shown(result.payment) === shown(result.vcgPayment)
      ? `${opening}: ${own}.`
      : `${opening}. Of that, ${shown(result.vcgPayment)} is ${own}. The rest is your part of what the winners must add to match the best offer of any group of bidders.`;
  },
  check: ({ result: { payment, vcgPayment, share } }, due) => [
    [agree(payment, due), "your payment is not the one that was fixed"],
    [vcgPayment <= payment && payment <= share, "your payment does not lie between your VCG payment and your bid"],
  ],
};
