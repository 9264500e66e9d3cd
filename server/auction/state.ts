import { LotwiseError } from "../../shared/errors.js";
import type { SharedRole } from "../../shared/protocol/http.js";
import type { ValuationSpec } from "../../shared/protocol/market.js";
import type { BiddingRecord, Conclusion, Economy, Terms, Version } from "../../shared/protocol/transcript.js";
import { type HistoryPoint, type Hold, isOver, type Phase, type Summary } from "../../shared/protocol/views.js";
import type { SearchTime } from "../mechanism/bidding.js";
import type { CreatedEntry, JournalEntry, Seat } from "./journal.js";

export type Role = { kind: SharedRole } | { kind: "bidder"; seatId: number };

/** All that an auction has saved: the fold of its journal. */
export class AuctionState {
  phase: Phase = "lobby";
  hold: Hold | null = null;
  next: string | null = null;
  readonly seats: Seat[] = [];
  nextSeatId = 0;
  deal: ValuationSpec["type"] | undefined;
  readonly tokenHashes: Record<SharedRole, string>;
  terms: Terms | undefined;
  readonly record: BiddingRecord = { rounds: [], freezes: [] };
  /** By position: the grace that each seat has used in the bidding, and her invalid answers. */
  readonly lateMs: number[] = [];
  readonly invalidAnswers: number[] = [];
  searchTime: SearchTime | undefined;
  economies: Economy[] | undefined;
  version: Version | undefined;
  conclusion: Conclusion | undefined;
  history: HistoryPoint[] = [];

  constructor(readonly created: CreatedEntry) {
    this.tokenHashes = { ...created.tokenHashes };
    this.apply({ type: "seats", seats: created.seats });
  }

  /** Rebuilds the state from what a store returned. */
  static from(stored: readonly unknown[]): AuctionState | undefined {
    const [first, ...rest] = stored as JournalEntry[];
    if (first?.type !== "created") return undefined;
    const state = new AuctionState(first);
    for (const entry of rest) state.apply(entry);
    return state;
  }

  get id(): string {
    return this.created.id;
  }

  roleOf(tokenHash: string): Role | undefined {
    const seat = this.seats.find((each) => each.tokenHash === tokenHash);
    if (seat) return { kind: "bidder", seatId: seat.id };
    const kind = (Object.keys(this.tokenHashes) as SharedRole[]).find((role) => this.tokenHashes[role] === tokenHash);
    return kind && { kind };
  }

  /** The seat's number in queries, receipts and transcripts. */
  positionOf(seatId: number): number {
    const position = this.seats[seatId]?.id === seatId ? seatId : this.seats.findIndex(({ id }) => id === seatId);
    if (position < 0) throw new LotwiseError("not-found", "there is no such seat");
    return position;
  }

  seat(seatId: number): Seat {
    return this.seats[this.positionOf(seatId)];
  }

  phaseAfter(entry: JournalEntry): Phase {
    if (isOver(this.phase)) return this.phase;
    if (entry.type === "finished" || entry.type === "cancelled") return entry.type;
    if (entry.type === "started") return "bidding";
    if (entry.type === "fixed") return "drawing";
    return entry.type === "round" ? entry.stage : this.phase;
  }

  /** The summary as it will be, if this entry changes it. */
  summaryAfter(entry: JournalEntry): Summary | undefined {
    const { id, name, createdAt, settings, items } = this.created;
    const added = entry.type === "seats" ? entry.seats.filter((seat) => seat.id >= this.nextSeatId).length : 0;
    const seatCount = this.seats.length + added - Number(entry.type === "seat-removed");
    const phase = this.phaseAfter(entry);
    if (entry.type !== "created" && phase === this.phase && seatCount === this.seats.length) return undefined;
    return { id, name, createdAt, mechanism: settings.mechanism, phase, itemCount: items.length, seatCount };
  }

  apply(entry: JournalEntry): void {
    this.phase = this.phaseAfter(entry);
    switch (entry.type) {
      case "seats":
        for (const seat of entry.seats) {
          this.seats[seat.id < this.nextSeatId ? this.positionOf(seat.id) : this.seats.length] = seat;
          this.nextSeatId = Math.max(this.nextSeatId, seat.id + 1);
        }
        this.deal = entry.deal ?? this.deal;
        break;
      case "seat-removed":
        this.seats.splice(this.positionOf(entry.id), 1);
        break;
      case "token":
        this.tokenHashes[entry.role] = entry.tokenHash;
        break;
      case "started":
        this.terms = entry.terms;
        break;
      case "round":
        this.record.rounds.push({ step: entry.step, queries: entry.queries, replies: [] });
        break;
      case "reply": {
        const { replies } = this.record.rounds[entry.round - 1];
        replies.splice(replies.findLastIndex(({ seat }) => seat < entry.reply.seat) + 1, 0, entry.reply);
        this.lateMs[entry.reply.seat] = (this.lateMs[entry.reply.seat] ?? 0) + (entry.lateMs ?? 0);
        break;
      }
      case "invalid-answer":
        this.invalidAnswers[entry.seat] = (this.invalidAnswers[entry.seat] ?? 0) + 1;
        break;
      case "search-time":
        this.searchTime = { usedMs: entry.usedMs, allowedMs: entry.allowedMs };
        break;
      case "frozen":
        this.record.freezes.push({ seat: entry.seat, ...entry.freeze });
        break;
      case "hold":
        this.hold = entry.hold;
        break;
      case "fixed":
        this.economies = entry.economies;
        this.version = entry.version ?? 1;
        break;
      case "finished":
        this.conclusion = entry.conclusion;
        this.history = entry.history;
        break;
      case "rerun":
        this.next = entry.next;
        break;
      case "created":
      case "cancelled":
        break;
      default:
        throw new LotwiseError("storage-failed", `auction ${this.id} has an entry that this Lotwise does not know`);
    }
    if (isOver(this.phase)) this.hold = null;
  }
}
