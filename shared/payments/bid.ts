import { owesOf } from "../money/money.js";
import type { PaymentTerms } from "./rules.js";

export const bidTerms: PaymentTerms = {
  title: "What they offered (pay as bid)",
  does: "Each winner pays her own offer.",
  truthful: false,
  honesty:
    "Honest answers are best only under VCG, where winners pay what the others gave up: under this rule a bidder gains only by offering less than her values.",
  amounts: "offers",
  question: "What do you offer?",
  advice:
    "If you win, you pay exactly what you enter. Offer less than things are worth to you: a lower offer saves money, and a higher one is likelier to win.",
  explain: (receipt, shown) => `You pay ${shown(owesOf(receipt.result, receipt))}, which is what you offered.`,
  check: ({ result: { payment, share } }) => [[payment === share, "your payment is not your offer"]],
};
