import { parseAmount } from "../../money/amounts.js";
import { isNoBid, looksLikeValues } from "./cell-values.js";

/** What the cells of a column hold. `mixed` is amounts among text, and `other` text with digits in it. */
export type Content = "empty" | "amounts" | "mixed" | "times" | "emails" | "phones" | "addresses" | "words" | "other";

const DAY = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?|\d\d? \p{L}{3,9}\.?( \d{4})?|\p{L}{3,9} \d\d?,? \d{4}`;
const CLOCK = String.raw`\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]\.?m\.?)? ?(Z|[A-Z]{2,5}([+-][\d:]+)?|[+-][\d:]+)?`;

const SHAPES: [Content, RegExp][] = [
  [
    "times",
    new RegExp(`^((${DAY}),?[T ] ?${CLOCK}|${DAY.replace(String.raw`( \d{4})?`, String.raw` \d{4}`)}|${CLOCK})$`, "iu"),
  ],
  ["emails", /^[^\s@]+@[^\s@\d][^\s@]*$|^anonymous$/],
  // Neither a plus and so many digits, nor a leading 0, nor such groups make an amount.
  [
    "phones",
    /^'?(\+\d[\d ().-]{7,}|0\d[\d ()/.-]{5,}|\(\d{2,4}\)[\d .-]{6,}|\d{3}-\d{4}|\d{3}[ .-]\d{3}[ .-]\d{4}|\d[\d-]{4,}-\d{3,})$/,
  ],
  [
    "addresses",
    /\d.*\b(street|st|road|rd|lane|avenue|ave|drive|way|close|court|rue|calle)\b|(stra(ß|ss)e|str\.|weg|straat) \d/i,
  ],
];

export function contentOf(cells: readonly string[]): Content {
  const texts = cells.filter((text) => !isNoBid(text));
  if (texts.length === 0) return "empty";
  const shape = SHAPES.find(([, pattern]) => texts.every((text) => text.length < 200 && pattern.test(text)));
  if (shape) return shape[0];
  if (texts.every(looksLikeValues)) return "amounts";
  if (texts.some(looksLikeValues)) return "mixed";
  return texts.some((text) => /\p{N}/u.test(text)) ? "other" : "words";
}

export const hasAmounts = (content: Content): boolean => content === "amounts" || content === "mixed";

/** Good enough to compare cells by. `1,250` counts as the larger of its readings. */
export function roughAmount(text: string): number {
  if (text === "") return 0;
  const { point = 0, comma = 0 } = parseAmount(text) ?? {};
  return Math.max(point, comma);
}

/** Why these cells may number people and not be their bids, if they may. `typical` is the size of the other amounts. */
export function whyNumbering(cells: readonly string[], typical: number, leads: boolean): string | undefined {
  const texts = cells.filter(Boolean);
  if (texts.length === 0) return undefined;
  if (texts.some((text) => SHAPES[2][1].test(text))) return "phone numbers";
  if (!texts.every((text) => /^#?\d+$/.test(text))) return undefined;
  if (texts.some((text) => /^(#|0\d)/.test(text))) return "numbers of people";
  const numbers = texts.map(Number).sort((a, b) => a - b);
  const isOdd = (number: number): boolean => number % 50 !== 0;
  if (numbers[0] >= 10_000 && numbers.some(isOdd) && typical > 0 && numbers[0] > 50 * typical)
    return "phone numbers or codes";
  if (texts.length < 2 || texts.length < cells.length || new Set(numbers).size < numbers.length) return undefined;
  if (leads) return "numbers of people";
  // People are numbered closely, and bid in steps.
  const span = numbers[numbers.length - 1] - numbers[0] + 1;
  const isClose = span === numbers.length || (numbers[0] > 100 && numbers.length > 2 && span <= 2 * numbers.length);
  const standsOut = numbers.length > 3 || numbers[0] > 100 || (numbers[0] === 1 && typical > 5 * numbers.length);
  return isClose && standsOut ? "paddle or row numbers" : undefined;
}
