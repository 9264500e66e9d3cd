import { LIMITS } from "../../../shared/basics/limits.js";
import { groupBy } from "../../../shared/bundles/bundles.js";
import { mailboxOf } from "../../../shared/collection/doubles.js";
import type { JournalEntry, Letter } from "../journal.js";

export const DAY_MS = 24 * 3600 * 1000;

type Asked = Pick<Letter, "seat" | "to" | "kind">;

/** Warnings have an allowance of their own, so that nobody can silence them by asking for links. */
const keysOf = ({ seat, to, kind }: Asked): string[] =>
  [seat, mailboxOf(to)].map((key) => `${kind === "overwritten"} ${key}`);

/** An auction's mail, as the fold of its journal. */
export class Outbox {
  /** By number, oldest first. */
  readonly waiting = new Map<number, Letter>();
  failed: (Letter & { cause: string })[] = [];
  /** Less the news of edits: see `MailStatus`. */
  sent = 0;
  /** By seat: when it was last written to, about anything but an edit. */
  readonly writtenAt = new Map<number, number>();
  /** By seat and by mailbox: when mail was asked for. */
  private readonly asked = new Map<string, number[]>();
  private count = 0;

  apply(entry: JournalEntry): void {
    for (const letter of entry.letters ?? []) this.add(letter);
    const letter = entry.type === "mailed" && this.waiting.get(entry.letter);
    if (!letter) return;
    this.waiting.delete(entry.letter);
    if (entry.outcome === "failed") this.failed.push({ ...letter, cause: entry.cause ?? "" });
    if (entry.outcome === "sent" && !isNewsOfEdit(letter)) this.sent++;
  }

  waitsAfter(entry: JournalEntry): boolean {
    return this.waiting.size + (entry.letters?.length ?? 0) > Number(entry.type === "mailed");
  }

  /** The oldest that waits for each seat and address. The later ones must not overtake it. */
  foremost(): [number, Letter][] {
    return [...groupBy(this.waiting, ([, { seat, to }]) => `${seat} ${to}`).values()].map(([first]) => first);
  }

  has({ seat, to, kind }: Letter): boolean {
    return [...this.waiting.values()].some((other) => other.seat === seat && other.to === to && other.kind === kind);
  }

  /** The counts are in the journal, so neither a restart nor another server refills them. */
  mayAsk(letter: Asked): boolean {
    return keysOf(letter).every((key) => {
      const times = this.asked.get(key) ?? [];
      const today = times.filter((time) => time > Date.now() - DAY_MS);
      return times.length < LIMITS.askedMails && today.length < LIMITS.askedMailsPerDay;
    });
  }

  private add(letter: Letter): void {
    const { seat, kind, at, asked } = letter;
    this.waiting.set(this.count++, letter);
    this.failed = this.failed.filter((other) => other.seat !== seat || other.kind !== kind);
    if (!isNewsOfEdit(letter)) this.writtenAt.set(seat, Date.parse(at));
    for (const key of asked ? keysOf(letter) : [])
      this.asked.set(key, [...(this.asked.get(key) ?? []), Date.parse(at)]);
  }
}

export function isNewsOfEdit({ news = [] }: Letter): boolean {
  return news.some(({ kind }) => kind !== "closing");
}
