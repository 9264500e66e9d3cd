import type { Decision } from "../protocol/decisions.js";
import type { Terms } from "../protocol/transcript.js";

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
