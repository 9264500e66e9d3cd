import { LIMITS } from "../../shared/basics/limits.js";
import { isSealed } from "../../shared/model/seats.js";
import { type BidRules, bidRulesOf, checkAnswers } from "../../shared/protocol/answers.js";
import type { QueriesMessage } from "../../shared/protocol/messages.js";
import type { Answer, Query } from "../../shared/protocol/queries.js";
import type { Freeze, Stage } from "../../shared/protocol/result.js";
import type { BiddingRecord, Reply, Terms } from "../../shared/protocol/transcript.js";
import { type Ask, type Oracle, pricedQueries, type RoundRequest } from "../mechanism/ports/oracle.js";
import type { HouseAnswer, HouseAsk } from "./house.js";
import type { JournalEntry } from "./journal.js";
import { ownTurn } from "./pacing.js";
import { RoundClock } from "./round-clock.js";

/** What the oracle needs of its auction. */
export interface Floor {
  terms: Terms;
  record: BiddingRecord;
  /** By seat, as saved so far. */
  lateMs: readonly number[];
  invalidAnswers: readonly number[];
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
  private readonly rules: BidRules[];

  constructor(private readonly floor: Floor) {
    this.record = floor.record;
    this.rules = bidRulesOf(floor.terms);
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

  /** Until the deadline alone, as the awaited seats are told it. */
  get untilDeadlineMs(): number | null {
    return this.open?.clock.running ? Math.max(0, Math.round(this.deadlineMs - this.open.clock.elapsedMs)) : null;
  }

  queriesFor(seat: number): QueriesMessage | undefined {
    const queries = this.open?.waiting.get(seat);
    if (!this.open || !queries || this.floor.isHouse(seat)) return undefined;
    const { number } = this.open;
    return {
      type: "queries",
      round: number,
      remainingMs: this.untilDeadlineMs,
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
      await this.floor.save({ type: "invalid-answer", seat });
      if (this.floor.invalidAnswers[seat] >= LIMITS.invalidAnswers) await this.goOnWithout(seat, "invalid-answers");
      throw error;
    }
    await this.accept(round, { seat, queries, answers }, round.clock.elapsedMs);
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

  private get deadlineMs(): number {
    return 1000 * this.floor.terms.settings.answerSeconds;
  }

  private get fullLimitMs(): number {
    return this.deadlineMs + 1000 * this.floor.terms.settings.graceSeconds;
  }

  /**
   * Patience limits only her grace, so no number of rounds wears out a bidder who answers in time. And it limits only
   * the bidding: in settlement, silence can cost her money.
   */
  private limitMs({ stage }: OpenRound, seat: number): number {
    const patienceMs = 1000 * this.floor.terms.settings.patienceSeconds - (this.floor.lateMs[seat] ?? 0);
    const untilWornOut = this.deadlineMs + Math.max(0, patienceMs);
    if (isSealed(this.floor.terms.seats[seat])) return Infinity;
    // Grace is for reconnecting, which the server's own bots never do.
    if (this.floor.isHouse(seat)) return untilWornOut;
    return Math.min(this.fullLimitMs, stage === "bidding" ? untilWornOut : Infinity);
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
      if (!answers || late) return this.goOnWithout(seat, late ? "patience" : "invalid-answers");
      return round.waiting.has(seat) && this.accept(round, { seat, queries, answers }, ms);
    });
    await Promise.all(saves);
  }

  private accept(round: OpenRound, reply: Reply, tookMs: number): Promise<void> {
    const lateMs =
      round.stage === "bidding" && !isSealed(this.floor.terms.seats[reply.seat])
        ? Math.ceil(tookMs - this.deadlineMs)
        : 0;
    return this.settle(round, reply.seat, { type: "reply", round: round.number, reply, ...(lateMs > 0 && { lateMs }) });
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
