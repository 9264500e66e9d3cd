import { createHash } from "node:crypto";
import { priceOf, sum } from "../../../shared/bundles.js";
import { hashOf } from "../../../shared/draw/hash.js";
import { shareOf } from "../../../shared/draw/settlement.js";
import type { Entry } from "../../../shared/protocol/result.js";
import type { Economy, Transcript } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bid-book.js";
import { excessOf, type Weighted, weightOf } from "../lp/solution.js";

export function solutionOf(book: BidBook, { allocation }: Economy): Weighted[] {
  return allocation.flatMap(({ seat, items, probability }) => {
    const column = book.seats[seat].columnOf(items);
    return column ? [{ column, probability }] : [];
  });
}

/** The welfare of an economy's allocation by the standing bids, net of reserves. */
export function welfareOf(book: BidBook, economy: Economy): number {
  return weightOf(solutionOf(book, economy));
}

/**
 * Each seat's part of the solution. Her payment V − (W − W₋ᵢ) is worked out as what the others lose by her, plus her
 * reserves. Her own bid is then no term of it, and so cannot round it away.
 */
export function entriesOf(book: BidBook, [main, ...marginal]: readonly Economy[], saltKey: string): Entry[] {
  const optimum = solutionOf(book, main);
  const withoutHer = new Map(marginal.map((economy) => [economy.without, economy]));
  return book.seats.map(({ seat }) => {
    const own = optimum.filter(({ column }) => column.seat === seat);
    const bundles = own.map(({ column: { items, value }, probability }) => ({ items: [...items], value, probability }));
    const without = withoutHer.get(seat);
    const others = (): Weighted[] => optimum.filter(({ column }) => column.seat !== seat);
    const reserves = sum(bundles.map(({ items, probability }) => probability * priceOf(items, book.floors)));
    const payment = without ? Math.max(0, excessOf(solutionOf(book, without), others())) + reserves : 0;
    return { salt: hashOf("salt", saltKey, seat), bundles, vcgPayment: Math.min(payment, shareOf(bundles)) };
  });
}

/** Compact JSON with the keys of every object sorted. */
function canonicalJson(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value))
    return typeof value[0] === "number" ? JSON.stringify(value) : `[${value.map(canonicalJson).join()}]`;
  let fields = "";
  for (const key of Object.keys(value).sort()) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) fields += `,"${key}":${canonicalJson(field)}`;
  }
  return `{${fields.slice(1)}}`;
}

/** Covers all that was settled before the draw. It is hashed in pieces, since it can outgrow a string. */
export function recordHashOf(
  record: Pick<Transcript, "version" | "saltKey" | "terms" | "rounds" | "freezes" | "economies">,
): string {
  const hash = createHash("sha256");
  const rounds = record.rounds.filter(({ step }) => step === undefined);
  const freezes = record.freezes.filter(({ stage }) => stage === "bidding");
  const version = record.version > 1 ? [record.version] : [];
  for (const piece of [...version, record.saltKey, record.terms, ...rounds, freezes, ...record.economies])
    hash.update(`${canonicalJson(piece)}\n`);
  return hash.digest("hex");
}
