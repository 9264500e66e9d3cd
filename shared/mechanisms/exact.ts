import { shareOf } from "../draw/settlement.js";
import { agree } from "../draw/witness.js";
import { money, owesOf } from "../money.js";
import type { Entry, Receipt } from "../protocol/result.js";
import { explainLoss } from "./losing.js";
import { CERTAIN, type Rules } from "./rules.js";

/**
 * The exact mechanism's payment for a bundle worth `value`. A tie can give her another bundle than the one that was
 * fixed, and her surplus then stays the same.
 */
export function exactPayment({ bundles, vcgPayment }: Entry, value: number): number {
  return Math.min(Math.max(vcgPayment + (value - shareOf(bundles)), 0), value);
}

function explainPayment(receipt: Receipt): string {
  const { result, currency } = receipt;
  if (result.items.length === 0) return `${explainLoss(result)} You owe nothing.`;
  const shown = (value: number): string => money(value, currency);
  const opening = `What you won is worth ${shown(result.share)} to you. You pay ${shown(owesOf(result, receipt))}`;
  if (!result.split) return `${opening}: the value that the other bidders and the seller gave up because you won it.`;
  const { reserves, others } = result.split;
  const parts = [
    ...(reserves > 0 ? [`${shown(reserves)} in reserves (the seller’s lowest prices)`] : []),
    ...(others > 0 ? [`${shown(others)} for what the other bidders gave up because you won`] : []),
  ];
  return `${opening}: ${parts.join(", and ") || "there was no reserve, and your win cost the other bidders nothing"}.`;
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
  explainOutcome: () =>
    "No other way of giving out the lots is worth more. Each winner pays the reserves of her lots, and what her win cost the others.",
  explainPayment,
  bidsOn: ({ won, result }) => [{ items: won, value: result.share }],
  checkReceipt: ({ entry, result }) => [
    [agree(result.vcgPayment, exactPayment(entry, result.share)), "your VCG payment is not the one that was fixed"],
    [result.payment === result.vcgPayment && result.value === result.share, "your payment is not your VCG payment"],
  ],
};
