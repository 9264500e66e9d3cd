import { groupBy } from "./bundles.js";
import { rulesOf } from "./mechanisms/registry.js";
import type { AuctionResult, Freeze, UnsoldReason } from "./protocol/result.js";
import type { Mechanism } from "./protocol/settings.js";
import type { Progress } from "./protocol/views.js";
import { amount, count, listOf, percent } from "./text.js";

// The words in which the terminal and the pages explain an auction, kept together so that they say the same.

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
  if (rulesOf({ mechanism }).efficient || names.length === 0) return [];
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

export function describeProgress({ task, best, bound, closed, economies }: Progress): string {
  if (task === "payments") return `working out payments, ${closed} of ${economies} done`;
  return bound && best > 0
    ? `finding the allocation, ${(100 * Math.max(0, 1 - best / bound)).toFixed(2)}% from the bound`
    : "finding prices";
}
