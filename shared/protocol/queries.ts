import * as z from "zod";
import { LIMITS } from "../basics/limits.js";

export const indexSchema = z.int().min(0);
export const hashSchema = z.string().regex(/^[0-9a-f]{64}$/, "must be 64 hexadecimal digits");

/** Checks a whole list at once. These lists are most of the traffic, and a check per entry is several times slower. */
function numbersFromZero(type: "number" | "integer"): z.ZodType<number[], number[]> {
  const isOfType = type === "number" ? Number.isFinite : Number.isSafeInteger;
  const fits = (list: unknown): boolean => Array.isArray(list) && list.every((entry) => isOfType(entry) && entry >= 0);
  return z
    .custom<number[]>(fits, `must be a list of ${type}s of 0 or more`)
    .meta({ type: "array", items: { type, minimum: 0 } });
}

export const bundleSchema = numbersFromZero("integer");
export const pricesSchema = numbersFromZero("number");
const valueSchema = z.number().min(0).max(LIMITS.bundleValue);

export const bidSchema = z.strictObject({ items: bundleSchema, value: valueSchema });
export type Bid = z.infer<typeof bidSchema>;

/**
 * [role, item, value, unit?]: in this role, the item adds this much. She holds that any items in different roles are
 * together worth at least the sum. With `unit`, at most one role can take that unit of the item. It binds nobody.
 */
export type Part = [role: number, item: number, value: number, unit?: number];

const isPart = (part: unknown): boolean =>
  Array.isArray(part) &&
  (part.length === 3 || part.length === 4) &&
  part.every((entry, at) => (at === 2 ? Number.isFinite : Number.isSafeInteger)(entry) && entry >= 0);

const sketchSchema = z
  .custom<Part[]>(
    (parts) => Array.isArray(parts) && parts.every(isPart),
    "must be a list of [role, item, value, unit?]",
  )
  .meta({ type: "array", items: { type: "array", minItems: 3, maxItems: 4, items: { type: "number", minimum: 0 } } });

/** What a seat tells the auctioneer about herself before bidding. All of it is optional. */
export const profileSchema = z.strictObject({
  /** The only items that she cares about. Her prices then come in this order. */
  interest: bundleSchema.optional(),
  /** For each item of `interest`, the most units that she will ever bid on. All there are, if absent. */
  units: bundleSchema.optional(),
  /** Groups of single lots of `interest` that she cannot tell apart. */
  alike: z.array(bundleSchema).optional(),
  /** She answers `list` queries. */
  lists: z.boolean().optional(),
  /** Her valuation is visibly not subadditive. */
  complements: z.boolean().optional(),
});
export type Profile = z.infer<typeof profileSchema>;

const tierSchema = z.object({ item: indexSchema, after: z.int().min(1), price: z.number().min(0) });

export const querySchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("demand"),
    prices: pricesSchema,
    tiers: z.array(tierSchema).optional(),
    more: indexSchema.optional(),
  }),
  z.object({ kind: z.literal("list"), prices: pricesSchema, floor: z.number(), limit: indexSchema }),
  z.object({ kind: z.literal("bundles"), bundles: z.array(bundleSchema) }),
  z.object({ kind: z.literal("value"), items: bundleSchema }),
  z.object({ kind: z.literal("nonce"), solutionHash: hashSchema }),
  z.object({ kind: z.literal("gain"), item: indexSchema, won: bundleSchema, pending: bundleSchema }),
]);
export type Query = z.infer<typeof querySchema>;
export type QueryKind = Query["kind"];
export type QueryOf<K extends QueryKind> = Extract<Query, { kind: K }>;

/** Whether it belongs to the bidding, so that its answer holds bids. */
export function asksForBids(query: Query): boolean {
  return "prices" in query || "bundles" in query;
}

/** The answer to each kind of query. Where `null` is allowed, it declines. */
export const answerSchemas = {
  demand: bidSchema.extend({ more: z.array(bidSchema).optional(), sketch: sketchSchema.optional() }),
  bundles: z.strictObject({ bids: z.array(bidSchema), sketch: sketchSchema.optional() }).nullable(),
  list: z.strictObject({ bids: z.array(bidSchema) }).nullable(),
  value: z.strictObject({ value: valueSchema }).nullable(),
  nonce: z
    .strictObject({ nonce: z.string().regex(/^[\w-]{1,64}$/, "must be 1 to 64 letters, digits, - or _") })
    .nullable(),
  gain: z.strictObject({ gain: z.number() }).nullable(),
};
export type AnswerOf<K extends QueryKind> = z.infer<(typeof answerSchemas)[K]>;
export type Answer = AnswerOf<QueryKind>;

/** Her best comes first. Null if it declines, or is not of the bidding. */
export function bidsIn(answer: Answer): Bid[] | null {
  if (answer && "items" in answer) return [answer, ...(answer.more ?? [])];
  return answer && "bids" in answer ? answer.bids : null;
}
