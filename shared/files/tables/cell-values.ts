import { parseAmount } from "../../money/amounts.js";

/** What people type where they make no bid. */
const NO_BID = /^([-–—]{1,3}|n[/.]?a\.?|none|nil|pass|no (bid|offer|quote|limit)|not (quoted|offered|interested))$/i;

export const isNoBid = (text: string): boolean => text === "" || NO_BID.test(text);

/** How a bid table says whether a bid includes a lot. */
export const YES = /^(1([.,]0*)?|[x✓✔]|true|yes|y|ja|oui|s[ií]|wahr|vrai)$/i;
export const NO = /^(0([.,]0*)?|[-–—]|false|no|n|nein|non|falsch|faux|)$/i;

export const isTick = (text: string): boolean => YES.test(text) || NO.test(text);

export const looksLikeNumber = (text: string): boolean => parseAmount(text) !== undefined;

/** The parts of "2 @ 30 + 18", as they are written. A sign, or the plus of an exponent, parts nothing. */
export function unitTerms(text: string): { units?: string; value: string }[] {
  return text.split(/(?<=[^e'])\+(?=.)/is).map((term) => {
    const [units, value, extra] = term.split(/@|\bat\b/i).map((part) => part.trim());
    return value === undefined || extra !== undefined ? { value: term.trim() } : { units, value };
  });
}

/** Whether a cell holds one amount, or those of several units. */
export function looksLikeValues(text: string): boolean {
  return (
    looksLikeNumber(text) ||
    unitTerms(text).every(({ units = "1", value }) => looksLikeNumber(units) && looksLikeNumber(value))
  );
}
