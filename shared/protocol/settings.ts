import * as z from "zod";
import { LIMITS } from "../basics/limits.js";

export type Mechanism = "lottery" | "exact" | "allocate";
export const MECHANISMS: Mechanism[] = ["lottery", "exact", "allocate"];
export const ROUNDINGS = ["one-step", "two-step", "two-player", "three-step", "fair", "guiding-graph"] as const;
export const SOLVERS = ["highs", "glpk"] as const;
export const CHARGES = ["settled", "flat"] as const;
export const PAYMENTS = ["vcg", "core", "bid"] as const;

export const PURPOSES = ["sale", "live", "share"] as const;

export type Purpose = (typeof PURPOSES)[number];
export type PaymentName = (typeof PAYMENTS)[number];
export type RoundingName = (typeof ROUNDINGS)[number];
export type SolverName = (typeof SOLVERS)[number];

/** Reads the list when it is used, so that it also knows a mechanism that was registered later. */
export const mechanismSchema = z
  .custom<Mechanism>((name) => MECHANISMS.includes(name as Mechanism), {
    error: () => `must be one of ${MECHANISMS.join(", ")}`,
  })
  .meta({ type: "string", enum: MECHANISMS });

export const secondsSchema = z.number().positive().max(LIMITS.waitSeconds);

/** ISO 8601 with an offset, with or without seconds. */
function isMoment(text: string): boolean {
  const [, day] = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
  // Date.parse would take 30 February for a day in March.
  return day !== undefined && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day);
}

export const momentSchema = z.string().refine(isMoment, {
  error: 'must be a date and time with an offset, such as "2031-05-16T18:00:00+02:00"',
});

export const settingsSchema = z.strictObject({
  mechanism: mechanismSchema.default("lottery"),
  solver: z.enum(SOLVERS).default("highs"),
  /** Lottery: overrides the number of slots per item. */
  k: z.int().min(1).max(LIMITS.bidders).optional(),
  /** Lottery: pay in proportion to what was won, or the VCG payment whatever was won. */
  charge: z.enum(CHARGES).default("settled"),
  rounding: z.enum(ROUNDINGS).default("guiding-graph"),
  /** Allocate: how many roundings to draw, keeping the best. */
  draws: z.int().min(1).max(100).default(1),
  /** Allocate: hand items that the rounding left over to bidders who claimed them. */
  leftovers: z.boolean().default(true),
  answerSeconds: secondsSchema.default(60),
  graceSeconds: z.number().min(0).max(LIMITS.waitSeconds).default(60),
  /** How much grace one bidder may use, over all rounds of bidding. */
  patienceSeconds: secondsSchema.default(1800),
  /** How many different bundles one bidder may name as her best, once she has contradicted herself. */
  bidLimit: z.int().min(1).max(LIMITS.bidLimit).default(3000),
  /** The most that a bundle may be worth. Amounts are right to about 1e-12 of the largest bid, whoever makes it. */
  maxBid: z.number().positive().max(LIMITS.bundleValue).default(1e9),
  /** Exact: the time that the integer search may spend solving. */
  searchSeconds: secondsSchema.default(600),
  /** Exact: the payment rule, VCG if absent. */
  payment: z.enum(PAYMENTS).optional(),
  /** Exact: a search may stop once its best is within this fraction of its bound. */
  gap: z.number().min(0).max(0.5).optional(),
  /** Exact: at the time limit, take the best found and do not wait for the host. */
  acceptBest: z.boolean().optional(),
  /** Exact: only what was lodged before the start counts, and until then the host cannot read it. */
  sealed: z.boolean().optional(),
  /** Tender: after the close it waits, while the buyer tries scenarios and picks one. */
  review: z.boolean().optional(),
  /** Tender: the suppliers are told the ceilings. */
  showCeilings: z.boolean().optional(),
  /** Start as soon as every seat is ready. */
  autoStart: z.boolean().default(false),
  /** Start at this time, without the seats that have neither lodged nor are connected. */
  closesAt: momentSchema.optional(),
  /** See purposes.ts. */
  purpose: z.enum(PURPOSES).optional(),
});

export type Settings = z.infer<typeof settingsSchema>;
export type SettingsInput = z.input<typeof settingsSchema>;
