import * as z from "zod";
import { type Decision, decisionSchema } from "./decisions.js";
import { type Offer, takenSchema } from "./offer.js";
import { hashSchema, indexSchema } from "./queries.js";
import { type AuctionResult, bindingSchema, openingSchema, type Receipt } from "./result.js";
import { PAYMENTS } from "./settings.js";

const unitsByLot = z.record(z.string(), z.int().min(1));

const contractSchema = z.object({
  name: z.string(),
  /** Empty for a loser. */
  award: unitsByLot,
  /** The bids of her offer that make it up. */
  bids: takenSchema,
  /** What her offer asks for it. */
  price: z.number(),
});
export type Contract = z.infer<typeof contractSchema>;

const supplierResultSchema = contractSchema.extend({
  /** What she is paid by the payment rule, and that in whole minor units of the currency. */
  payment: z.number(),
  due: z.number(),
  /** She made no offer. */
  noShow: z.literal(true).optional(),
  /** For a winner, if the search stopped early: the least and the most that a finished one could pay for her award. */
  paymentRange: z.tuple([z.number(), z.number()]).optional(),
});
export type SupplierResult = z.infer<typeof supplierResultSchema>;

/** If the search stopped early: no award costs less than `bound`, which is the fraction `gap` below `cost`. */
const earlyStop = { bound: z.number().optional(), gap: z.number().optional() };

/** The best award under some rules. */
export const proposalSchema = z.object({
  /** Null if the rules cannot be met. Nothing is then awarded, and `cause` says why. */
  cost: z.number().nullable(),
  cause: z.string().optional(),
  /** What stands in the way: see `NoAwardError`. */
  lots: z.array(z.string()).optional(),
  rules: z.array(indexSchema).optional(),
  ...earlyStop,
  unbought: unitsByLot,
  bidders: z.array(contractSchema),
});
export type Proposal = z.infer<typeof proposalSchema>;

/** All the offers, which the buyer sees once the tender has closed, and what she has decided since. */
export interface Quotes {
  bidders: { name: string; offer?: Offer; handicap?: number }[];
  decisions: Decision[];
}

export const tenderResultSchema = z.object({
  side: z.literal("buy"),
  mechanism: z.literal("exact"),
  payment: z.enum(PAYMENTS),
  currency: z.string().optional(),
  /** The suppliers' prices, each raised by her handicap, and the ceilings of the units that are not bought. */
  cost: z.number(),
  ...earlyStop,
  unbought: unitsByLot,
  bidders: z.array(supplierResultSchema),
  scenarios: z.array(proposalSchema.extend({ name: z.string() })).optional(),
  decisions: z.array(decisionSchema).optional(),
});
export type TenderResult = z.infer<typeof tenderResultSchema>;

/** What only one supplier is told. The hash of `entry` is part of the solution's. */
export const supplierOutcomeSchema = z.object({
  /** `surplus` is what she is paid above her price. */
  entry: z.object({ salt: hashSchema, surplus: z.number().min(0) }),
  binding: bindingSchema,
});

export const tenderReceiptSchema = z.object({
  format: z.literal("lotwise-receipt"),
  version: z.literal(3),
  side: z.literal("buy"),
  seat: indexSchema,
  payment: z.enum(PAYMENTS),
  gap: z.number().optional(),
  currency: z.string().optional(),
  opening: openingSchema,
  ...supplierOutcomeSchema.shape,
  result: supplierResultSchema,
});
export type TenderReceipt = z.infer<typeof tenderReceiptSchema>;

export type AnyReceipt = Receipt | TenderReceipt;
export type AnyResult = AuctionResult | TenderResult;

/** Tells a tender's result or receipt from a sale's. */
export function isTender<T extends object>(subject: T): subject is Extract<T, { side: "buy" }> {
  return "side" in subject && subject.side === "buy";
}
