import { roundedHalfUp } from "../money/decimal.js";
import { numberLocale, written } from "./locale.js";

/** Control, line-breaking and direction-changing characters: they could forge lines in a terminal or a log. */
export const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/u;

export function printable(text: string): string {
  return text.replace(
    new RegExp(UNPRINTABLE, "gu"),
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A user's text, made safe and short for a message. */
export function quote(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

/** What takes no room on a screen. The tags that tell one regional flag from another are matched apart, to be kept. */
const INVISIBLE = /(\u{1f3f4}[\u{e0061}-\u{e007a}]{5}\u{e007f})|\p{Default_Ignorable_Code_Point}/gu;

/**
 * Two names with one key look alike: they differ only by invisible characters, or by the kind and number of spaces in
 * a gap. Letter case counts. The key is only for comparing, since it lacks the joiners that emoji and Persian need.
 */
export function nameKey(name: string): string {
  return name
    .replace(INVISIBLE, "$1")
    .replace(/[\s\u2800]+/g, " ")
    .trim()
    .normalize();
}

/** 1,234,567. Schemas word their limits as they load, and the first `toLocaleString` costs every command 20 ms. */
function grouped(number: number): string {
  const plain = Number.isSafeInteger(number) && numberLocale() === "en";
  return plain ? String(number).replace(/\B(?=(\d{3})+$)/g, ",") : written(number, 0, 3);
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(number)} ${number === 1 ? noun : plural}`;
}

export function timesName(name: string, units: number): string {
  return units === 1 ? name : `${grouped(units)} × ${name}`;
}

/** Names that stand once for each unit, as people write them: "3 × Ticket", "Bike". */
export function counted(names: Iterable<string>): string[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, units]) => timesName(name, units));
}

/** Semicolons part names that have commas of their own. One that marks thousands misleads nobody. */
function separatorOf(names: readonly string[]): string {
  return names.some((name) => /,(?!\d{3})/.test(name)) ? "; " : ", ";
}

/** "A, B, C". */
export function joined(names: readonly string[]): string {
  return names.join(separatorOf(names));
}

/** "A, B and C", cut short after `most` entries. */
export function listOf(names: readonly string[], most = 8): string {
  const parts = names.length > most ? [...names.slice(0, most), `${names.length - most} more`] : names;
  if (parts.length < 2) return parts.join("");
  const separator = separatorOf(parts);
  return `${parts.slice(0, -1).join(separator)}${separator === "; " ? ";" : ""} and ${parts.at(-1)}`;
}

/** To two decimals, or to four significant digits if it is below 1. */
export function roundedAmount(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  return roundedHalfUp(value, Math.abs(value) < 1 ? 3 - Math.floor(Math.log10(Math.abs(value))) : 2);
}

export function amount(value: number): string {
  return written(roundedAmount(value), 2, 20);
}

export function percent(fraction: number): string {
  const hundredths = 100 * fraction;
  return `${hundredths.toLocaleString(numberLocale(), hundredths < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 })}%`;
}

export function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** A hint at the nearest known word, or nothing when none is near. */
export function didYouMean(word: string, known: Iterable<string>): string {
  let best = "";
  let bestDistance = Math.min(3, Math.ceil(word.length / 2));
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) > 2) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best && ` Did you mean ${quote(best)}?`;
}

/** Without case and accents. */
export const searchKey = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
