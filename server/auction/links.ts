import { createHmac } from "node:crypto";
import type { IssuedSeat } from "../../shared/protocol/http.js";
import type { JournalEntry, Seat } from "./journal.js";
import { hashToken } from "./tokens.js";

/**
 * A seat's token cannot be read back, so each person gets a second one, and her first goes on working. It is made from
 * the host's token, which is not stored either, and so every download holds the same links. `entry` saves those that are new.
 */
export function secondTokens(
  seats: readonly Seat[],
  hostToken: string,
): { issued: IssuedSeat[]; entry?: JournalEntry } {
  const changed: Seat[] = [];
  const issued = seats.flatMap((seat) => {
    const { id, name, tokenHash, aliases = [] } = seat;
    if (!tokenHash) return [];
    const token = createHmac("sha256", hostToken).update(tokenHash).digest().subarray(0, 18).toString("base64url");
    if (!aliases.includes(hashToken(token))) changed.push({ ...seat, aliases: [...aliases, hashToken(token)] });
    return [{ id, name, token }];
  });
  return { issued, entry: changed.length > 0 ? { type: "seats", seats: changed } : undefined };
}
