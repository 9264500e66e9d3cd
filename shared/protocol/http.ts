import * as z from "zod";
import { LIMITS } from "../basics/limits.js";
import { nameSchema, validate } from "../basics/validation.js";
import { withDefaults } from "../sides/registry.js";
import type { Described } from "../sides/side.js";
import { awardRulesSchema } from "./award-rules.js";
import { HAND_SENT, secretSchema } from "./mail.js";
import { auctionFileSchema, bidderSchema, descriptionSchema, emailSchema, itemSchema } from "./market.js";
import { organiserSchema } from "./organiser.js";
import { withPurpose } from "./purposes.js";
import { mechanismSchema, momentSchema, type Settings, secondsSchema, settingsSchema } from "./settings.js";

/** The kinds of values that can be dealt to people, or given to a bot that fills a seat. */
const DEAL_TYPES = ["additive", "unit-demand", "ranked", "budget-additive", "xor"] as const;
export type DealType = (typeof DEAL_TYPES)[number];

export const API_PATH = "/api/v1";

/** Settings as they were asked for, with those of their purpose and of the market. */
export function settingsFor(market: Described, requested: unknown): Settings {
  return validate(z.object({ settings: settingsSchema }), {
    settings: withDefaults(market, withPurpose(requested) as object),
  }).settings;
}

const requestedSettings = z.preprocess(withPurpose, settingsSchema);

export const createRequestSchema = z.strictObject({
  auction: auctionFileSchema,
  settings: requestedSettings.prefault({}),
  /** Bidders with a valuation become people who are dealt it, and not bots. */
  dealValues: z.boolean().default(false),
  organiser: organiserSchema.optional(),
});

export const PAGE_SIZE = { usual: 100, most: 1000 } as const;
const pageSizeRule = `must be a whole number from 1 to ${PAGE_SIZE.most}`;
/** The query of the list. With neither field, the list is whole. */
export const listRequestSchema = z.object({
  limit: z
    .string()
    .refine((text) => /^[1-9]\d*$/.test(text) && Number(text) <= PAGE_SIZE.most, pageSizeRule)
    .transform(Number)
    .optional(),
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, "must be the `next` of an earlier page")
    .transform(Number)
    .optional(),
});

export const rerunRequestSchema = z.strictObject({ settings: requestedSettings });
export const roundRequestSchema = z.strictObject({ closesAt: momentSchema.optional() });
/** `without` are places in the tender's own rules. */
export const proposalRequestSchema = z.strictObject({
  rules: awardRulesSchema.default([]),
  without: z.array(z.int().min(0)).max(LIMITS.rules).default([]),
});
export type ProposalRequest = z.infer<typeof proposalRequestSchema>;
export const joinRequestSchema = z.strictObject({
  name: nameSchema,
  email: emailSchema.optional(),
  secret: secretSchema.optional(),
  /** If she seems to have a seat already, take none and answer `{alike: true}`. */
  unlessAlike: z.boolean().optional(),
});
export type JoinRequest = z.infer<typeof joinRequestSchema>;
export const againRequestSchema = z.strictObject({ mechanism: mechanismSchema });
export const shownRequestSchema = z.strictObject({ shown: z.boolean() });
export const seatRequestSchema = bidderSchema;
export const botsRequestSchema = z.strictObject({ count: z.int().min(1).max(LIMITS.bidders) });
export const dealRequestSchema = z.strictObject({
  type: z.enum(DEAL_TYPES),
  /** Leaves alone those who are ready or have lodged. */
  keepReady: z.boolean().default(false),
});
export const closingRequestSchema = z.strictObject({ closesAt: momentSchema });
export const codeRequestSchema = z.strictObject({ code: z.string().max(40) });
export const linksRequestSchema = z.strictObject({
  origin: z
    .string()
    .max(300)
    .regex(/^https?:\/\/[^/\s?#]+$/, "must look like https://HOST or http://HOST:PORT")
    .optional(),
});

export const lettersRequestSchema = linksRequestSchema.extend({ kind: z.enum(HAND_SENT) });

/** What is absent stays as it is, and null removes it. */
export const editRequestSchema = z.strictObject({
  /** The revision that was edited. If another edit has come between, this one is refused. */
  revision: z.int().optional(),
  description: descriptionSchema.nullish(),
  currency: auctionFileSchema.shape.currency.nullable(),
  /** Agrees that bids already made keep their amounts in another currency. */
  sameAmounts: z.boolean().optional(),
  /** The whole new list. `was` is a lot's name until now, if that differs, or null for a new lot with an old name. */
  items: z
    .array(itemSchema.extend({ was: nameSchema.nullish() }))
    .max(LIMITS.items, `an auction can have at most ${LIMITS.items} items`)
    .optional(),
});
export type EditRequest = z.infer<typeof editRequestSchema>;
export const extendRequestSchema = z.strictObject({ seconds: secondsSchema });

export const SHARED_ROLES = ["host", "join", "screen"] as const;
export type SharedRole = (typeof SHARED_ROLES)[number];

const issuedSeatSchema = z.object({ id: z.int(), name: z.string(), token: z.string().nullable() });
/** A bot's seat has no token. */
export type IssuedSeat = z.infer<typeof issuedSeatSchema>;

export const createdSchema = z.object({
  id: z.string(),
  tokens: z.record(z.enum(SHARED_ROLES), z.string()),
  seats: z.array(issuedSeatSchema),
});
export type Created = z.infer<typeof createdSchema>;
