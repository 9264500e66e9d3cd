import * as z from "zod";
import { LIMITS } from "../limits.js";
import { amountSchema, nameSchema } from "../validation.js";

const amounts = z.record(nameSchema, amountSchema);
const names = z.array(nameSchema);
const typed = <T extends string, S extends z.ZodRawShape>(type: T, shape: S) =>
  z.strictObject({ type: z.literal(type), ...shape });

const simpleValuations = [
  typed("additive", { values: amounts }),
  typed("unit-demand", { values: amounts }),
  typed("ranked", {
    values: amounts,
    weights: z
      .array(amountSchema)
      .max(LIMITS.items)
      .refine((weights) => weights.every((weight, rank) => rank === 0 || weight <= weights[rank - 1]), {
        message: "each weight must be at most the one before it",
      }),
  }),
  typed("budget-additive", { values: amounts, budget: amountSchema }),
  typed("coverage", { weights: amounts, covers: z.record(nameSchema, names) }),
  typed("xos", { clauses: z.array(amounts) }),
  typed("set-cover", { sets: z.array(names), unit: amountSchema }),
  typed("xor", { bids: z.array(z.strictObject({ items: names, value: amountSchema })) }),
] as const;

/** A valuation as it is written in a file. docs/files.md defines each type. */
export type ValuationSpec = z.infer<(typeof simpleValuations)[number]> | { type: "sum"; parts: ValuationSpec[] };

export const valuationSchema: z.ZodType<ValuationSpec, ValuationSpec> = z.discriminatedUnion("type", [
  ...simpleValuations,
  typed("sum", { parts: z.array(z.lazy(() => valuationSchema)) }),
]);

export const itemSchema = z.strictObject({ name: nameSchema, reserve: amountSchema.default(0) });
export type Item = z.infer<typeof itemSchema>;

export const bidderSchema = z.strictObject({ name: nameSchema, valuation: valuationSchema.optional() });

export const auctionFileSchema = z.strictObject({
  name: nameSchema.optional(),
  items: z
    .array(z.union([nameSchema, itemSchema]))
    .min(1, "an auction needs at least one item")
    .max(LIMITS.items, `an auction can have at most ${LIMITS.items} items`),
  bidders: z.array(bidderSchema).max(LIMITS.bidders, `an auction can have at most ${LIMITS.bidders} bidders`),
});

/** The JSON auction file. */
export type AuctionFile = z.input<typeof auctionFileSchema>;

/** An auction file that has been checked, with every item in its long form. */
export interface Market {
  name?: string;
  items: Item[];
  bidders: z.infer<typeof bidderSchema>[];
}
