import * as z from "zod";
import { LIMITS } from "../basics/limits.js";
import { awardTermsShape } from "./award-rules.js";
import { decisionSchema } from "./decisions.js";
import { lodgingSchema } from "./lodging.js";
import { currencySchema, itemSchema, valuationSchema } from "./market.js";
import { handicapSchema, offerSchema, takenSchema } from "./offer.js";
import {
  type Answer,
  bundleSchema,
  hashSchema,
  indexSchema,
  pricesSchema,
  profileSchema,
  querySchema,
} from "./queries.js";
import { freezeSchema, openingSchema, resultSchema, seatOutcomeSchema } from "./result.js";
import { settingsSchema } from "./settings.js";
import { supplierOutcomeSchema, tenderResultSchema } from "./tender-result.js";
import { VERSIONS } from "./versions.js";

const seatSchema = profileSchema.extend({
  name: z.string(),
  bot: z.literal(true).optional(),
  /** A seat with either of these is sealed: the winners are determined from it, and she need not be asked. */
  valuation: valuationSchema.optional(),
  offer: offerSchema.optional(),
  handicap: handicapSchema.optional(),
  lodgings: z.array(lodgingSchema).optional(),
  /** Her client speaks only this older protocol, whose check of a receipt expects her bill rounded to the nearest. */
  protocol: z.literal([1, 2]).optional(),
});
export type SeatTerms = z.infer<typeof seatSchema>;

/** Everything that is fixed before the first query. */
const termsSchema = z.object({
  name: z.string(),
  currency: currencySchema.optional(),
  items: z.array(itemSchema).max(LIMITS.items),
  seats: z.array(seatSchema).max(LIMITS.bidders),
  ...awardTermsShape,
  settings: settingsSchema,
  k: z.int().min(1),
  /** See merged.ts. */
  merged: z.array(bundleSchema).optional(),
  /** Before chance breaks a tie, as many units are sold as can be: a sealed bid of just the reserve then wins. */
  sellsAtReserve: z.literal(true).optional(),
  /** A tender's commitment to what the suppliers were not told: see `hiddenTermsHash`. */
  hidden: hashSchema.optional(),
  /** From 2 on, the buyer had seen the offers of an earlier round. */
  round: z.int().min(2).optional(),
});
export type Terms = z.infer<typeof termsSchema>;

const replySchema = z.object({
  seat: indexSchema,
  queries: z.array(querySchema),
  // Only its query says what form an answer must have, so `checkAnswers` checks these.
  answers: z.array(z.custom<Answer>()),
});
export type Reply = z.infer<typeof replySchema>;

const roundSchema = z.object({
  /** Names a round that comes after the bidding, so that it is never held twice. */
  step: z.string().optional(),
  /** The (bidder, price vector) pairs asked, answered or not. */
  queries: indexSchema,
  /** In seat order. */
  replies: z.array(replySchema),
});
export type Round = z.infer<typeof roundSchema>;

const recordSchema = z.object({
  rounds: z.array(roundSchema),
  freezes: z.array(freezeSchema.extend({ seat: indexSchema })),
  decisions: z.array(decisionSchema).optional(),
});
/** All that bidders were asked and said, and that the host decided. */
export type BiddingRecord = z.infer<typeof recordSchema>;

/** A decision of the exact search: so many units of the item are set aside for this seat, or she gets fewer. */
const branchingSchema = z.object({ seat: indexSchema, item: indexSchema, units: z.int().min(1), held: z.boolean() });
export type Branching = z.infer<typeof branchingSchema>;

/** One end of the exact search's tree, with prices that show that it holds nothing better. */
const branchSchema = z.object({ rules: z.array(branchingSchema), prices: pricesSchema });
export type Branch = z.infer<typeof branchSchema>;

const allocationSchema = z.array(
  z.object({
    seat: indexSchema,
    items: bundleSchema,
    probability: z.number().positive(),
    bids: takenSchema.optional(),
  }),
);

const economySchema = z.object({
  /** The seat that is left out, if one is. */
  without: indexSchema.nullable(),
  /** By seat, what is taken off each of her bids. The economy's value counts these amounts back in. */
  discounts: z.array(z.number().min(0)).optional(),
  allocation: allocationSchema,
  /** The certificate: item prices above the reserves. Empty where every seat has a block, and none was asked. */
  prices: pricesSchema,
  branches: z.array(branchSchema).optional(),
  /** If the search stopped early, what it proved that no allocation passes. */
  bound: z.number().optional(),
  /** It only shows what its bidders could do by themselves, and is not claimed to be the best. */
  witness: z.literal(true).optional(),
  /** It is only the best found in the short time of a comparison, and no payment rests on it. */
  estimate: z.literal(true).optional(),
  /** It is of the tender's scenario at this place. With `unmet`, no award meets that scenario, for this cause. */
  scenario: indexSchema.optional(),
  unmet: z.string().optional(),
});
export type Economy = z.infer<typeof economySchema>;
export type Allocation = Economy["allocation"];

/** A bid that was higher than her earlier answers allow. */
const reductionSchema = z.object({ seat: indexSchema, items: bundleSchema, stated: z.number(), counted: z.number() });
export type Reduction = z.infer<typeof reductionSchema>;

const conclusionSchema = z.object({
  /** Absent in version 1. */
  reductions: z.array(reductionSchema).optional(),
  opening: openingSchema,
  outcomes: z.array(seatOutcomeSchema),
  result: resultSchema,
});
export type Conclusion = z.infer<typeof conclusionSchema>;

const tenderConclusionSchema = z.object({
  opening: openingSchema,
  outcomes: z.array(supplierOutcomeSchema),
  result: tenderResultSchema,
});
export type TenderConclusion = z.infer<typeof tenderConclusionSchema>;
export type AnyConclusion = Conclusion | TenderConclusion;

const proceedingsSchema = z.object({
  format: z.literal("lotwise-transcript"),
  version: z.literal(VERSIONS),
  terms: termsSchema,
  ...recordSchema.shape,
  /** The main economy comes first. */
  economies: z.array(economySchema).min(1),
  /** Salts the hashes that bidders see, so that they cannot guess what lies behind them. */
  saltKey: hashSchema,
});

export const transcriptSchema = proceedingsSchema.extend(conclusionSchema.shape);
export type Transcript = z.infer<typeof transcriptSchema>;

export const tenderTranscriptSchema = proceedingsSchema.extend(tenderConclusionSchema.shape);
export type TenderTranscript = z.infer<typeof tenderTranscriptSchema>;
export type AnyTranscript = Transcript | TenderTranscript;
