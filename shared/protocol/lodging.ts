import * as z from "zod";
import { hashSchema } from "./queries.js";

/** One change of what the server holds for a sealed seat. */
export const lodgingSchema = z.object({
  at: z.string(),
  /** The `bidsDigest` of her valuation or offer from then on; null if it was withdrawn. */
  digest: hashSchema.nullable(),
  /** `link` is a link to her seat that did not hold her secret, and `edit` an edit of the lots. */
  by: z.enum(["bidder", "link", "host", "edit"]),
});
export type Lodging = z.infer<typeof lodgingSchema>;

/** What she is given when her bids are saved. `verify` holds it against the transcript. */
export const acknowledgementSchema = z.object({
  format: z.literal("lotwise-acknowledgement"),
  version: z.literal(1),
  /** The auction's name and commitment, and her seat's name. */
  auction: z.string(),
  commitment: hashSchema,
  name: z.string(),
  at: z.string(),
  digest: hashSchema,
});
export type Acknowledgement = z.infer<typeof acknowledgementSchema>;
