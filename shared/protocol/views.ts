import * as z from "zod";
import { awardTermsShape } from "./award-rules.js";
import { editSchema, noticeSchema } from "./changes.js";
import { accountSchema, ledgerSchema } from "./ledger.js";
import { acknowledgementSchema, lodgingSchema } from "./lodging.js";
import { mailStatusSchema } from "./mail.js";
import { valuationSchema } from "./market.js";
import { offerSchema } from "./offer.js";
import { announcedOrganiserSchema } from "./organiser.js";
import { bundleSchema, hashSchema, indexSchema } from "./queries.js";
import { type AuctionResult, freezeSchema, type Receipt, receiptSchema, resultSchema, unsoldSchema } from "./result.js";
import { mechanismSchema, settingsSchema } from "./settings.js";
import { tenderReceiptSchema, tenderResultSchema } from "./tender-result.js";

const phaseSchema = z.enum(["lobby", "bidding", "drawing", "settling", "finished", "cancelled"]);
export type Phase = z.infer<typeof phaseSchema>;

export function isOver(phase: Phase): boolean {
  return phase === "finished" || phase === "cancelled";
}

/** What every participant may know. `k` and `abortBound` follow the number of seats until the start. */
export const announcementSchema = z.object({
  id: z.string(),
  name: z.string(),
  description: z.string().optional(),
  currency: z.string().optional(),
  items: z.array(
    z.object({
      name: z.string(),
      reserve: z.number(),
      quantity: z.int().min(1).optional(),
      ceiling: z.number().optional(),
      description: z.string().optional(),
      category: z.string().optional(),
      number: z.string().optional(),
      /** For `photoPath`. */
      photo: z.string().optional(),
    }),
  ),
  /** A tender's rules and scenarios, and unless it shows them its ceilings, are told to its host alone. */
  ...awardTermsShape,
  /** The commitment to those, and to the handicaps. */
  hidden: hashSchema.optional(),
  /** From 2 on, the buyer has seen the offers of an earlier round. */
  round: z.int().optional(),
  organiser: announcedOrganiserSchema.optional(),
  /** The server has a mail server to send through. */
  sendsMail: z.literal(true).optional(),
  /** Its one person plays against bots, is shown the whole result, and can run it again. */
  demo: z.literal(true).optional(),
  /** Every edit so far, oldest first. Their number is the revision of the lots. */
  edits: z.array(editSchema).optional(),
  seatCount: indexSchema,
  settings: settingsSchema.strip(),
  k: z.int(),
  abortBound: z.number(),
  commitment: hashSchema,
});
export type Announcement = z.infer<typeof announcementSchema>;

/** Why an auction stands still until its host resumes it. */
const holdSchema = z.object({
  kind: z.enum(["paused", "time-limit", "fault", "review", "no-award"]),
  message: z.string(),
  /** For the host, where no award is possible: see `NoAwardError`. */
  lots: z.array(z.string()).optional(),
  rules: z.array(indexSchema).optional(),
});
export type Hold = z.infer<typeof holdSchema>;

const status = {
  phase: phaseSchema,
  hold: holdSchema.nullable(),
  /** The id of the auction that runs this one again. The same tokens open it. */
  next: z.string().nullable(),
};

/** A lottery's draw, for each unit that anyone claimed. */
const slotsSchema = z.array(
  z.object({
    item: indexSchema,
    unit: indexSchema.optional(),
    /** k entries: the position in `seats` of who stands there, or null. */
    slots: z.array(indexSchema.nullable()),
    drawn: indexSchema,
  }),
);
export type Slots = z.infer<typeof slotsSchema>;

/** Until the close of a sale: the lots on which nobody has bid. */
const unbid = bundleSchema.optional();

const drawSchema = z.object({ tentative: bundleSchema, won: bundleSchema, lost: bundleSchema });
export type DrawView = z.infer<typeof drawSchema>;

const bidderViewSchema = z.object({
  role: z.literal("bidder"),
  ...status,
  name: z.string(),
  ready: z.boolean(),
  /** The items whose prices her queries list, in order; null for all of them. */
  interest: bundleSchema.nullable(),
  /** Groups of her lots that nobody tells apart. In the bidding each is one lot, numbered as its first. */
  merged: z.array(bundleSchema).optional(),
  /** The server answers for her. */
  lodged: z.boolean(),
  /** What she has lodged, and whether it is kept for a rerun. */
  lodgement: z.object({ valuation: valuationSchema, keep: z.boolean() }).optional(),
  /** In a tender: her offer, the one that she made in the round before, and her handicap. */
  offer: offerSchema.optional(),
  earlierOffer: offerSchema.optional(),
  handicap: z.number().optional(),
  /** In a sealed auction: when her bids changed and by whom, and her proof of the last change. */
  lodgings: z.array(lodgingSchema.omit({ digest: true }).extend({ withdrawn: z.boolean() })).optional(),
  acknowledgement: acknowledgementSchema.optional(),
  /** This socket lacks her secret, so it is shown nothing of her bids. */
  concealed: z.literal(true).optional(),
  notices: z.array(noticeSchema).optional(),
  /** Values that the host dealt to this seat. */
  dealt: valuationSchema.nullable(),
  frozen: z.array(freezeSchema),
  draw: drawSchema.nullable(),
  receipt: z.union([receiptSchema, tenderReceiptSchema]).nullable(),
  /** Her seat has an address. It is `own` if it was given with this socket's secret, which mail to it then carries. */
  mail: z.enum(["own", "other"]).optional(),
  unbid,
  /** Once a sale has finished: each lot with units left and their number, and her bill as it stands. */
  unsold: z.array(z.tuple([indexSchema, indexSchema])).optional(),
  account: accountSchema.optional(),
  demo: z.object({ result: resultSchema, lottery: slotsSchema.nullable() }).optional(),
});
export type BidderView<R = Receipt> = Omit<z.infer<typeof bidderViewSchema>, "receipt"> & { receipt: R | null };

const progressSchema = z.object({
  task: z.enum(["allocation", "payments"]),
  /** The best welfare found so far in the main economy, and the least bound on it. In a tender, the least cost and its bound. */
  best: z.number(),
  bound: z.number().nullable(),
  /** Of the economies that leave one bidder out. */
  closed: indexSchema,
  economies: indexSchema,
  prices: z.array(z.number()),
});
export type Progress = z.infer<typeof progressSchema>;

const publicSeatSchema = z.object({
  id: indexSchema,
  name: z.string(),
  player: z.enum(["person", "bot", "lodged"]),
  connected: z.boolean(),
  ready: z.boolean(),
  awaited: z.boolean(),
});
export type PublicSeat = z.infer<typeof publicSeatSchema>;

const pointSchema = z.object({ round: indexSchema, best: z.number(), bound: z.number().nullable() });
export type HistoryPoint = z.infer<typeof pointSchema>;

const live = {
  ...status,
  round: indexSchema,
  /** Until the open round's deadline and grace have both passed. */
  remainingMs: z.number().nullable(),
  /** Until the deadline alone: the time that the awaited bidders are shown. */
  deadlineMs: z.number().nullable(),
  /** Null until a lottery has finished, and if it was aborted. */
  lottery: slotsSchema.nullable(),
  progress: progressSchema.nullable(),
  history: z.array(pointSchema),
  /** The host has put the class's debrief on the screen. */
  debriefShown: z.literal(true).optional(),
};

const hostViewSchema = z.object({
  role: z.literal("host"),
  ...live,
  seats: z.array(
    publicSeatSchema.extend({
      complements: z.boolean(),
      frozen: z.array(freezeSchema),
      /** She has neither lodged nor is connected, so nothing bids for her, even if she is `ready`. */
      absent: z.boolean(),
      dealt: z.boolean(),
      handicap: z.number().optional(),
      /** In a sealed auction, when her bids were last saved. */
      lodgedAt: z.string().optional(),
      email: z.string().optional(),
    }),
  ),
  /** Null once the auction has started. */
  joinCode: z.string().nullable(),
  /** The type of the values that newcomers are dealt. */
  deal: z.string().nullable(),
  result: z.union([resultSchema, tenderResultSchema]).nullable(),
  unbid,
  mail: mailStatusSchema.optional(),
  ledger: ledgerSchema.optional(),
});
export type HostView<R = AuctionResult> = Omit<z.infer<typeof hostViewSchema>, "result"> & { result: R | null };

/** For a projector. Welfare is given as a fraction of the latest bound, and nobody's values or payments appear. */
const screenViewSchema = z.object({
  role: z.literal("screen"),
  ...live,
  seats: z.array(publicSeatSchema),
  result: z
    .object({
      aborted: z.boolean(),
      stoppedEarly: z.literal(true).optional(),
      winners: z.array(z.object({ name: z.string(), items: z.array(z.string()), bot: z.literal(true).optional() })),
      unsold: z.array(unsoldSchema),
    })
    .nullable(),
});
export type ScreenView = z.infer<typeof screenViewSchema>;

/** For someone who holds only the join link. It comes over HTTP, never on a socket. */
const joinViewSchema = z.object({ role: z.literal("join"), ...status, unbid });
export type JoinView = z.infer<typeof joinViewSchema>;

export const viewSchema = z.discriminatedUnion("role", [
  bidderViewSchema,
  hostViewSchema,
  screenViewSchema,
  joinViewSchema,
]);
export type View = z.infer<typeof viewSchema>;

export const summarySchema = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: z.string(),
  mechanism: mechanismSchema,
  phase: phaseSchema,
  side: z.literal("buy").optional(),
  purpose: z.string().optional(),
  closesAt: z.string().optional(),
  /** For a rerun, the id of the first run. */
  series: z.string().optional(),
  /** It is over, and has mail to send. */
  mailWaiting: z.literal(true).optional(),
  itemCount: indexSchema,
  seatCount: indexSchema,
});
export type Summary = z.infer<typeof summarySchema>;

/** Whether a server must take it up without being asked to. */
export function isUnfinished({ phase, mailWaiting }: Summary): boolean {
  return !isOver(phase) || Boolean(mailWaiting);
}
