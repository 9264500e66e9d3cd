import { amount, count, counted, listOf, percent } from "../basics/text.js";
import { groupBy } from "../bundles/bundles.js";
import { rulesOf } from "../mechanisms/registry.js";
import { money } from "../money/money.js";
import { gapPercent } from "../payments/early-stop.js";
import { paymentTermsOf } from "../payments/registry.js";
import type { Alternative, AuctionResult, BidderResult, Freeze, UnsoldReason } from "../protocol/result.js";
import type { Mechanism, Settings } from "../protocol/settings.js";
import type { Progress } from "../protocol/views.js";

// The words in which the terminal and the pages explain an auction, kept together so that they say the same.

const UNSOLD_WORDS: Record<UnsoldReason, string> = {
  "no-bid": "nobody bid more than the reserve (lowest price)",
  "not-needed":
    "the winners had no use for them, and nobody else bid on them except together with lots that went to others",
  "not-drawn": "nobody entered the draw for them",
  "empty-slot": "the lottery drew an empty slot, which it must allow so that honest bidding pays best",
  rounding: "the draw gave them to nobody",
  aborted: "the draw was aborted",
};

const FREEZE_CAUSES: Record<Freeze["reason"], string> = {
  deadline: "missed a deadline",
  patience: "was late too often",
  "invalid-answers": "did not give valid answers",
  "bid-limit": "passed the limit on bids",
  host: "was passed over by the host",
  absent: "had saved no bids with the server, and was not bidding live when the bidding closed",
};

const FREEZE_EFFECTS: Record<Freeze["stage"], string> = {
  bidding: "Any bids made until then stand",
  drawing: "The draw went ahead without that seat’s random number",
  settling: "The result rests on what was stated until then",
};

/** `noShow` is from her result. Until there is one, the words hold whether or not she has bid. */
export function explainFreeze(name: string, { reason, stage }: Freeze, noShow = reason === "absent"): string {
  const effect = noShow && stage === "bidding" ? "No bid was ever received from that seat" : FREEZE_EFFECTS[stage];
  return `${name} ${FREEZE_CAUSES[reason]}. ${effect}.`;
}

export function attendanceOf({
  noShow,
  frozen,
  owes,
}: BidderResult): "took part" | "no-show" | "dropout" | "went silent" {
  if (noShow) return "no-show";
  if (frozen.length === 0) return "took part";
  // A result of version 1 does not say whether she had bid by then.
  return owes === undefined ? "went silent" : "dropout";
}

export function markedName({ name, bot }: { name: string; bot?: boolean }): string {
  return bot ? `${name} (bot)` : name;
}

/** For the host alone. */
export function explainAlternative({ winner, takers, unsold }: Alternative): string {
  const lots = (items: string[]): string => listOf(counted(items), Infinity);
  const fates = [
    ...takers.map(({ name, items }) => `${name} would have had ${lots(items)}`),
    ...(unsold.length > 0 ? [`${lots(unsold)} would have stayed unsold`] : []),
  ];
  return `Without ${winner}, ${fates.join("; ")}.`;
}

/** What the result's `welfare` is called. */
export const VALUE_CREATED = "Value created (after taking off reserves)";

export function warnOfReserves(
  { items, currency }: { items: readonly { reserve: number }[]; currency?: string },
  settings: Pick<Settings, "mechanism" | "payment">,
): string | undefined {
  const free = items.filter(({ reserve }) => reserve === 0).length;
  if (free === 0 || !rulesOf(settings).charges) return undefined;
  const price = paymentTermsOf(settings).amounts === "offers" ? "any offer, however small," : money(0, currency);
  return `${count(free, "lot has", "lots have")} no reserve (lowest price). Such a lot goes for ${price} if only one person wants it.`;
}

export function explainReductions(name: string, reducedBids: number): string {
  return `${name} made ${count(reducedBids, "bid")} above what that seat’s earlier answers allow. Such a bid counts only as far as they do allow.`;
}

export function explainComplements(mechanism: Mechanism, names: readonly string[]): string[] {
  if (rulesOf({ mechanism }).efficient || names.length === 0) return [];
  return [
    `${listOf(names, 4)} ${names.length === 1 ? "values" : "value"} some lots more together than apart (the technical term: not subadditive). ` +
      "This mechanism may split such a package, and then promises nothing about the value delivered. The exact mechanism keeps packages whole.",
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
          `With only ${count(k, "slot")} for each lot, the chance of an abort is up to ${percent(abortBound)}. Nobody then gets anything, and honesty is the best play only up to that chance.`,
        ]
      : []),
    ...explainComplements(
      mechanism,
      bidders.filter(({ complements }) => complements).map(({ name }) => name),
    ),
    ...bidders.flatMap(({ name, reducedBids }) => (reducedBids ? [explainReductions(name, reducedBids)] : [])),
    ...bidders.flatMap(({ name, frozen, noShow }) => frozen.map((freeze) => explainFreeze(name, freeze, noShow))),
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
  if (bound !== null && bound < best * (1 - 1e-9))
    return `finding the cheapest award: the best so far is within ${gapPercent(1 - bound / best)} of the least that is possible`;
  return bound && best > 0
    ? `finding who gets what: the best way so far reaches at least ${Math.floor(100 * Math.min(1, best / bound))}% of the most that is possible`
    : "finding prices";
}
