import * as z from "zod";
import { count, quote } from "../basics/text.js";
import { nameSchema } from "../basics/validation.js";

/** The message for a field that has none of its forms. `usual` is the form that text was most likely meant as. */
export const expecting = (usual: string, other: string) => ({
  error: ({ input }: { input: unknown }): string => {
    if (input === undefined) return "is missing";
    return typeof input === "string"
      ? `must be ${usual}, not the text ${quote(input)}`
      : `must be ${usual} or ${other}`;
  },
});

/** `holder` is what can have at most so many units. */
export const unitsSchema = (most: number, holder: string) =>
  z
    .number()
    .min(1, "must be at least 1")
    .max(most, `${holder} can have at most ${count(most, "unit")}`)
    .refine(Number.isInteger, "must be a whole number");

/** Some units, as a list of lots with one of each, or as counts by name. */
export const packageSchema = (units: z.ZodNumber) =>
  z.union([z.array(nameSchema), z.record(nameSchema, units)], expecting("a list", "an object of counts by name"));
