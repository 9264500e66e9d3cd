import { shareOf } from "../draw/settlement.js";
import { agree } from "../draw/witness.js";
import type { Entry } from "../protocol/result.js";
import { amount } from "../text.js";
import { CERTAIN, type Rules } from "./rules.js";

/**
 * The exact mechanism's payment for a bundle worth `value`. A tie can give her another bundle than the one that was
 * fixed, and her surplus then stays the same.
 */
export function exactPayment({ bundles, vcgPayment }: Entry, value: number): number {
  return Math.min(Math.max(vcgPayment + (value - shareOf(bundles)), 0), value);
}

export const exactRules: Rules = {
  ...CERTAIN,
  words: {
    title: "Exact",
    summary: "truthful and sells all that can be sold, but can be slow on hard markets",
    does: "Finds the allocation with the highest total value. Honest answers are each bidder’s best play, and winners pay what their win costs the others.",
    costs: "With many overlapping packages the search can take minutes, or run out of time.",
    lastStep: "Deciding",
    objective: "Best possible",
  },
  ownSettings: ["searchSeconds"],
  charges: true,
  efficient: true,
  cautions: () => ({}),
  explainOutcome: () => "No other allocation is worth more. Each winner pays what her win cost the others.",
  explainPayment: ({ result }) =>
    result.items.length === 0
      ? "Others valued the lots at least as much, or nothing beat its reserve, so you owe nothing."
      : `What you won is worth ${amount(result.share)} to you. You pay only ${amount(result.payment)}: the value that the other bidders and the seller gave up because you won it.`,
  bidsOn: ({ won, result }) => [{ items: won, value: result.share }],
  checkReceipt: ({ entry, result }) => [
    [agree(result.vcgPayment, exactPayment(entry, result.share)), "your VCG payment is not the one that was fixed"],
    [result.payment === result.vcgPayment && result.value === result.share, "your payment is not your VCG payment"],
  ],
};
