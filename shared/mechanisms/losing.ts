import type { BidderResult } from "../protocol/result.js";

const CASES: Record<NonNullable<BidderResult["lost"]>, string> = {
  outbid: "You were outbid: other bids, alone or together, offered at least as much for the lots that you wanted.",
  "under-reserve": "None of your bids was higher than the reserve, which is the lowest price that the seller accepts.",
  "no-bids": "No bids were received from you, so you could not win anything.",
};

/** Version 1 does not record which case was hers. */
const ANY_CASE = "No bid of yours won: it was outbid, was no higher than the seller’s lowest price, or never arrived.";

/** Why she has no part in the optimum. */
export function explainLoss({ lost, noShow, frozen }: BidderResult): string {
  const leftEarly = lost && !noShow && frozen.some(({ stage }) => stage === "bidding");
  if (leftEarly) return "The bidding went on without you part of the way, and what you had bid until then did not win.";
  return lost ? CASES[lost] : ANY_CASE;
}
