import * as z from "zod";

const ofLot = <K extends string, S extends z.ZodRawShape>(kind: K, shape: S) =>
  z.object({ kind: z.literal(kind), lot: z.string(), ...shape });

/** `lot` is the name that the lot had before the edit, unless it was added. */
const changeSchemas = [
  ofLot("added", {}),
  ofLot("removed", {}),
  ofLot("renamed", { to: z.string() }),
  ofLot("reserve", { from: z.number(), to: z.number() }),
  ofLot("quantity", { from: z.int(), to: z.int() }),
  ofLot("description", {}),
  z.object({ kind: z.literal("currency"), from: z.string().nullable(), to: z.string().nullable() }),
  z.object({ kind: z.literal("sale-description") }),
] as const;

/** One edit of the catalogue. Its changes happen at once, so two lots can swap names. */
export const editSchema = z.array(z.discriminatedUnion("kind", changeSchemas));
export type Edit = z.infer<typeof editSchema>;
export type Change = Edit[number];

const newsSchema = z.discriminatedUnion("kind", [
  ...changeSchemas,
  z.object({ kind: z.literal("closing"), from: z.string().nullable(), to: z.string() }),
  /** A deal took the place of the values that she had given. */
  z.object({ kind: z.literal("dealt") }),
  /** Her lodged values do not fit the rules of the rerun. */
  z.object({ kind: z.literal("not-kept") }),
]);
export type News = z.infer<typeof newsSchema>;

/** What one bidder must be told. It stays in her view until she has `seen` its `serial`, or lodges again. */
export const noticeSchema = z.object({ serial: z.int(), news: newsSchema });
export type Notice = z.infer<typeof noticeSchema>;
