import { createHash } from "node:crypto";
import { groupBy, sum } from "../../../shared/bundles.js";
import { hashOf } from "../../../shared/draw/hash.js";
import { shareOf } from "../../../shared/draw/settlement.js";
import type { Entry } from "../../../shared/protocol/result.js";
import type { Economy, Transcript } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bid-book.js";

/** The welfare of an economy's allocation by the standing bids, net of reserves. */
export function welfareOf(book: BidBook, { allocation }: Economy): number {
  return sum(
    allocation.map(({ seat, items, probability }) => probability * (book.seats[seat].columnOf(items)?.weight ?? 0)),
  );
}

/** Each seat's part of the solution. */
export function entriesOf(book: BidBook, [main, ...marginal]: readonly Economy[], saltKey: string): Entry[] {
  const optimum = welfareOf(book, main);
  const withoutHer = new Map(marginal.map((economy) => [economy.without, welfareOf(book, economy)]));
  const bySeat = groupBy(main.allocation, ({ seat }) => seat);
  const noise = 1e-14 * optimum;
  return book.seats.map((seat) => {
    const bundles = (bySeat.get(seat.seat) ?? []).map(({ items, probability }) => ({
      items,
      value: seat.valueOf(items) ?? 0,
      probability,
    }));
    const added = optimum - (withoutHer.get(seat.seat) ?? optimum);
    const share = shareOf(bundles);
    const surplus = added <= noise ? 0 : added >= share - noise ? share : added;
    return { salt: hashOf("salt", saltKey, seat.seat), bundles, surplus };
  });
}

/** Compact JSON with the keys of every object sorted. */
function canonicalJson(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value))
    return typeof value[0] === "number" ? JSON.stringify(value) : `[${value.map(canonicalJson).join()}]`;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, field]) => `"${key}":${canonicalJson(field)}`)
    .join()}}`;
}

/** Covers all that was settled before the draw. It is hashed in pieces, since it can outgrow a string. */
export function recordHashOf(
  record: Pick<Transcript, "saltKey" | "terms" | "rounds" | "freezes" | "economies">,
): string {
  const hash = createHash("sha256");
  const rounds = record.rounds.filter(({ step }) => step === undefined);
  const freezes = record.freezes.filter(({ stage }) => stage === "bidding");
  for (const piece of [record.saltKey, record.terms, ...rounds, freezes, ...record.economies])
    hash.update(`${canonicalJson(piece)}\n`);
  return hash.digest("hex");
}
