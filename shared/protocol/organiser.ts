import * as z from "zod";
import { nameSchema } from "../basics/validation.js";
import { descriptionSchema } from "./market.js";

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

/** Only https, so that the link can run no script on a winner's page. */
export const paymentLinkSchema = z
  .string()
  .trim()
  .max(500, "a payment link can have at most 500 characters")
  .regex(
    /^https:\/\/[^\s\p{C}/@]+(?:\/[^\s\p{C}]*)?$/u,
    "a payment link must be one address that starts with https://",
  );

/** Who holds the auction, and how winners settle with her. It is no part of the terms, and can change in any phase. */
export const organiserSchema = z.strictObject({
  name: nameSchema.optional(),
  contact: nameSchema.optional(),
  /** How to pay, and where to collect. */
  howToPay: descriptionSchema.optional(),
  /** `{amount}` and `{reference}` in it are filled in for each winner. */
  paymentLink: paymentLinkSchema.optional(),
  /** In which mail gives times. */
  timeZone: z.string().max(60).refine(isTimeZone, 'must be a time zone such as "Europe/Berlin"').optional(),
  /** Bidders too are told which lots have no bids. */
  showsUnbid: z.boolean().optional(),
});
export type Organiser = z.infer<typeof organiserSchema>;

/** As everyone is told it. Runtimes differ on which zones they know, so this checks none. */
export const announcedOrganiserSchema = z.object({
  ...organiserSchema.shape,
  timeZone: z.string().optional(),
  /** For `photoPath`. */
  logo: z.string().optional(),
});
