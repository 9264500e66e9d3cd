import * as z from "zod";
import { toldDecisionSchema } from "./decisions.js";
import { takenSchema } from "./offer.js";
import { bidSchema, bundleSchema, hashSchema, indexSchema } from "./queries.js";
import { CHARGES, mechanismSchema, PAYMENTS, ROUNDINGS } from "./settings.js";

export const freezeSchema = z.object({
  stage: z.enum(["bidding", "drawing", "settling"]),
  /** `absent` occurs only with a closing time, and so never reaches a client of protocol 1. */
  reason: z.enum(["deadline", "patience", "invalid-answers", "bid-limit", "host", "absent"]),
});
export type Freeze = z.infer<typeof freezeSchema>;
export type Stage = Freeze["stage"];

const bidderResultSchema = z.object({
  name: z.string(),
  /** V: the expected value of her bundles in the optimum. */
  share: z.number(),
  /** P: what she pays on average. */
  vcgPayment: z.number(),
  /** Under pay as bid: the search for `vcgPayment` was not finished, so that figure may be too low. */
  vcgEstimate: z.literal(true).optional(),
  /** A lot is named once for each unit. */
  items: z.array(z.string()),
  /** What her items are worth by her own account; null if she was asked and did not say. */
  value: z.number().nullable(),
  payment: z.number(),
  /** The payment in whole minor units of the currency, or with none, free of rounding noise. Absent in version 1. */
  owes: z.number().optional(),
  /** c: the amount on which she pays in a settled lottery. Absent in a draw by the rules of version 1. */
  claim: z.number().optional(),
  /** How many of her bids counted for less than she stated, if any did. */
  reducedBids: z.int().optional(),
  /** The stages in which the auction went on without her. */
  frozen: z.array(freezeSchema),
  complements: z.boolean(),
  /** The server played this seat for nobody. This field and the rest are absent in version 1. */
  bot: z.literal(true).optional(),
  /** The bidding went on without her before any answer of hers had come. */
  noShow: z.literal(true).optional(),
  /** Why she has no part in the optimum, if she has none. */
  lost: z.enum(["outbid", "under-reserve", "no-bids"]).optional(),
  /** For a winner of the best allocation under VCG: two amounts that add up to `owes`. */
  split: z.object({ reserves: z.number(), others: z.number() }).optional(),
  /** For a winner, if the search stopped early: the least and the most that a finished one could charge for her lots. */
  paymentRange: z.tuple([z.number(), z.number()]).optional(),
});
export type BidderResult = z.infer<typeof bidderResultSchema>;

export const unsoldSchema = z.object({
  item: z.string(),
  reason: z.enum(["no-bid", "not-needed", "not-drawn", "empty-slot", "rounding", "aborted"]),
});
export type UnsoldReason = z.infer<typeof unsoldSchema>["reason"];

/** Where a winner's lots would have gone without her. A lot is named once for each unit. */
const alternativeSchema = z.object({
  winner: z.string(),
  takers: z.array(z.object({ name: z.string(), items: z.array(z.string()) })),
  unsold: z.array(z.string()),
});
export type Alternative = z.infer<typeof alternativeSchema>;

export const resultSchema = z.object({
  mechanism: mechanismSchema,
  rounding: z.enum(ROUNDINGS).optional(),
  /** The payment rule, unless it is VCG. */
  payment: z.enum(PAYMENTS).optional(),
  currency: z.string().optional(),
  k: z.int(),
  abortBound: z.number(),
  aborted: z.boolean(),
  /** W: the optimum that the mechanism found, net of reserves. */
  objective: z.number(),
  /** If any search stopped early: no allocation is worth more than `bound`, and `objective` is this fraction below it. */
  bound: z.number().optional(),
  gap: z.number().optional(),
  /** The value of what was handed out, net of reserves. */
  welfare: z.number(),
  revenue: z.number(),
  rounds: z.int(),
  queries: z.int(),
  bidders: z.array(bidderResultSchema),
  /** One entry for each unit. */
  unsold: z.array(unsoldSchema),
  /** It tells of rivals' bids, so it stands apart from `bidders`, whose entries go into receipts. */
  alternatives: z.array(alternativeSchema).optional(),
  /** Under VCG: bids of losers that fit together, if they come to more than the revenue. */
  losersOffered: z.object({ amount: z.number(), names: z.array(z.string()) }).optional(),
});
export type AuctionResult = z.infer<typeof resultSchema>;

/** One bidder's part of the fixed solution. Its hash is part of the solution's. */
const entrySchema = z.object({
  salt: hashSchema,
  bundles: z.array(bidSchema.extend({ probability: z.number() })),
  /** P: what her presence costs the other bidders and the seller. */
  vcgPayment: z.number(),
  /** What she pays in its place, under another rule. */
  payment: z.number().optional(),
});
export type Entry = z.infer<typeof entrySchema>;

/** One item of a tentative bundle: her place among its claimants, the gain that she stated, and how it fell. */
const revealSchema = z.object({
  item: indexSchema,
  /** Which unit of the lot her claim was dealt to, if it has several. */
  unit: indexSchema.optional(),
  rank: indexSchema,
  gain: z.number(),
  won: z.boolean(),
});
export type Reveal = z.infer<typeof revealSchema>;

/** What is published to all once an auction has finished. */
export const openingSchema = z.object({
  commitment: hashSchema,
  secret: hashSchema,
  /** Covers the terms, every query and answer of the bidding, and every economy's solution. */
  recordHash: hashSchema,
  entryHashes: z.array(hashSchema),
  solutionHash: hashSchema,
  nonces: z.array(z.string()),
  drawSeed: hashSchema,
});

export type Opening = z.infer<typeof openingSchema>;

/** What the salt of her entry is made from, so that the solution's hash covers it. docs/trust.md gives the digests. */
export const bindingSchema = z.object({
  blind: hashSchema,
  /** The digests of the announced terms, of each of her recorded replies, and of the bids that she lodged. */
  terms: hashSchema,
  replies: z.array(z.string()),
  lodged: hashSchema.optional(),
  handicap: z.number().optional(),
  /** The search stopped early. */
  stopped: z.literal(true).optional(),
  decisions: z.array(toldDecisionSchema).optional(),
});
export type Binding = z.infer<typeof bindingSchema>;

/** What only one bidder is told. */
export const seatOutcomeSchema = z.object({
  entry: entrySchema,
  reveals: z.array(revealSchema),
  won: bundleSchema,
  /** Which of her lodged `or` bids make it up. */
  bids: takenSchema.optional(),
  /** From transcript version 3 on. */
  binding: bindingSchema.optional(),
});

export const receiptSchema = z.object({
  format: z.literal("lotwise-receipt"),
  /** The protocol that the auction needed. */
  version: z.literal([1, 2, 3]),
  seat: indexSchema,
  mechanism: mechanismSchema,
  charge: z.enum(CHARGES),
  /** As in the result. */
  payment: z.enum(PAYMENTS).optional(),
  gap: z.number().optional(),
  currency: z.string().optional(),
  k: z.int().min(1),
  aborted: z.boolean(),
  opening: openingSchema,
  ...seatOutcomeSchema.shape,
  result: bidderResultSchema,
});
export type Receipt = z.infer<typeof receiptSchema>;
