import { invalidInput } from "../basics/errors.js";
import { quote } from "../basics/text.js";
import type { Decision } from "../protocol/decisions.js";
import type { Terms } from "../protocol/transcript.js";
import { checkRules } from "../sides/check-rules.js";

/** The terms by which the award is made, after what the buyer has decided since the close. */
export function amended(terms: Terms, decisions: readonly Decision[] = []): Terms {
  if (decisions.every(({ kind }) => kind === "accepted")) return terms;
  const dropped = new Set(decisions.flatMap((decision) => ("rule" in decision ? [decision.rule] : [])));
  const ceilings = new Map(
    decisions.flatMap((decision) => ("item" in decision ? [[decision.item, decision.ceiling]] : [])),
  );
  return {
    ...terms,
    items: terms.items.map((item) => (ceilings.has(item.name) ? { ...item, ceiling: ceilings.get(item.name) } : item)),
    rules: [
      ...(terms.rules ?? []).filter((_, at) => !dropped.has(at)),
      ...decisions.flatMap((decision) => ("rules" in decision ? decision.rules : [])),
    ],
  };
}

/** For each rule of the amended terms, its place in the terms' own. Those of a scenario come last, and have none. */
export function placesOfRules({ rules = [] }: Terms, decisions: readonly Decision[] = []): number[] {
  return [...rules.keys()].filter((at) => !decisions.some((decision) => "rule" in decision && decision.rule === at));
}

/** Refuses decisions that the terms do not leave to the host. Each is judged after those before it. */
export function checkDecisions(terms: Terms, decisions: readonly Decision[]): void {
  const { side, settings, items, rules = [], seats } = terms;
  decisions.forEach((decision, at) => {
    if (decision.kind === "accepted") return;
    if (side !== "buy" || settings.payment !== "bid")
      throw invalidInput("rules and ceilings can be changed after the close only in a tender under pay as bid");
    const earlier = decisions.slice(0, at);
    if (decision.kind === "scenario") {
      if (!settings.review || earlier.some(({ kind }) => kind === "scenario"))
        throw invalidInput("a scenario can be picked only once, and only in a tender with review");
      checkRules(decision.rules, { items, bidders: seats }, ["rules"]);
    } else if (decision.kind === "rule-dropped") {
      if (!rules[decision.rule] || earlier.some((other) => "rule" in other && other.rule === decision.rule))
        throw invalidInput("there is no such rule to drop");
    } else if (
      !amended(terms, earlier).items.some(({ name, ceiling }) => name === decision.item && ceiling === undefined)
    )
      throw invalidInput(`there is no lot ${quote(decision.item)} without a ceiling`);
  });
}
