import { LIMITS } from "../../../shared/basics/limits.js";
import { linkTo } from "../../../shared/protocol/links.js";
import type { MailStatus } from "../../../shared/protocol/mail.js";
import { emailSchema } from "../../../shared/protocol/market.js";
import type { Commit } from "../commit.js";
import type { JournalEntry, Letter, Seat } from "../journal.js";
import { secondTokens } from "../links.js";
import { explain, type Log } from "../log.js";
import type { AuctionState } from "../state.js";
import { carriesSecret, compose } from "./compose.js";
import type { Courier, Message, Sender } from "./courier.js";
import { letterTo } from "./occasions.js";
import { DAY_MS, isNewsOfEdit } from "./outbox.js";

type Outcome = Omit<Extract<JournalEntry, { type: "mailed" }>, "type" | "letter">;

/** What this process knows of a letter that it has tried. */
interface Attempt {
  waitMs: number;
  notBefore: number;
  cause?: string;
  /** It is not sent again merely because this could not be saved. */
  outcome?: Outcome;
}

const RETRY_MS = { first: 250, longest: 5 * 60_000 };
/** A timer cannot span weeks, and does not follow a clock that is set. */
const LONGEST_SLEEP_MS = 60_000;

/** Sends what waits in one auction's outbox, and adds the reminder when its time comes. */
export class Dispatch implements Sender {
  private readonly attempts = new Map<number, Attempt>();
  private timer: NodeJS.Timeout | undefined;
  private stopped = false;

  constructor(
    private readonly state: AuctionState,
    private readonly commit: Commit,
    private readonly courier: Courier,
    private readonly log: Log,
    private readonly onTrouble: () => void,
  ) {}

  get status(): MailStatus {
    const { waiting, failed, sent } = this.state.outbox;
    const causes = [...this.attempts.values()].map(({ cause }) => cause);
    const trouble = waiting.size > 0 && (this.courier.outage ?? causes.find(Boolean));
    return {
      sent,
      waiting: [...waiting.values()].filter((letter) => !isNewsOfEdit(letter)).length,
      ...(trouble && { trouble }),
      failed: failed.filter((letter) => this.seatOf(letter)).map(({ seat, kind, cause }) => ({ seat, kind, cause })),
    };
  }

  /** Call it whenever the outbox or the closing time may have changed. Its timer keeps the auction in memory. */
  wind(leastMs = 0): void {
    clearTimeout(this.timer);
    let wakeAt = this.unreminded().length > 0 ? this.remindAt : Infinity;
    for (const [number] of this.state.outbox.foremost()) wakeAt = Math.min(wakeAt, this.notBefore(number));
    if (this.stopped || wakeAt === Infinity) return;
    const wait = Math.min(Math.max(wakeAt - Date.now(), leastMs), LONGEST_SLEEP_MS);
    this.timer = setTimeout(() => this.courier.call(this), wait).unref();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  async sendNext(): Promise<void> {
    if (this.stopped) return;
    try {
      if (Date.now() >= this.remindAt) await this.remind();
      const next = this.state.outbox.foremost().find(([number]) => this.notBefore(number) <= Date.now());
      if (next) await this.send(...next);
      this.wind();
    } catch (error) {
      this.log.warn({ auction: this.state.id, cause: explain(error, this.log).message }, "mail held up");
      this.wind(4 * RETRY_MS.first);
    }
  }

  /** A day before the close, or for the last quarter of a shorter auction. */
  private get remindAt(): number {
    const { createdAt, settings } = this.state.created;
    const closesAt = Date.parse(settings.closesAt ?? "");
    return closesAt - Math.min(DAY_MS, (closesAt - Date.parse(createdAt)) / 4);
  }

  /** Any later letter has told her the closing time too. */
  private unreminded(): Seat[] {
    const { phase, closed, seats, outbox, created } = this.state;
    if (phase !== "lobby" || closed || created.settings.closesAt === undefined) return [];
    const { remindAt } = this;
    return seats.filter(({ id, email, tokenHash }) => email && tokenHash && (outbox.writtenAt.get(id) ?? 0) < remindAt);
  }

  private remind(): Promise<void> {
    return this.commit(() => {
      const letters = this.unreminded().flatMap((seat) => letterTo(seat, "reminder"));
      return { entry: letters.length > 0 ? { type: "mail", letters } : undefined, result: undefined };
    });
  }

  private notBefore(number: number): number {
    return this.attempts.get(number)?.notBefore ?? 0;
  }

  /** Unless it has gone, or has another address by now. */
  private seatOf({ seat, to }: Letter): Seat | undefined {
    return this.state.seats.find(({ id, email, tokenHash }) => id === seat && email === to && tokenHash);
  }

  private async send(number: number, letter: Letter): Promise<void> {
    const attempt = this.attempts.get(number) ?? { waitMs: 0, notBefore: 0 };
    attempt.waitMs = Math.min(2 * attempt.waitMs || RETRY_MS.first, RETRY_MS.longest);
    // Set first, so that a letter which cannot even be written holds up no other.
    attempt.notBefore = Date.now() + attempt.waitMs;
    this.attempts.set(number, attempt);
    attempt.outcome ??= await this.attempt(number, letter, attempt);
    const { outcome } = attempt;
    if (!outcome) return this.onTrouble();
    await this.commit(() => ({ entry: { type: "mailed", letter: number, ...outcome }, result: undefined }));
    this.attempts.delete(number);
  }

  private async attempt(number: number, letter: Letter, attempt: Attempt): Promise<Outcome | undefined> {
    const message = await this.write(number, letter);
    if (!message) return { outcome: "dropped" };
    const delivery = await this.courier.send(message);
    if (delivery.outcome === "sent") return delivery;
    const { outcome, cause } = delivery;
    if (cause !== attempt.cause) this.log.warn({ auction: this.state.id, seat: letter.seat, outcome }, "mail not sent");
    attempt.cause = cause;
    const isStale = Date.now() > Date.parse(letter.at) + LIMITS.mailDays * DAY_MS;
    return outcome === "refused" || (outcome === "put-off" && isStale) ? { outcome: "failed", cause } : undefined;
  }

  /** The link's hash is saved before the link leaves. */
  private async write(number: number, letter: Letter): Promise<Message | undefined> {
    const { state, courier } = this;
    const origin = await courier.origin;
    return this.commit(() => {
      const seat = this.seatOf(letter);
      if (!seat) return { result: undefined };
      const { issued, entry } = secondTokens([seat], courier.key + letter.to);
      const secret = carriesSecret(state, seat, letter.kind) ? seat.ownEmail?.secret : undefined;
      const address = { origin, auction: state.id, token: issued[0].token ?? "", secret };
      const words = compose({ state, seat, letter }, linkTo("bid", address));
      const { name: sender, contact } = state.created.organiser ?? {};
      const envelope = {
        id: `${state.id}.${number}`,
        to: letter.to,
        sender,
        replyTo: secret ? undefined : emailSchema.safeParse(contact).data,
      };
      return {
        entry: words && entry,
        result: words && { ...envelope, ...words },
      };
    });
  }
}
