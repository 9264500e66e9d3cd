import { count, listOf, timesName } from "../basics/text.js";
import { money } from "../money/money.js";
import { gapPercent } from "../payments/early-stop.js";
import type { Decision, ToldDecision } from "../protocol/decisions.js";
import type { PaymentName } from "../protocol/settings.js";
import type { Proposal, TenderReceipt } from "../protocol/tender-result.js";

// The words in which the terminal, the pages and the letters explain a tender.

export const TENDER_PAYMENTS: Record<PaymentName, { title: string; does: string }> = {
  bid: { title: "Their own prices (pay as bid)", does: "Each winner is paid her own price." },
  vcg: {
    title: "Their prices plus what they save (VCG)",
    does: "Each winner is paid her price, plus what the tender would cost more without her. Such a payment can tell her a rival's price.",
  },
  core: {
    title: "Their prices plus a limited share of the saving (core)",
    does: "Each winner is paid her price and a part of what she saves the buyer, limited so that no group of suppliers offers a cheaper award. Such a payment can tell her a rival's price.",
  },
};

export function unitsInWords(units: Readonly<Record<string, number>>, most = Infinity): string {
  return listOf(
    Object.entries(units).map(([lot, number]) => timesName(lot, number)),
    most,
  );
}

/** As a supplier is told it. */
export function explainDecision({ kind, item }: ToldDecision): string {
  return {
    accepted: "The search ran out of time, and the buyer accepted the best award that it had found.",
    "rule-dropped": "After seeing the offers, the buyer dropped one of the rules.",
    ceiling: `After seeing the offers, the buyer set a ceiling on ${item}.`,
    scenario: "The buyer chose the rules of the award after comparing the offers, as the terms allowed.",
  }[kind];
}

/** As the buyer is told it. `ruleAt` describes one of the tender's rules. */
export function explainOwnDecision(decision: Decision, ruleAt: (place: number) => string, currency?: string): string {
  if (decision.kind === "rule-dropped") return `The rule "${ruleAt(decision.rule)}" was dropped after the close.`;
  if (decision.kind === "ceiling")
    return `A ceiling of ${money(decision.ceiling, currency)} was set on ${decision.item} after the close.`;
  return decision.kind === "scenario"
    ? `It was awarded under the scenario "${decision.name}", which adds ${count(decision.rules.length, "rule")}.`
    : explainDecision(decision);
}

export function explainOptimality({ gap, bound = 0 }: Pick<Proposal, "gap" | "bound">, currency?: string): string {
  if (gap === undefined) return "No award that meets the rules costs less.";
  return gap > 0
    ? `The search stopped early. No award costs less than ${money(bound, currency)}, so this one is within ${gapPercent(gap)} of the best.`
    : "No award that meets the rules costs less, but the search for the payments stopped early.";
}

/** All that one supplier may be told. Her receipt has it. */
export type OwnAward = Pick<TenderReceipt, "result" | "currency" | "gap" | "payment"> & {
  binding: { decisions?: readonly ToldDecision[] };
};

/** To one supplier. It names no rival and no rival's price. */
export function explainAward({ result, currency, binding, gap, payment }: OwnAward): string[] {
  const { award, price, due, noShow } = result;
  const own =
    result.bids.length === 0
      ? noShow
        ? "No offer of yours was received, so you are awarded nothing."
        : "Your offer was not part of the award."
      : `You are awarded ${unitsInWords(award)}, for ${money(due, currency)}.`;
  const above = result.bids.length > 0 && payment !== "bid";
  return [
    own,
    ...(above ? [`Your own price for that is ${money(price, currency)}. ${TENDER_PAYMENTS[payment].does}`] : []),
    ...(gap ? [`The search stopped early, within ${gapPercent(gap)} of the cheapest award.`] : []),
    ...new Set(binding.decisions?.map(explainDecision)),
  ];
}
