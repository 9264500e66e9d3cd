import { owesOf } from "../money/money.js";
import type { PaymentTerms } from "./rules.js";

export const vcgTerms: PaymentTerms = {
  title: "What the others gave up (VCG)",
  does: "Each winner pays the reserves of her lots, and what her win cost the others.",
  truthful: true,
  honesty: "Honest answers are each bidder’s best play.",
  amounts: "values",
  question: "What is the most that you would pay?",
  advice:
    "Enter what things are really worth to you. Your own amounts decide whether you win, but not what you pay, so there is nothing to gain by holding back.",
  explain(receipt, shown) {
    const { result, gap } = receipt;
    const opening = `What you won is worth ${shown(result.share)} to you. You pay ${shown(owesOf(result, receipt))}`;
    if (!result.split) return `${opening}: the value that the other bidders and the seller gave up because you won it.`;
    const { reserves, others } = result.split;
    const parts = [
      ...(reserves > 0 ? [`${shown(reserves)} in reserves (the seller’s lowest prices)`] : []),
      ...(others > 0 ? [`${shown(others)} for what the other bidders gave up because you won`] : []),
    ];
    const nothing = gap === undefined ? "your win cost the other bidders nothing" : "no loss to the others was found";
    return `${opening}: ${parts.join(", and ") || `there was no reserve, and ${nothing}`}.`;
  },
  check: ({ result, entry }) => [
    [result.payment === result.vcgPayment && entry.payment === undefined, "your payment is not your VCG payment"],
  ],
};
