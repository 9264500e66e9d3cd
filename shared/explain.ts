import { groupBy } from "./bundles.js";
import type { AuctionResult, BidderResult, Freeze, Receipt, UnsoldReason } from "./protocol/result.js";
import type { Mechanism } from "./protocol/settings.js";
import type { Progress } from "./protocol/views.js";
import { amount, count, listOf, percent } from "./text.js";

// The words in which the terminal and the pages explain an auction, kept together so that they say the same.

export const MECHANISM_WORDS: Record<Mechanism, { title: string; does: string; costs: string }> = {
  lottery: {
    title: "Lottery",
    does: "Draws the winners by chance. Honest answers are each bidder’s best play on average, and it needs no long search for the best allocation.",
    costs:
      "The lottery leaves most lots unsold on purpose: in large auctions it delivers only 11–16% of the best possible value. The exact mechanism sells all that can be sold.",
  },
  exact: {
    title: "Exact",
    does: "Finds the allocation with the highest total value. Honest answers are each bidder’s best play, and winners pay what their win costs the others.",
    costs: "With many overlapping packages the search can take minutes, or run out of time.",
  },
  allocate: {
    title: "Allocate",
    does: "Shares the lots out with no payments, for people who trust each other.",
    costs:
      "This mechanism is not strategy-proof: a bidder who exaggerates can get more. It may also fall short of the best allocation.",
  },
};

export const SETTLEMENT_WARNING =
  "If you are offline while your lots are drawn, you pay for what you could expect to win, even if you win nothing.";

export const PACKAGE_WARNING =
  "Some lots are worth more to you together than apart. In this lottery you may then pay for a package that you did not win whole, or for lots that you did not win at all. Ask the host to choose Exact.";

const UNSOLD_WORDS: Record<UnsoldReason, string> = {
  "no-bid": "nobody bid, or not above the reserve",
  "not-needed": "the best allocation has no use for them",
  "not-drawn": "they were in nobody’s drawn bundle",
  "empty-slot": "the lottery drew an empty slot, as it must to keep honesty the best play",
  rounding: "the rounding gave them to nobody",
  aborted: "the draw was aborted",
};

const FREEZE_CAUSES: Record<Freeze["reason"], string> = {
  deadline: "missed a deadline",
  patience: "was late too often",
  "invalid-answers": "did not give valid answers",
  "bid-limit": "passed the limit on bids",
  host: "was passed over by the host",
};

const FREEZE_EFFECTS: Record<Freeze["stage"], string> = {
  bidding: "Bids made until then stand",
  drawing: "The draw went ahead without that seat’s random number",
  settling: "The result rests on what was stated until then",
};

export function explainFreeze(name: string, { reason, stage }: Freeze): string {
  return `${name} ${FREEZE_CAUSES[reason]}. ${FREEZE_EFFECTS[stage]}.`;
}

export function explainReductions(name: string, reducedBids: number): string {
  return `${name} made ${count(reducedBids, "bid")} above what that seat’s earlier answers allow. Such a bid counts only as far as they do allow.`;
}

export function explainComplements(mechanism: Mechanism, names: readonly string[]): string[] {
  if (mechanism === "exact" || names.length === 0) return [];
  return [
    `${listOf(names, 4)} ${names.length === 1 ? "values" : "value"} some lots more together than apart, which is not subadditive. ` +
      "The welfare guarantee of this mechanism does not cover that; the exact mechanism does.",
  ];
}

/** Shares this far below the optimum are within its rounding error. */
const DWARFED = 1e-9;

export function resultWarnings({ mechanism, bidders, objective, abortBound, aborted, k }: AuctionResult): string[] {
  const dwarfed = objective > 1e6 && bidders.some(({ share }) => share > 0 && share < DWARFED * objective);
  return [
    ...(aborted
      ? [`The draw was aborted, because a lot had more than ${count(k, "claimant")}. Nobody gets or pays anything.`]
      : []),
    ...(abortBound > 0.001
      ? [
          `With k = ${k}, the chance of an abort is up to ${percent(abortBound)}, and honesty is the best play only up to that.`,
        ]
      : []),
    ...explainComplements(
      mechanism,
      bidders.filter(({ complements }) => complements).map(({ name }) => name),
    ),
    ...bidders.flatMap(({ name, reducedBids }) => (reducedBids ? [explainReductions(name, reducedBids)] : [])),
    ...bidders.flatMap(({ name, frozen }) => frozen.map((freeze) => explainFreeze(name, freeze))),
    ...(dwarfed
      ? [`The bids differ hugely in size, so amounts below about ${amount(1e-11 * objective)} are not reliable.`]
      : []),
  ];
}

export function unsoldByReason(unsold: AuctionResult["unsold"]): { items: string[]; why: string }[] {
  return [...groupBy(unsold, ({ reason }) => reason)].map(([reason, some]) => ({
    items: some.map(({ item }) => item),
    why: UNSOLD_WORDS[reason],
  }));
}

/** What the optimum means under this mechanism, and what the mechanism cost. */
export function explainOutcome({ mechanism, k, objective, welfare, rounding }: AuctionResult): string {
  if (mechanism === "exact") return "No other allocation is worth more. Each winner pays what her win cost the others.";
  if (mechanism === "allocate") {
    const part =
      objective > 0 ? `, ${percent(welfare / objective)} of the ${amount(objective)} that no allocation can beat` : "";
    return `The ${rounding} rounding reached ${amount(welfare)}${part}. Nobody pays, so this mechanism is not strategy-proof.`;
  }
  if (k === 1) return "With one slot per lot, the lottery hands over every lot that it draws.";
  return (
    `The lottery hands over each drawn lot with a chance of 1 in ${k}, so on average it delivers ${amount(objective)} in value and leaves ` +
    `${k > 2 ? "most" : "half of the"} lots unsold. To sell all that can be sold, use the exact mechanism.`
  );
}

function explainLotteryPayment(
  { share, vcgPayment, value, claim = value ?? 0, payment, items, frozen }: BidderResult,
  flat: boolean,
): string {
  if (share === 0)
    return "Others valued the lots more, or nothing beat its reserve, so you were not in the draw and owe nothing.";
  if (flat)
    return `You pay the flat charge of ${amount(payment)} for your place in the draw: what your bids cost the others on average.`;
  if (payment > 0 && frozen.some(({ stage }) => stage === "settling")) {
    return `You did not answer while your lots were revealed, so you pay ${percent(vcgPayment / share)} of the ${amount(claim)} that you could expect to win.`;
  }
  if (claim !== value && payment > 0)
    return `You said that some lots are worth far more together than apart, and the lottery counts that only up to a ceiling. So you pay ${percent(vcgPayment / share)} of a claim of ${amount(claim)}, and not of what your lots are worth.`;
  if (items.length === 0 && payment === 0) return "You were in the draw, but no lot fell to you, so you owe nothing.";
  return `Your bids cost the others ${percent(vcgPayment / share)} of what you could expect to win. So you pay that part of the ${amount(value ?? 0)} that your lots are worth to you.`;
}

export function explainPayment({ mechanism, charge, aborted, result }: Receipt): string {
  if (aborted) return "Too many bidders drew the same lot, so the draw was aborted. Nobody gets or pays anything.";
  if (mechanism === "allocate") return "This auction shares the lots out without payments.";
  if (mechanism === "lottery") return explainLotteryPayment(result, charge === "flat");
  if (result.items.length === 0)
    return "Others valued the lots at least as much, or nothing beat its reserve, so you owe nothing.";
  return `What you won is worth ${amount(result.share)} to you. You pay only ${amount(result.payment)}: the value that the other bidders and the seller gave up because you won it.`;
}

export function describeProgress({ task, best, bound, closed, economies }: Progress): string {
  if (task === "payments") return `working out payments, ${closed} of ${economies} done`;
  return bound && best > 0
    ? `finding the allocation, ${(100 * Math.max(0, 1 - best / bound)).toFixed(2)}% from the bound`
    : "finding prices";
}
