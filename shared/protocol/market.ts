import * as z from "zod";
import { LIMITS } from "../basics/limits.js";
import { count, UNPRINTABLE } from "../basics/text.js";
import { amountSchema, nameSchema } from "../basics/validation.js";
import { sum } from "../bundles/bundles.js";
import { isCurrency } from "../money/currencies.js";
import { type AwardTerms, awardTermsShape } from "./award-rules.js";
import { expecting, packageSchema, unitsSchema } from "./fields.js";
import { handicapSchema, offerSchema } from "./offer.js";

const amounts = z.record(nameSchema, amountSchema);
const names = z.array(nameSchema);
const neverRises = (list: readonly number[]): boolean => list.every((entry, at) => at === 0 || entry <= list[at - 1]);

/** For each lot, the value of its first unit, or of its first, second, … unit. */
const unitValues = z.record(
  nameSchema,
  z.union(
    [amountSchema, z.array(amountSchema).refine(neverRises, "each unit's value must be at most the one before it")],
    expecting("a number", "a list of numbers"),
  ),
);
const bid = { items: packageSchema(unitsSchema(LIMITS.units, "an auction")), value: amountSchema };
const typed = <T extends string, S extends z.ZodRawShape>(type: T, shape: S) =>
  z.strictObject({ type: z.literal(type), ...shape });

const simpleValuations = [
  typed("additive", { values: unitValues }),
  typed("unit-demand", { values: unitValues }),
  typed("ranked", {
    values: unitValues,
    weights: z
      .array(amountSchema)
      .max(LIMITS.items)
      .refine(neverRises, "each weight must be at most the one before it"),
  }),
  typed("budget-additive", { values: unitValues, budget: amountSchema }),
  typed("coverage", { weights: amounts, covers: z.record(nameSchema, names) }),
  typed("xos", { clauses: z.array(unitValues) }),
  typed("set-cover", { sets: z.array(names), unit: amountSchema }),
  typed("xor", { bids: z.array(z.strictObject(bid)) }),
  typed("or", {
    bids: z.array(z.strictObject({ ...bid, group: nameSchema.optional() })),
    budget: amountSchema.optional(),
    mostUnits: z.int().min(0, "cannot be negative").optional(),
  }),
  typed("gsvm", { baseValues: amounts, mostUnits: z.int().min(1).optional() }),
  typed("lsvm", { baseValues: amounts, rows: z.array(names), a: amountSchema.max(10_000), b: amountSchema }),
] as const;

/** A valuation as it is written in a file. docs/files.md defines each type. */
export type ValuationSpec = z.infer<(typeof simpleValuations)[number]> | { type: "sum"; parts: ValuationSpec[] };

export const valuationSchema: z.ZodType<ValuationSpec, ValuationSpec> = z.discriminatedUnion("type", [
  ...simpleValuations,
  typed("sum", { parts: z.array(z.lazy(() => valuationSchema)) }),
]);

export const descriptionSchema = z
  .string()
  .max(LIMITS.descriptionLength, `a description can have at most ${count(LIMITS.descriptionLength, "character")}`)
  .refine((text) => !UNPRINTABLE.test(text.replace(/\r?\n|\t/g, "")), "a description cannot hold control characters");

export const lotNumberSchema = nameSchema.refine(
  (number) => number.length <= LIMITS.lotNumberLength,
  `a lot's number can have at most ${LIMITS.lotNumberLength} characters`,
);

export const itemSchema = z.strictObject({
  name: nameSchema,
  reserve: amountSchema.default(0),
  quantity: unitsSchema(LIMITS.tenderUnits, "a lot").optional(),
  /** In a tender, what it costs the buyer to do without a unit. With none, the lot must be bought in full. */
  ceiling: amountSchema.optional(),
  description: descriptionSchema.optional(),
  category: nameSchema.optional(),
  /** As the catalogue prints it. With none, a lot goes by its place in the list. */
  number: lotNumberSchema.optional(),
});
export type Item = z.infer<typeof itemSchema>;

/** An item, in a file's short form or its long one. */
export type ItemSource = string | { name: string; quantity?: number };

export function nameOf(item: ItemSource): string {
  return typeof item === "string" ? item : item.name;
}

export function quantityOf(item: ItemSource): number {
  return typeof item === "string" ? 1 : (item.quantity ?? 1);
}

export function numberOf({ number }: Pick<Item, "number">, place: number): string {
  return number ?? String(place + 1);
}

export function unitCount(items: readonly ItemSource[]): number {
  return sum(items.map(quantityOf));
}

const NOT_A_CURRENCY = 'must be an ISO 4217 code in capitals, such as "EUR" or "USD"';

/** Only the form: runtimes differ on which codes they know, and a message must not fail for that. */
export const currencySchema = z.string().regex(/^[A-Z]{3}$/, NOT_A_CURRENCY);

/** Only the form. It leaves out all that could end an address in a header. */
export const emailSchema = z
  .string()
  .trim()
  .max(254)
  .regex(/^[^\s\p{C}@<>(),;:"\\[\]]+@[^\s\p{C}@<>(),;:"\\[\]]+$/u, "must be an address such as name@example.org");

export const bidderSchema = z.strictObject({
  name: nameSchema,
  email: emailSchema.optional(),
  valuation: valuationSchema.optional(),
  offer: offerSchema.optional(),
  handicap: handicapSchema.optional(),
});

export const auctionFileSchema = z.strictObject({
  name: nameSchema.optional(),
  description: descriptionSchema.optional(),
  currency: currencySchema.refine(isCurrency, NOT_A_CURRENCY).optional(),
  items: z
    .array(z.union([nameSchema, itemSchema]))
    .min(1, "an auction needs at least one item")
    .max(LIMITS.items, `an auction can have at most ${LIMITS.items} items`),
  ...awardTermsShape,
  bidders: z.array(bidderSchema).max(LIMITS.bidders, `an auction can have at most ${LIMITS.bidders} bidders`),
});

/** The JSON auction file. */
export type AuctionFile = z.input<typeof auctionFileSchema>;

/** An auction file that has been checked, with every item in its long form. */
export interface Market extends AwardTerms {
  name?: string;
  description?: string;
  currency?: string;
  items: Item[];
  bidders: z.infer<typeof bidderSchema>[];
}
