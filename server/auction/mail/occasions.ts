import type { LetterKind } from "../../../shared/protocol/mail.js";
import type { JournalEntry, Letter, Seat } from "../journal.js";
import { bidsOf } from "../lodging.js";
import type { AuctionState } from "../state.js";
import { hashToken } from "../tokens.js";

// Who is written to, and when.

/** None for a seat that has no address, or that no person holds. */
export function letterTo({ id, email, tokenHash }: Seat, kind: LetterKind, more?: Partial<Letter>): Letter[] {
  return email && tokenHash ? [{ kind, seat: id, to: email, at: new Date().toISOString(), ...more }] : [];
}

/** Her address came with the secret that reads her saved bids, so the host cannot have given it. */
function isProvedHers({ ownEmail, secretHash }: Seat): boolean {
  return ownEmail?.secret !== undefined && hashToken(ownEmail.secret) === secretHash;
}

function forChangedSeat(state: AuctionState, seat: Seat): Letter[] {
  const before = seat.id < state.nextSeatId ? state.seat(seat.id) : undefined;
  if (seat.email !== before?.email || seat.ownEmail?.secret !== before?.ownEmail?.secret) {
    const kind =
      state.phase === "finished" ? "result" : seat.ownEmail || state.phase !== "lobby" ? "link" : "invitation";
    return letterTo(seat, kind, seat.ownEmail && { asked: true });
  }
  const isOverwritten = before && bidsOf(before) && seat.lodgings?.[before.lodgings?.length ?? 0]?.by === "link";
  return isOverwritten ? letterTo(seat, "overwritten", { asked: true }) : [];
}

/**
 * Whether a change touches her shows what she has bid on. Until a sealed auction's close, that goes only to an address
 * that is proved hers. Any other is told of each change that could alter a bid.
 */
function forEdit(state: AuctionState, { edit, seats }: Extract<JournalEntry, { type: "edited" }>): Letter[] {
  const changed = new Map(seats.map((seat) => [seat.id, seat]));
  const altering = edit.filter(({ kind }) => kind !== "added" && !kind.endsWith("description"));
  return state.seats.flatMap((seat) => {
    const general = state.created.settings.sealed && !isProvedHers(seat);
    const own = changed.get(seat.id)?.notices?.filter(({ serial }) => serial > state.serial) ?? [];
    const news = general ? (bidsOf(seat) ? altering : []) : own.map((notice) => notice.news);
    return news.length > 0 ? letterTo(seat, "changes", { news, ...(general && { general }) }) : [];
  });
}

/** The letters that an entry calls for, which is not applied yet. */
export function lettersFor(state: AuctionState, entry: JournalEntry): Letter[] {
  const toAll = (kind: LetterKind, more?: Partial<Letter>): Letter[] =>
    state.seats.flatMap((seat) => letterTo(seat, kind, more));
  switch (entry.type) {
    case "created":
      return toAll("invitation");
    case "seats":
      return entry.seats.flatMap((seat) => forChangedSeat(state, seat));
    case "edited":
      return forEdit(state, entry);
    case "closing":
      return toAll("changes", {
        news: [{ kind: "closing", from: state.created.settings.closesAt ?? null, to: entry.closesAt }],
      });
    case "finished":
      return toAll("result");
    case "cancelled":
      return toAll("cancelled");
    case "posting": {
      const { kind, name } = entry.posting;
      const isTick = kind === "paid" || kind === "collected";
      return isTick ? [] : state.seats.flatMap((seat) => (seat.name === name ? letterTo(seat, "bill") : []));
    }
    default:
      return [];
  }
}
