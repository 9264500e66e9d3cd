import { count, listOf } from "../basics/text.js";
import { money } from "../money/money.js";
import type { AwardRule, AwardTerms } from "../protocol/award-rules.js";
import { type ItemSource, quantityOf } from "../protocol/market.js";

interface Context extends Pick<AwardTerms, "side"> {
  currency?: string;
  /** If each has one unit, the sentence counts lots. */
  items?: readonly ItemSource[];
}

function bounded({ least, most }: AwardRule, shown: (bound: number) => string): string {
  if (most === undefined) return `at least ${shown(least ?? 0)}`;
  if (!least) return `at most ${shown(most)}`;
  return least === most ? `exactly ${shown(most)}` : `from ${least.toLocaleString("en")} to ${shown(most)}`;
}

/** What a rule says, in a plain sentence with no full stop. */
export function ruleInWords(rule: AwardRule, { side, currency, items: all }: Context): string {
  const unit = all?.every((item) => quantityOf(item) === 1) ? "lot" : "unit";
  const { items, bidders, per } = rule;
  const noun = side === "buy" ? "supplier" : "winner";
  const [lots, seats] = [items, bidders].map((names) => names && listOf(names, 6));
  const where = per === "lot" ? `each ${lots && items?.length !== 1 ? `of ${lots}` : "lot"}` : lots;
  const scope = per === "lot" && items?.length === 1 ? lots : where;
  if (rule.count === "winners")
    return [bounded(rule, (bound) => count(bound, noun)), seats && `among ${seats}`, scope && `for ${scope}`]
      .filter(Boolean)
      .join(" ");
  const several = bidders?.length !== 1;
  const each = seats ? (several ? `each of ${seats}` : seats) : `each ${noun}`;
  const who = per === "bidder" ? each : seats ? (several ? `${seats} together` : seats) : `all ${noun}s together`;
  const plural = per !== "bidder" && several;
  if (rule.count === "spend")
    return `${who} ${plural ? "are" : "is"} paid ${bounded(rule, (bound) => money(bound, currency))}`;
  const orNone = per === "bidder" && rule.least ? ", or none" : "";
  return `${who} ${plural ? "get" : "gets"} ${bounded(rule, (bound) => count(bound, unit))}${scope ? ` of ${scope}` : ""}${orNone}`;
}

/** Its name, if it has one. */
export function describeRule(rule: AwardRule, context: Context): string {
  return rule.name ?? ruleInWords(rule, context);
}
