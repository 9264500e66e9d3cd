import * as z from "zod";
import { emailSchema } from "./market.js";

export const LETTER_KINDS = [
  "invitation",
  "link",
  "changes",
  "overwritten",
  "reminder",
  "result",
  "cancelled",
  "bill",
  "payment",
] as const;
export type LetterKind = (typeof LETTER_KINDS)[number];

/** For the host. The counts leave out news of edits, which would show how many have bid on a lot. */
export const mailStatusSchema = z.object({
  sent: z.int(),
  waiting: z.int(),
  /** Why the mail server has not taken what waits. It is tried again by itself. */
  trouble: z.string().optional(),
  /** Refused for good. `seat` is an id. */
  failed: z.array(z.object({ seat: z.int(), kind: z.enum(LETTER_KINDS), cause: z.string() })),
});
export type MailStatus = z.infer<typeof mailStatusSchema>;

/** What reads her sealed bids. */
export const secretSchema = z.string().regex(/^[\da-f]{32}$/, "must be 32 hexadecimal digits");

export const ownEmailRequestSchema = z.strictObject({ email: emailSchema.nullable(), secret: secretSchema.optional() });
export const seatEmailRequestSchema = ownEmailRequestSchema.omit({ secret: true });
export const linkRequestSchema = z.strictObject({ email: emailSchema });

/** The letters that a host can send from her own mail program. */
export const HAND_SENT = ["invitation", "reminder", "result", "payment"] as const;
export type HandSent = (typeof HAND_SENT)[number];

export interface ReadyLetter {
  name: string;
  email: string | null;
  link: string;
  subject: string;
  text: string;
}
