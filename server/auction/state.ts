import { LotwiseError } from "../../shared/basics/errors.js";
import { hashOf } from "../../shared/draw/hash.js";
import type { Edit } from "../../shared/protocol/changes.js";
import type { SharedRole } from "../../shared/protocol/http.js";
import type { Ledger } from "../../shared/protocol/ledger.js";
import type { AnyConclusion, BiddingRecord, Economy, Terms } from "../../shared/protocol/transcript.js";
import type { Version } from "../../shared/protocol/versions.js";
import { has } from "../../shared/protocol/versions.js";
import { type HistoryPoint, type Hold, isOver, type Phase, type Summary } from "../../shared/protocol/views.js";
import type { SearchTime } from "../mechanism/lp/bidding.js";
import type { CreatedEntry, Dealing, JournalEntry, Seat } from "./journal.js";
import { Outbox } from "./mail/outbox.js";
import { told } from "./notices.js";

export type Role = { kind: SharedRole } | { kind: "bidder"; seatId: number };

/** All that an auction has saved: the fold of its journal. */
export class AuctionState {
  phase: Phase = "lobby";
  hold: Hold | null = null;
  next: string | null = null;
  readonly seats: Seat[] = [];
  nextSeatId = 0;
  dealing: Dealing;
  /** Their number is the revision of the lots. */
  edits: Edit[] = [];
  /** By the lot's name. */
  photos: Map<string, string>;
  /** Rises whenever the catalogue, the closing time or the dealt values change, and numbers the notices. */
  serial = 0;
  readonly tokenHashes: Record<SharedRole, string>;
  terms: Terms | undefined;
  readonly record: BiddingRecord = { rounds: [], freezes: [] };
  /** By position: the grace that each seat has used in the bidding, and her invalid answers. */
  readonly lateMs: number[] = [];
  readonly invalidAnswers: number[] = [];
  searchTime: SearchTime | undefined;
  accepted = false;
  economies: Economy[] | undefined;
  version: Version | undefined;
  conclusion: AnyConclusion | undefined;
  history: HistoryPoint[] = [];
  /** Replaced by each posting, and never changed. */
  ledger: Ledger = [];
  debriefShown = false;
  readonly outbox = new Outbox();
  /** Rises with each entry, so that what is worked out from the state can be kept until the next. */
  entries = 0;

  /** `created` follows later edits and moves of the closing time. */
  constructor(public created: CreatedEntry & Pick<JournalEntry, "letters">) {
    this.dealing = created.dealing ?? { seed: hashOf("deal", created.secrets.saltKey), count: 0 };
    this.photos = new Map(created.photos);
    this.tokenHashes = { ...created.tokenHashes };
    this.apply({ type: "seats", seats: created.seats, letters: created.letters });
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

  /** The closing time has come, whether or not the auction has started yet. */
  get closed(): boolean {
    const { closesAt } = this.created.settings;
    return closesAt !== undefined && Date.parse(closesAt) <= Date.now();
  }

  /** Some person has lodged bids in a sealed auction, even if she has withdrawn them since. */
  get hasBids(): boolean {
    return this.seats.some(({ lodgings = [] }) => lodgings.some(({ by }) => by !== "host"));
  }

  requireLobby(fixed: string): void {
    if (this.phase !== "lobby") throw new LotwiseError("wrong-phase", `the auction has started, so ${fixed}`);
    if (this.closed) throw new LotwiseError("wrong-phase", `the closing time has passed, so ${fixed}`);
  }

  roleOf(tokenHash: string): Role | undefined {
    const seat = this.seats.find((each) => each.tokenHash === tokenHash || each.aliases?.includes(tokenHash));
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

  /** The summary as it will be, if this entry may change it or the join code. */
  summaryAfter(entry: JournalEntry): Summary | undefined {
    const { id, name, createdAt, settings, series, side } = this.created;
    const { items } = entry.type === "edited" ? entry.catalogue : this.created;
    const { closesAt } = entry.type === "closing" ? entry : settings;
    const added = entry.type === "seats" ? entry.seats.filter((seat) => seat.id >= this.nextSeatId).length : 0;
    const seatCount = this.seats.length + added - Number(entry.type === "seat-removed");
    const phase = this.phaseAfter(entry);
    const restates = ["created", "edited", "closing", "token"].includes(entry.type);
    // Until it is over a server takes it up in any case. From then on its entries come one at a time.
    const mailWaiting = isOver(phase) && this.outbox.waitsAfter(entry);
    const mailWaited = isOver(this.phase) && this.outbox.waiting.size > 0;
    if (!restates && mailWaiting === mailWaited && phase === this.phase && seatCount === this.seats.length)
      return undefined;
    const { mechanism, purpose } = settings;
    return {
      id,
      name,
      createdAt,
      mechanism,
      phase,
      ...(side === "buy" && { side }),
      purpose,
      closesAt,
      series,
      ...(mailWaiting && { mailWaiting }),
      itemCount: items.length,
      seatCount,
    };
  }

  apply(entry: JournalEntry): void {
    this.phase = this.phaseAfter(entry);
    this.entries++;
    this.outbox.apply(entry);
    switch (entry.type) {
      case "seats":
        for (const seat of entry.seats) {
          this.seats[seat.id < this.nextSeatId ? this.positionOf(seat.id) : this.seats.length] = seat;
          this.nextSeatId = Math.max(this.nextSeatId, seat.id + 1);
        }
        if (entry.deal) {
          this.dealing = { ...this.dealing, type: entry.deal, count: this.dealing.count + 1 };
          this.serial++;
        }
        break;
      case "edited":
        this.applyEdit(entry);
        break;
      case "photo":
        if (entry.id) this.photos.set(entry.lot, entry.id);
        else this.photos.delete(entry.lot);
        this.serial++;
        break;
      case "closing":
        this.moveClosing(entry.closesAt);
        break;
      case "seat-removed":
        this.seats.splice(this.positionOf(entry.id), 1);
        break;
      case "token":
        this.tokenHashes[entry.role] = entry.tokenHash;
        break;
      case "started":
        this.terms = entry.terms;
        for (const seat of entry.absent ?? []) this.record.freezes.push({ seat, stage: "bidding", reason: "absent" });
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
        this.searchTime = {
          usedMs: entry.usedMs,
          allowedMs: entry.allowedMs,
          best: entry.best ?? this.searchTime?.best,
        };
        break;
      case "accepted":
        this.accepted = true;
        this.apply({ type: "decision", decision: { kind: "accepted" } });
        break;
      case "decision":
        this.record.decisions = [...(this.record.decisions ?? []), entry.decision];
        this.hold = null;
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
        if (!has(this.version, "warrants")) delete this.record.decisions;
        break;
      case "finished":
        this.conclusion = entry.conclusion;
        this.history = entry.history;
        break;
      case "rerun":
        this.next = entry.next;
        break;
      case "organiser":
        this.created = { ...this.created, organiser: entry.organiser };
        this.serial++;
        break;
      case "logo":
        this.created = { ...this.created, logo: entry.id ?? undefined };
        this.serial++;
        break;
      case "posting":
        this.ledger = [...this.ledger, { at: entry.at, posting: entry.posting }];
        break;
      case "debrief-shown":
        this.debriefShown = entry.shown;
        break;
      case "mail":
      case "mailed":
      case "created":
      case "cancelled":
        break;
      default:
        throw new LotwiseError("storage-failed", `auction ${this.id} has an entry that this Lotwise does not know`);
    }
    if (isOver(this.phase)) this.hold = null;
  }

  private applyEdit({ catalogue, edit, seats }: Extract<JournalEntry, { type: "edited" }>): void {
    const { description, currency, items } = catalogue;
    this.created = { ...this.created, description, currency, items };
    this.edits = [...this.edits, edit];
    const names = new Map(edit.flatMap((change) => (change.kind === "renamed" ? [[change.lot, change.to]] : [])));
    for (const change of edit) if (change.kind === "removed") this.photos.delete(change.lot);
    this.photos = new Map([...this.photos].map(([lot, id]) => [names.get(lot) ?? lot, id]));
    this.apply({ type: "seats", seats });
    this.serial++;
  }

  private moveClosing(to: string): void {
    const { settings } = this.created;
    const serial = ++this.serial;
    this.created = { ...this.created, settings: { ...settings, closesAt: to } };
    const news = [{ kind: "closing", from: settings.closesAt ?? null, to }] as const;
    this.apply({ type: "seats", seats: this.seats.map((seat) => told(seat, serial, news)) });
  }
}
