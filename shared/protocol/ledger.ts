import * as z from "zod";
import { LIMITS } from "../basics/limits.js";
import { amountSchema, nameSchema } from "../basics/validation.js";
import { unitsSchema } from "./fields.js";
import { descriptionSchema } from "./market.js";

const ofBuyer = <K extends string, S extends z.ZodRawShape>(kind: K, shape: S) =>
  z.strictObject({ kind: z.literal(kind), name: nameSchema, ...shape });

/** What the treasurer notes beside a finished sale's result. */
export const postingSchema = z.discriminatedUnion("kind", [
  /** All that she has paid so far, so that saying it twice does no harm. */
  ofBuyer("paid", { amount: z.number().min(0, "cannot be negative").max(LIMITS.bundleValue) }),
  ofBuyer("collected", { collected: z.boolean() }),
  /** A win is voided whole, since its bill is for all her lots together. */
  ofBuyer("voided", { voided: z.boolean(), note: descriptionSchema.optional() }),
  /** `price` is for all the units. The buyer need not have a seat. */
  ofBuyer("sold", { item: nameSchema, units: unitsSchema(LIMITS.units, "a sale").default(1), price: amountSchema }),
  /** `sale` is the place of that sale in the ledger. */
  ofBuyer("sale-undone", { sale: z.int().min(0) }),
]);
export type Posting = z.infer<typeof postingSchema>;

export const ledgerSchema = z.array(z.object({ at: z.string(), posting: postingSchema }));
export type Ledger = z.infer<typeof ledgerSchema>;

/** One buyer's part of the result, with the ledger's postings. */
export const accountSchema = z.object({
  name: z.string(),
  bot: z.literal(true).optional(),
  /** For her payment. */
  reference: z.string(),
  /** As audited. A lot is named once for each unit. */
  won: z.array(z.string()),
  owes: z.number(),
  voided: z.boolean(),
  /** By hand. */
  bought: z.array(z.object({ sale: z.int(), item: z.string(), units: z.int(), price: z.number() })),
  /** Her bill as it stands, and what is left of it. That is negative if she has money to get back. */
  due: z.number(),
  paid: z.number(),
  outstanding: z.number(),
  collected: z.boolean(),
});
export type Account = z.infer<typeof accountSchema>;

export interface Leftover {
  item: string;
  units: number;
  /** Highest first. `amount` is her bid on one unit alone, if the server holds one. */
  bidders: { name: string; amount: number | null }[];
}
