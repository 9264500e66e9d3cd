import { invalidInput } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import { quote } from "../basics/text.js";
import { commonSign, type OneCurrency, type Sign, signOf } from "./currency-signs.js";

// The grammar of amounts, for files and pages alike. Every character of the text must be accounted for:
//
//   amount = [sign] figure [dash] [sign]  |  whole sign cents  |  sign "-"  |  "-" sign
//   figure = digits, or groups of digits with one kind of mark between them; then decimals and an exponent
//   dash   = ".-" | ",-" | ":-" | "/-"    after a whole number

export type DecimalMark = "point" | "comma";

/** What a text means under each decimal mark that it can have been written with. */
export interface Written extends Partial<Record<DecimalMark, number>> {
  sign?: Sign;
  isNegative?: boolean;
}

const LONGEST = 80;
const FIGURE: Record<DecimalMark, RegExp> = {
  point: /^(?:\d+|[1-9]\d{0,2}([, '])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}|(?=\.\d))(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  comma: /^(?:\d+|[1-9]\d{0,2}([. '])\d{3}(?:\1\d{3})*|(?=,\d))(?:,\d*)?(?:e[+-]?\d+)?$/i,
};
/** The point of "Rs.50" belongs to the sign, and that of "$.50" to the figure. */
const PARTS = /^(\D*?)((?:(?<![\p{L}/])[.,])?\d(?:.*\d)?)(?:([.,:/] ?--?|\/=)|([.,]))? *(\D*)$/u;

/** Unicode keeps each script's digits together, from 0 to 9. */
function latinDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** Undoes typography, and no more: Unicode's own folding would make 251 of `25¹`. */
function plain(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (wide) => wide.normalize("NFKC"))
    .replace(/(?!\d)\p{Nd}/gu, latinDigit)
    .replace(/\p{Zs}/gu, " ")
    .replace(/[−‐‑–—]/g, "-")
    .replace(/[’ʼ٬]/g, "'")
    .trim();
}

function figureWith(mark: DecimalMark, figure: string): number | undefined {
  if (!FIGURE[mark].test(figure)) return undefined;
  return Number(mark === "point" ? figure.replace(/[, ']/g, "") : figure.replace(/[. ']/g, "").replace(",", "."));
}

const either = (amount: number): Written => ({ point: amount, comma: amount });

function readFigure(figure: string, dash?: string): Written | undefined {
  // The Arabic decimal mark has no other use.
  if (figure.includes("٫")) {
    const amount = figureWith("point", figure.replace("٫", "."));
    return amount === undefined ? undefined : either(amount);
  }
  // The dash stands where the cents would, so any mark before it groups thousands.
  const point = dash && figure.includes(".") ? undefined : figureWith("point", figure);
  const comma = dash && figure.includes(",") ? undefined : figureWith("comma", figure);
  const amount = point ?? comma;
  if (amount === undefined) return undefined;
  return dash ? either(amount) : { point, comma };
}

/** `12€50`. */
function readSignInside(text: string): Written | undefined {
  const [, whole, symbol, cents] = /^([\d .]*\d) ?([€$]) ?(\d\d)$/.exec(text) ?? [];
  const units = whole && figureWith("comma", whole);
  // "100 $15" may be two amounts.
  if (typeof units !== "number" || (symbol === "$" && text.includes(" ")) || / €\d/.test(text)) return undefined;
  return { ...either(Number(`${units}.${cents}`)), sign: signOf(symbol) };
}

/** `$-`, which is how accounting formats show 0. */
function readAccountingZero(text: string): Written | undefined {
  const [, before, after] = /^([^-]+)-$|^-([^-]+)$/.exec(text) ?? [];
  const sign = signOf((before ?? after ?? "").trim());
  return sign && { ...either(0), sign };
}

/** Nothing, if `text` is not an amount. */
export function parseAmount(text: string): Written | undefined {
  if (/^\d{1,15}$/.test(text)) return either(Number(text));
  if (text.length > LONGEST) return undefined;
  // A spreadsheet's apostrophe marks a number that is kept as text.
  const whole = plain(text).replace(/^'/, "");
  const inBrackets = /^([^\d(]*)\((.*\d.*)\)(\D*)$/.exec(whole);
  const parts = PARTS.exec(inBrackets ? inBrackets.slice(1).join("") : whole);
  if (!parts) return readAccountingZero(whole);
  const [, lead, figure, dash, lastMark = "", after] = parts;
  const before = lead.replace(/^[+-]|[+-] *$/, "").trim();
  const written = readFigure(figure + lastMark, dash);
  if (!written) return readSignInside(whole);
  // "R2" is more often a room than two rand.
  if (/^[rр]$/i.test(lead) && /^\d+$/.test(figure)) return undefined;
  const signs = [before, after].filter(Boolean).map(signOf);
  const sign = signs[0] && signs[1] ? commonSign(signs[0], signs[1]) : signs[0];
  if (signs.includes(undefined) || (signs.length > 0 && !sign)) return undefined;
  return { ...written, sign, isNegative: Boolean(inBrackets) || lead.includes("-") };
}

export function isAmbiguous({ point, comma }: Written): boolean {
  return point !== undefined && comma !== undefined && point !== comma;
}

/** The marks that some of `texts` can only have been written with. */
export function provenMarks(texts: Iterable<string>): DecimalMark[] {
  const marks = new Set<DecimalMark>();
  for (const text of texts) {
    const written = /[.,，．]/.test(text) && parseAmount(text);
    if (!written) continue;
    // Only a comma before the dash proves anything: people who write decimal commas also write "12.-".
    if (written.point === undefined || /\d,[-–—]/.test(text)) marks.add("comma");
    else if (written.comma === undefined) marks.add("point");
  }
  return [...marks];
}

export interface AmountStyle {
  /** Settles `1.234` or `1,234`, if it can. */
  markOf?(written: Written, text: string): DecimalMark | undefined;
  /** How the user can settle it. */
  remedy?: string;
  currency?: OneCurrency;
}

function whyNoAmount(text: string): string {
  if (/\d ?[¢￠cp]$/i.test(text)) return ". If these are cents or pence, write them as decimals, as in 0.75";
  if (/\d ?[km]$/i.test(text)) return ". Write it out in full";
  return /\d[\p{No}*†]+$/u.test(text) ? ". Take out the mark after it" : "";
}

/** The same decimal with some number of digits after its mark other than three. */
function plainly(text: string): string {
  const [digits] = /\d+[.,]\d+/.exec(plain(text)) ?? [text];
  return digits.endsWith("0") ? digits.slice(0, -1) : `${digits}0, with the extra 0`;
}

/** Reads an amount as people write it. `1,234` could be two different amounts, and is never guessed. */
export function readAmount(text: string, { markOf, remedy = "", currency }: AmountStyle = {}): number {
  const written = parseAmount(text);
  if (!written) throw invalidInput(`${quote(text)} is not a number${whyNoAmount(text)}`);
  if (written.isNegative) throw invalidInput(`${quote(text)} is negative`);
  currency?.admit(written.sign, text);
  const { point = Number.NaN, comma = Number.NaN } = written;
  const mark = isAmbiguous(written) ? markOf?.(written, text) : Number.isNaN(point) ? "comma" : "point";
  if (!mark) {
    const [small, large] = [Math.min(point, comma), Math.max(point, comma)];
    throw invalidInput(
      `${quote(text)} could mean ${small} or ${large}. If you mean ${large}, write it with no mark. If you mean ${small}, write ${plainly(text)}${remedy}`,
    );
  }
  const amount = { point, comma }[mark];
  if (amount > LIMITS.amount)
    throw invalidInput(`${quote(text)} is above the limit of ${LIMITS.amount.toExponential()}`);
  return amount;
}

/** Reads a number of things. An amount of money is none, however whole it is. */
export function readCount(text: string, style?: AmountStyle): number {
  if (parseAmount(text)?.sign) throw invalidInput(`${quote(text)} is an amount of money, and a count belongs here`);
  return readAmount(text, style);
}

/** A count in a form's field: it has no decimals, so `2,000` is not ambiguous. */
export function wholeNumberOf(text: string): number | undefined {
  const digits = plain(text);
  return /^(\d+|[1-9]\d{0,2}([,. '])\d{3}(\2\d{3})*)$/.test(digits) ? Number(digits.replace(/\D/g, "")) : undefined;
}
