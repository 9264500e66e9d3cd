import * as z from "zod";
import { LIMITS } from "../basics/limits.js";
import { nameSchema } from "../basics/validation.js";

const bound = z.number().min(0, "cannot be negative").max(LIMITS.bundleValue).optional();

/** A side constraint of the organiser's. docs/tenders.md defines it. */
export const awardRuleSchema = z.strictObject({
  name: nameSchema.optional(),
  count: z.enum(["winners", "units", "spend"]),
  least: bound,
  most: bound,
  /** Only these count. All do, if absent. */
  items: z.array(nameSchema).max(LIMITS.items).optional(),
  bidders: z.array(nameSchema).max(LIMITS.bidders).optional(),
  /** It holds for each of the lots, or for each bidder who gets any of them. For the total, if absent. */
  per: z.enum(["lot", "bidder"]).optional(),
});
export type AwardRule = z.infer<typeof awardRuleSchema>;

export const awardRulesSchema = z
  .array(awardRuleSchema)
  .max(LIMITS.rules, `there can be at most ${LIMITS.rules} rules`);

/** Its rules are added to the tender's. */
export const scenarioSchema = z.strictObject({ name: nameSchema, rules: awardRulesSchema });
export type Scenario = z.infer<typeof scenarioSchema>;

/** What an auction file, the terms and an announcement say of the award, beside the lots. */
export const awardTermsShape = {
  /** `buy` makes it a tender. */
  side: z.enum(["sell", "buy"]).optional(),
  /** More of a lot may be awarded than is needed. */
  overbuy: z.boolean().optional(),
  rules: awardRulesSchema.optional(),
  scenarios: z
    .array(scenarioSchema)
    .max(LIMITS.scenarios, `a tender can have at most ${LIMITS.scenarios} scenarios`)
    .optional(),
};
export type AwardTerms = z.infer<z.ZodObject<typeof awardTermsShape>>;

/** Just these fields, and only those that are given. */
export function awardTermsOf({ side, overbuy, rules, scenarios }: AwardTerms): AwardTerms {
  return {
    ...(side && { side }),
    ...(overbuy && { overbuy }),
    ...(rules && { rules }),
    ...(scenarios && { scenarios }),
  };
}
