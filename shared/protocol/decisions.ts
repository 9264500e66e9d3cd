import * as z from "zod";
import { amountSchema } from "../basics/validation.js";
import { scenarioSchema } from "./award-rules.js";
import { indexSchema } from "./queries.js";

/** What the host decided after the close. */
export const decisionSchema = z.discriminatedUnion("kind", [
  /** The search ran out of time, and the best found is to stand. */
  z.object({ kind: z.literal("accepted") }),
  /** `rule` is its place in the terms' rules. */
  z.object({ kind: z.literal("rule-dropped"), rule: indexSchema }),
  /** For a lot that had none. */
  z.object({ kind: z.literal("ceiling"), item: z.string(), ceiling: amountSchema }),
  /** After a review, the tender is awarded under these further rules. */
  scenarioSchema.extend({ kind: z.literal("scenario") }),
]);
export type Decision = z.infer<typeof decisionSchema>;

/** A decision as a supplier is told it: rules and ceilings stay the buyer's secret. */
export const toldDecisionSchema = z.object({
  kind: z.enum(["accepted", "rule-dropped", "ceiling", "scenario"]),
  item: z.string().optional(),
});
export type ToldDecision = z.infer<typeof toldDecisionSchema>;

export function asTold(decision: Decision): ToldDecision {
  return "item" in decision ? { kind: decision.kind, item: decision.item } : { kind: decision.kind };
}
