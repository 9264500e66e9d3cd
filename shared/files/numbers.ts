import { invalidInput } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import { nameKey, quote } from "../basics/text.js";

export type DecimalMark = "point" | "comma";

const WRITTEN_WITH: Record<DecimalMark, RegExp> = {
  point: /^(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|(?=\.\d))(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  comma: /^(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+|(?=,\d))(?:,\d*)?(?:e[+-]?\d+)?$/i,
};

/** Without the currency sign and the typographic variants that spreadsheets add. */
function bare(text: string): string {
  if (/^[\d.,]*$/.test(text)) return text;
  return nameKey(text)
    .normalize("NFKC")
    .replace(/\p{Sc}/gu, "")
    .replace(/[−–]/g, "-")
    .replace(/’/g, "'")
    .trim()
    .replace(/^['+]/, "");
}

function readWith(mark: DecimalMark, text: string): number | undefined {
  if (text.length > 60 || !WRITTEN_WITH[mark].test(text)) return undefined;
  return Number(mark === "point" ? text.replace(/[, ']/g, "") : text.replace(/[. ']/g, "").replace(",", "."));
}

export function looksLikeNumber(text: string): boolean {
  const digits = bare(text).replace(/^-/, "");
  return (readWith("point", digits) ?? readWith("comma", digits)) !== undefined;
}

/** The parts of "2 @ 30 + 18", as they are written. A sign, or the plus of an exponent, parts nothing. */
export function unitTerms(text: string): { units?: string; value: string }[] {
  return text.split(/(?<=[^e'])\+(?=.)/is).map((term) => {
    const [units, value, extra] = term.split(/@|\bat\b/i).map((part) => part.trim());
    return value === undefined || extra !== undefined ? { value: term.trim() } : { units, value };
  });
}

/** Whether a cell holds one amount, or those of several units. */
export function looksLikeValues(text: string): boolean {
  return unitTerms(text).every(({ units = "1", value }) => looksLikeNumber(units) && looksLikeNumber(value));
}

/** The marks that some of `texts` can only have been written with. */
export function provenMarks(texts: Iterable<string>): DecimalMark[] {
  const marks = new Set<DecimalMark>();
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const [point, comma] = [readWith("point", bare(text)), readWith("comma", bare(text))];
    if ((point === undefined) !== (comma === undefined)) marks.add(point === undefined ? "comma" : "point");
  }
  return [...marks];
}

export interface NumberStyle {
  /** Settles "1.234" and "1,234" both. */
  decimal?: DecimalMark;
  /** Settles only the one in which this mark is the decimal one; the other is refused. */
  usual?: DecimalMark;
  /** How the user can settle it. */
  remedy?: string;
}

/** The same decimal with some number of digits after its mark other than three. */
function plainly(digits: string): string {
  return digits.endsWith("0") ? digits.slice(0, -1) : `${digits}0, with the extra 0`;
}

/** Reads an amount as people write it. "1,234" could be two different amounts, and is never guessed. */
export function readAmount(text: string, { decimal, usual, remedy = "" }: NumberStyle = {}): number {
  const digits = bare(text);
  if (/^[-(]/.test(digits) && looksLikeNumber(digits.replace(/[()]/g, ""))) {
    throw invalidInput(`${quote(text)} is negative`);
  }
  const readings = { point: readWith("point", digits), comma: readWith("comma", digits) };
  let amount = readings.point ?? readings.comma;
  if (readings.point !== undefined && readings.comma !== undefined && readings.point !== readings.comma) {
    const written: DecimalMark = digits.includes(",") ? "comma" : "point";
    const mark = decimal ?? (usual === written ? usual : undefined);
    if (!mark) {
      const [small, large] = [readings.point, readings.comma].sort((a, b) => a - b);
      throw invalidInput(
        `${quote(text)} could mean ${small} or ${large}. If you mean ${large}, write it with no mark. If you mean ${small}, write ${plainly(digits)}${remedy}`,
      );
    }
    amount = readings[mark];
  }
  if (amount === undefined) throw invalidInput(`${quote(text)} is not a number`);
  if (amount > LIMITS.amount)
    throw invalidInput(`${quote(text)} is above the limit of ${LIMITS.amount.toExponential()}`);
  return amount;
}
