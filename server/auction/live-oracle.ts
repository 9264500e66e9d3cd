import { LIMITS } from "../../shared/limits.js";
import { type BidRules, checkAnswers, rulesFor } from "../../shared/protocol/answers.js";
import type { QueriesMessage } from "../../shared/protocol/messages.js";
import type { Answer, Query } from "../../shared/protocol/queries.js";
import type { Freeze, Stage } from "../../shared/protocol/result.js";
import type { BiddingRecord, Reply, Terms } from "../../shared/protocol/transcript.js";
import { type Ask, type Oracle, pricedQueries, type RoundRequest } from "../mechanism/oracle.js";
import type { HouseAnswer, HouseAsk } from "./house.js";
import type { JournalEntry } from "./journal.js";
import { ownTurn } from "./pacing.js";
import { RoundClock } from "./round-clock.js";

/** What the oracle needs of its auction. */
export interface Floor {
  terms: Terms;
  record: BiddingRecord;
  signal: AbortSignal;
  save(entry: JournalEntry): Promise<void>;
  /** Resolves once the auction is not on hold. */
  released(): Promise<void>;
  isHeld(): boolean;
  isHouse(seat: number): boolean;
  askHouse(asks: HouseAsk[]): Promise<HouseAnswer[]>;
  deliver(seat: number): void;
}

interface OpenRound {
  number: number;
  stage: Stage;
  clock: RoundClock;
  /** The seats that have neither answered nor been frozen. */
  waiting: Map<number, Query[]>;
  /** Answers and freezes on their way to the store. */
  saving: Map<number, Promise<void>>;
  asked: number;
  saved: number;
  finish(): void;
  fail(error: unknown): void;
}

export type AckStatus = "saved" | "duplicate" | "stale";

/** Holds the mechanism's rounds with live bidders, and owns their deadlines. */
export class LiveOracle implements Oracle {
  readonly record: BiddingRecord;
  private open: OpenRound | undefined;
  private extensionMs = 0;
  private readonly waitedMs: Float64Array;
  private readonly invalidAnswers: Uint32Array;
  private readonly rules: BidRules[];

  constructor(private readonly floor: Floor) {
    const { seats } = floor.terms;
    this.record = floor.record;
    this.waitedMs = new Float64Array(seats.length);
    this.invalidAnswers = new Uint32Array(seats.length);
    this.rules = seats.map((_, seat) => rulesFor(floor.terms, seat));
    floor.signal.addEventListener("abort", () => this.open?.fail(floor.signal.reason));
  }

  async ask({ stage, step, asks }: RoundRequest): Promise<Reply[]> {
    const { floor } = this;
    await floor.released();
    await floor.save({ type: "round", stage, step, queries: pricedQueries(asks) });
    await ownTurn();
    floor.signal.throwIfAborted();
    const number = this.record.rounds.length;
    const clock = new RoundClock();
    clock.setBack(this.extensionMs);
    this.extensionMs = 0;
    try {
      await new Promise<void>((finish, fail) => {
        const waiting = new Map(asks.map(({ seat, queries }) => [seat, queries]));
        const round = { number, stage, clock, waiting, saving: new Map(), asked: asks.length, saved: 0, finish, fail };
        this.open = round;
        this.followHold();
        this.consultHouse(
          round,
          asks.filter(({ seat }) => floor.isHouse(seat)),
        ).catch(fail);
      });
    } finally {
      clock.stop();
      this.open = undefined;
    }
    await ownTurn();
    return this.record.rounds[number - 1].replies;
  }

  freeze(seat: number, freeze: Freeze): Promise<void> {
    return this.floor.save({ type: "frozen", seat, freeze });
  }

  isAwaited(seat: number): boolean {
    return this.open?.waiting.has(seat) ?? false;
  }

  /** Until everyone's deadline and grace have passed. */
  get remainingMs(): number | null {
    return this.open ? Math.max(0, Math.round(this.fullLimitMs - this.open.clock.elapsedMs)) : null;
  }

  queriesFor(seat: number): QueriesMessage | undefined {
    const queries = this.open?.waiting.get(seat);
    if (!this.open || !queries || this.floor.isHouse(seat)) return undefined;
    const { number, clock } = this.open;
    const deadlineMs = Math.min(1000 * this.floor.terms.settings.answerSeconds, this.limitMs(this.open, seat));
    return {
      type: "queries",
      round: number,
      remainingMs: clock.running ? Math.max(0, Math.round(deadlineMs - clock.elapsedMs)) : null,
      queries,
    };
  }

  /** Resolves once the answers are saved, or known not to be needed. Throws if they are invalid. */
  async receive(seat: number, number: number, raw: readonly unknown[]): Promise<AckStatus> {
    const round = this.open?.number === number && !this.floor.isHouse(seat) ? this.open : undefined;
    const queries = round?.waiting.get(seat);
    if (!round || !queries) {
      await round?.saving.get(seat);
      return statusOfLate(this.record, seat, number);
    }
    let answers: Answer[];
    try {
      answers = checkAnswers(queries, raw, this.rules[seat]);
    } catch (error) {
      if (++this.invalidAnswers[seat] >= LIMITS.invalidAnswers) await this.goOnWithout(seat, "invalid-answers");
      throw error;
    }
    if (round.stage === "bidding") this.waitedMs[seat] += Math.max(0, round.clock.elapsedMs);
    await this.settle(round, seat, { type: "reply", round: number, reply: { seat, queries, answers } });
    return "saved";
  }

  async goOnWithout(seat: number, reason: Freeze["reason"]): Promise<void> {
    const round = this.open;
    if (round?.waiting.has(seat))
      await this.settle(round, seat, { type: "frozen", seat, freeze: { stage: round.stage, reason } });
  }

  /** Between rounds, the time goes to the next one. */
  extend(seconds: number): void {
    if (this.open) this.open.clock.setBack(1000 * seconds);
    else this.extensionMs += 1000 * seconds;
    this.followHold();
  }

  /** Stops or starts the clock as the auction's hold requires, and tells the awaited seats how long they have. */
  followHold(): void {
    const round = this.open;
    if (!round) return;
    if (this.floor.isHeld()) round.clock.stop();
    else round.clock.run();
    this.enforceDeadlines(round);
    for (const seat of round.waiting.keys()) this.floor.deliver(seat);
  }

  private get fullLimitMs(): number {
    const { answerSeconds, graceSeconds } = this.floor.terms.settings;
    return 1000 * (answerSeconds + graceSeconds);
  }

  /** Patience limits only the bidding: in settlement, silence can cost her money. */
  private limitMs({ stage }: OpenRound, seat: number): number {
    const patienceMs = 1000 * this.floor.terms.settings.patienceSeconds - this.waitedMs[seat];
    return stage === "bidding" ? Math.min(this.fullLimitMs, patienceMs) : this.fullLimitMs;
  }

  private enforceDeadlines(round: OpenRound): void {
    if (this.open !== round || !round.clock.running) return;
    const elapsed = round.clock.elapsedMs;
    let next = Infinity;
    for (const seat of round.waiting.keys()) {
      const limit = this.floor.isHouse(seat) ? Infinity : this.limitMs(round, seat);
      if (limit > elapsed) next = Math.min(next, limit);
      else this.goOnWithout(seat, limit < this.fullLimitMs ? "patience" : "deadline").catch(round.fail);
    }
    round.clock.alarmAt(next, () => this.enforceDeadlines(round));
  }

  /** The server's own bots queue for one thread, so each is held to the time that it used, not to the clock. */
  private async consultHouse(round: OpenRound, asks: Ask[]): Promise<void> {
    if (asks.length === 0) return;
    const replies = await this.floor.askHouse(
      asks.map((ask) => ({ ...ask, allowedMs: this.limitMs(round, ask.seat) })),
    );
    if (this.open !== round) return;
    const saves = asks.map(({ seat, queries }, at) => {
      const { answers, ms } = replies[at];
      const late = ms > this.limitMs(round, seat);
      this.waitedMs[seat] += ms;
      if (!answers || late) return this.goOnWithout(seat, late ? "patience" : "invalid-answers");
      return (
        round.waiting.has(seat) &&
        this.settle(round, seat, { type: "reply", round: round.number, reply: { seat, queries, answers } })
      );
    });
    await Promise.all(saves);
  }

  private settle(round: OpenRound, seat: number, entry: JournalEntry): Promise<void> {
    round.waiting.delete(seat);
    const saving = this.floor.save(entry);
    round.saving.set(seat, saving);
    saving.then(() => ++round.saved === round.asked && round.finish(), round.fail);
    return saving;
  }
}

/** What to tell a seat whose answers to this round are not awaited. */
export function statusOfLate({ rounds }: BiddingRecord, seat: number, round: number): AckStatus {
  return rounds[round - 1]?.replies.some((reply) => reply.seat === seat) ? "duplicate" : "stale";
}
