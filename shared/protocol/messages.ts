import * as z from "zod";
import { ERROR_CODES } from "../basics/errors.js";
import { valuationSchema } from "./market.js";
import { offerSchema } from "./offer.js";
import { indexSchema, profileSchema, querySchema } from "./queries.js";
import { announcementSchema, viewSchema } from "./views.js";

export const PROTOCOL_VERSION = 3;
/** Still served, in every auction that uses only what it had. */
export const OLDEST_PROTOCOL = 1;
export const WS_PATH = "/ws";
export const SOCKET_IO_PATH = "/socket.io/";
/** The server pings every socket this often. */
export const PING_SECONDS = 4;
/** Over socket.io, each message travels as JSON text in an event of this name. */
export const SOCKET_IO_EVENT = "message";

/** The revision of the lots that a message was written for. */
const revision = indexSchema.optional();

export const clientMessageSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("hello"),
    protocol: z.int(),
    auction: z.string().max(64),
    token: z.string().max(256),
    /** False leaves out the ack of each saved answer. A client that answers whatever is open can do without. */
    acks: z.boolean().optional(),
    /** In a sealed auction, only a socket with the secret of the one that lodged her bids can read them. */
    secret: z.string().min(16).max(256).optional(),
  }),
  profileSchema.extend({ type: z.literal("ready"), revision }),
  z.strictObject({ type: z.literal("unready") }),
  z.strictObject({
    type: z.literal("lodge"),
    valuation: valuationSchema,
    /** It stays lodged if the auction is run again. */
    keep: z.boolean().optional(),
    revision,
  }),
  z.strictObject({ type: z.literal("offer"), offer: offerSchema, revision }),
  z.strictObject({ type: z.literal("seen"), serial: indexSchema }),
  z.strictObject({ type: z.literal("answers"), round: indexSchema, answers: z.array(z.unknown()) }),
]);
export type ClientMessage = z.infer<typeof clientMessageSchema>;

const queriesMessageSchema = z.object({
  type: z.literal("queries"),
  round: indexSchema,
  /** Until the deadline, after which the grace period runs; null while the auction is paused. */
  remainingMs: z.number().nullable(),
  queries: z.array(querySchema),
});
export type QueriesMessage = z.infer<typeof queriesMessageSchema>;

export const serverMessageSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("auction"), protocol: z.int(), auction: announcementSchema }),
  z.object({ type: z.literal("state"), state: viewSchema }),
  queriesMessageSchema,
  z.object({ type: z.literal("ack"), round: indexSchema, status: z.enum(["saved", "duplicate", "stale"]) }),
  z.object({
    type: z.literal("error"),
    code: z.enum(ERROR_CODES),
    message: z.string(),
    /** The server closes the socket, and trying again will not help. */
    fatal: z.boolean(),
  }),
]);
export type ServerMessage = z.infer<typeof serverMessageSchema>;
