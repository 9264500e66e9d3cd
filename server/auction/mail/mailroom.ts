import { invalidInput, LotwiseError } from "../../../shared/basics/errors.js";
import { LIMITS } from "../../../shared/basics/limits.js";
import { count, quote } from "../../../shared/basics/text.js";
import { mailboxOf } from "../../../shared/collection/doubles.js";
import { linkTo } from "../../../shared/protocol/links.js";
import type { HandSent, ReadyLetter } from "../../../shared/protocol/mail.js";
import { accountsIn } from "../collection.js";
import type { Commit } from "../commit.js";
import type { JournalEntry, Letter, Seat } from "../journal.js";
import { secondTokens } from "../links.js";
import type { AuctionState } from "../state.js";
import { compose } from "./compose.js";
import { lettersFor, letterTo } from "./occasions.js";

/** The entry with the letters that it calls for, less those that strangers have asked for too often. */
export function withLetters<E extends JournalEntry>(state: AuctionState, entry: E): E {
  const letters = lettersFor(state, entry).filter((letter) => !letter.asked || state.outbox.mayAsk(letter));
  return letters.length > 0 ? { ...entry, letters } : entry;
}

/** Refuses an address that someone gives for her own seat, if it could be used to flood a mailbox. */
export function checkOwnEmail({ seats, outbox }: AuctionState, seat: number, email: string): void {
  const sharing = seats.filter(
    (other) => other.id !== seat && other.email && mailboxOf(other.email) === mailboxOf(email),
  );
  if (sharing.length >= LIMITS.seatsPerMailbox)
    throw invalidInput(`${count(sharing.length, "seat has", "seats have")} this address already. Use another, or none`);
  if (!outbox.mayAsk({ seat, to: email, kind: "link" }))
    throw new LotwiseError(
      "too-fast",
      "too much mail was asked for. Look in your inbox, or ask the host for your link",
    );
}

/** Addresses, and the letters that someone asks for. */
export class Mailroom {
  constructor(
    private readonly state: AuctionState,
    private readonly commit: Commit,
    private readonly sends: boolean,
  ) {}

  /** With `own`, she gives it herself. Null removes it. */
  setEmail(id: number, email: string | null, own?: Seat["ownEmail"]): Promise<void> {
    return this.commit(() => {
      const seat = this.state.seat(id);
      if (!own && (email ?? undefined) === seat.email) return { result: undefined };
      if (own && email) checkOwnEmail(this.state, id, email);
      const changed = { ...seat, email: email ?? undefined, ownEmail: email ? own : undefined };
      const same = JSON.stringify(changed) === JSON.stringify(seat);
      return { entry: same ? undefined : { type: "seats", seats: [changed] }, result: undefined };
    });
  }

  /** By her address or her seat's id. It answers alike whether or not a seat has the address. */
  async askForLink(whose: string | number): Promise<void> {
    const { state } = this;
    await this.queue(() =>
      state.seats
        .filter(({ id, email }) =>
          typeof whose === "number" ? id === whose : email?.toLowerCase() === whose.toLowerCase(),
        )
        .flatMap((seat) => letterTo(seat, "link", { asked: true }))
        .filter((letter) => state.outbox.mayAsk(letter)),
    );
  }

  sendLink(id: number): Promise<number> {
    return this.queue(() => {
      const seat = this.state.seat(id);
      if (!seat.email || !seat.tokenHash) throw invalidInput(`${quote(seat.name)} has no address to write to`);
      return letterTo(seat, this.state.phase === "finished" ? "result" : "link");
    });
  }

  remindToPay(): Promise<number> {
    return this.queue(() => {
      const accounts = accountsIn(this.state);
      return this.state.seats.flatMap((seat, at) => (accounts[at]?.outstanding > 0 ? letterTo(seat, "payment") : []));
    });
  }

  retryFailed(): Promise<number> {
    const at = new Date().toISOString();
    return this.queue(() => this.state.outbox.failed.map(({ cause: _, asked: __, ...letter }) => ({ ...letter, at })));
  }

  /** For the host to send by herself. Their links are those of `links.csv`, and hold no secret. */
  readyLetters(kind: HandSent, origin: string, hostToken: string): Promise<ReadyLetter[]> {
    const { state } = this;
    return this.commit(() => {
      const { issued, entry } = secondTokens(state.seats, hostToken);
      const result = issued.flatMap(({ id, name, token }) => {
        const [seat, link] = [state.seat(id), linkTo("bid", { origin, auction: state.id, token: token ?? "" })];
        const words = compose({ state, seat, letter: { kind } }, link);
        return words ? { name, email: seat.email ?? null, link, ...words } : [];
      });
      return { entry, result };
    });
  }

  /** Resolves with the number of letters that were not waiting already. */
  private queue(lettersOf: () => Letter[]): Promise<number> {
    return this.commit(() => {
      if (!this.sends) throw invalidInput("this server sends no mail, since it was started without --smtp");
      const letters = lettersOf().filter((letter) => !this.state.outbox.has(letter));
      return { entry: letters.length > 0 ? { type: "mail", letters } : undefined, result: letters.length };
    });
  }
}
