import * as z from "zod";
import { LIMITS } from "../limits.js";
import { nameSchema } from "../validation.js";
import { auctionFileSchema, bidderSchema } from "./market.js";
import { secondsSchema, settingsSchema } from "./settings.js";

/** The kinds of values that can be dealt to people, or given to a bot that fills a seat. */
const DEAL_TYPES = ["additive", "unit-demand", "ranked", "budget-additive", "xor"] as const;
export type DealType = (typeof DEAL_TYPES)[number];

export const API_PATH = "/api/v1";

export const createRequestSchema = z.strictObject({
  auction: auctionFileSchema,
  settings: settingsSchema.prefault({}),
  /** Bidders with a valuation become people who are dealt it, and not bots. */
  dealValues: z.boolean().default(false),
});
export const rerunRequestSchema = z.strictObject({ settings: settingsSchema });
export const joinRequestSchema = z.strictObject({ name: nameSchema });
export const seatRequestSchema = bidderSchema;
export const botsRequestSchema = z.strictObject({ count: z.int().min(1).max(LIMITS.bidders) });
export const dealRequestSchema = z.strictObject({ type: z.enum(DEAL_TYPES) });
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
