import * as z from "zod";
import { LIMITS } from "../basics/limits.js";
import { amountSchema, nameSchema } from "../basics/validation.js";
import { packageSchema, unitsSchema } from "./fields.js";

const units = unitsSchema(LIMITS.tenderUnits, "a lot");

const offerBidSchema = z.strictObject({
  items: packageSchema(units),
  /** For each time that the package is taken. */
  price: amountSchema,
  /** It is taken not at all, or from `least` to `most` times. Both are 1 if absent. */
  least: units.optional(),
  most: units.optional(),
  /** Charged once if it is taken. */
  fixed: amountSchema.optional(),
  /** At most one bid of a group is taken. */
  group: nameSchema.optional(),
});
export type OfferBid = z.infer<typeof offerBidSchema>;

/** What a supplier asks. docs/tenders.md defines it. */
export const offerSchema = z.strictObject({
  bids: z.array(offerBidSchema).max(LIMITS.sealedBids, `an offer can have at most ${LIMITS.sealedBids} bids`),
  /** Charged once if she wins anything. */
  fixed: amountSchema.optional(),
  mostUnits: z.int().min(0, "cannot be negative").optional(),
  /** From so many units on, so much comes off her whole price. The best that she reaches counts. */
  discounts: z
    .array(z.strictObject({ from: z.int().min(1), percent: z.number().min(0).lt(100, "must be below 100") }))
    .max(LIMITS.discounts, `an offer can have at most ${LIMITS.discounts} discounts`)
    .optional(),
});
export type Offer = z.infer<typeof offerSchema>;

/** Bids by their place in her offer or valuation, each with how many times it is taken. */
export const takenSchema = z.array(z.tuple([z.int().min(0), z.int().min(1)]));
export type Taken = z.infer<typeof takenSchema>;

/** Per cent: how much dearer her price counts. */
export const handicapSchema = z.number().gt(-100, "must be above -100").max(10_000);
