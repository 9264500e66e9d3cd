import { LotwiseError } from "../../shared/basics/errors.js";
import { isSealed } from "../../shared/model/seats.js";
import type { Decision } from "../../shared/protocol/decisions.js";
import type { EditRequest, SharedRole } from "../../shared/protocol/http.js";
import type { Posting } from "../../shared/protocol/ledger.js";
import type { Organiser } from "../../shared/protocol/organiser.js";
import { type Announcement, type Hold, isOver, type View } from "../../shared/protocol/views.js";
import type { Store } from "../store/store.js";
import type { Activity } from "./activity.js";
import { Audience } from "./audience.js";
import { Closing, checkClosingTime } from "./closing.js";
import { postingEntry } from "./collection.js";
import type { Commit } from "./commit.js";
import { editEntry } from "./editing.js";
import { Evaluation } from "./evaluation.js";
import type { JournalEntry } from "./journal.js";
import { type AckStatus, statusOfLate } from "./live-oracle.js";
import { Lobby } from "./lobby.js";
import type { Credentials } from "./lodging.js";
import { explain, type Log } from "./log.js";
import type { Courier } from "./mail/courier.js";
import { Dispatch } from "./mail/dispatch.js";
import { Mailroom, withLetters } from "./mail/mailroom.js";
import { imageTypeOf, lotForPhoto, photosOf } from "./photos.js";
import { type Engines, Runner } from "./runner.js";
import { saveEntry } from "./save.js";
import { termsAtStart } from "./start.js";
import type { AuctionState, Role } from "./state.js";
import { hashToken, newToken } from "./tokens.js";
import { announcementOf, type Scene, viewFor } from "./views.js";

export interface Services extends Engines {
  store: Store;
  log: Log;
  activity: Activity;
  /** Absent if the server sends no mail. */
  courier?: Courier;
}

function wrongPhase(message: string): LotwiseError {
  return new LotwiseError("wrong-phase", message);
}

function deletion(): LotwiseError {
  return new LotwiseError("not-found", "the host has deleted this auction, with all its bids");
}

/** One auction's life cycle. Every change is saved first, then applied, then told. */
export class Auction {
  readonly audience: Audience;
  readonly lobby: Lobby;
  readonly closing: Closing;
  readonly evaluation: Evaluation;
  readonly mailroom: Mailroom;
  readonly dispatch: Dispatch | undefined;
  /** From the moment that deleting it begins. */
  deleted = false;
  private runner: Runner | undefined;
  /** Not saved, since saving may be what failed. A restart tries again. */
  private fault: Hold | null = null;
  /** Why this copy of the auction will never change again. */
  private suspension: LotwiseError | undefined;
  private lastCommand: Promise<unknown> = Promise.resolve();
  private readonly commit: Commit = (change) =>
    this.command(async () => {
      const { entry, result } = change();
      if (entry) await this.save(entry);
      await this.beginIfDue();
      return result;
    });

  constructor(
    readonly state: AuctionState,
    private readonly services: Services,
    private readonly onOver: () => void,
  ) {
    this.audience = new Audience(
      () => this.scene(),
      (seatId) => this.runner?.oracle.queriesFor(state.positionOf(seatId)),
    );
    this.closing = new Closing(
      state,
      (seatId) => this.audience.isConnected(seatId),
      () => this.startIfDue(),
    );
    this.evaluation = new Evaluation(state, services);
    this.lobby = new Lobby(state, this.commit);
    const { courier, log } = services;
    this.mailroom = new Mailroom(state, this.commit, courier !== undefined);
    this.dispatch = courier && new Dispatch(state, this.commit, courier, log, () => this.audience.touchWatchers());
  }

  get faulted(): boolean {
    return this.fault !== null;
  }

  announcement(role: Role): Announcement {
    return announcementOf(this.scene(), role.kind === "host");
  }

  view(role: Role, credentials: Credentials = {}): View {
    return viewFor(role, this.scene(), credentials);
  }

  start(): Promise<void> {
    return this.command(async () => {
      if (this.state.phase !== "lobby") throw wrongPhase("the auction has already started");
      await this.begin();
    });
  }

  startIfDue(): Promise<void> {
    return this.command(() => this.beginIfDue());
  }

  moveClosing(closesAt: string): Promise<void> {
    return this.command(async () => {
      if (this.state.phase !== "lobby") throw wrongPhase("the auction has already started");
      checkClosingTime(closesAt);
      if (closesAt !== this.state.created.settings.closesAt) await this.save({ type: "closing", closesAt });
      this.closing.wind();
    });
  }

  /** Resolves with the revision of the lots. */
  edit(request: EditRequest): Promise<number> {
    return this.command(async () => {
      const entry = editEntry(this.state, request);
      if (entry) await this.saveAndDropPhotos(entry);
      return this.state.edits.length;
    });
  }

  /** Null removes it. Resolves with the photo's id. */
  setPhoto(item: number, bytes: Uint8Array | null): Promise<string | null> {
    return this.command(async () => {
      const lot = lotForPhoto(this.state, item, bytes);
      const id = bytes && newToken();
      if (id) await this.services.store.putPhoto(this.state.id, id, bytes);
      await this.saveAndDropPhotos({ type: "photo", lot, id });
      return id;
    });
  }

  setLogo(bytes: Uint8Array | null): Promise<string | null> {
    return this.command(async () => {
      const id = bytes && imageTypeOf(bytes) && newToken();
      if (id) await this.services.store.putPhoto(this.state.id, id, bytes);
      await this.saveAndDropPhotos({ type: "logo", id });
      return id;
    });
  }

  setOrganiser(organiser: Organiser): Promise<void> {
    return this.command(() => this.save({ type: "organiser", organiser }));
  }

  post(posting: Posting): Promise<void> {
    return this.commit(() => ({ entry: postingEntry(this.state, posting), result: undefined }));
  }

  showDebrief(shown: boolean): Promise<void> {
    return this.command(() => this.save({ type: "debrief-shown", shown }));
  }

  /** Ends it in any phase, and takes all of it out of the store. */
  erase(): Promise<void> {
    return this.command(async () => {
      this.stop();
      this.deleted = true;
      try {
        await this.services.store.erase(this.state.id);
      } catch (error) {
        this.deleted = false;
        this.proceed();
        throw error;
      }
      this.closing.stop();
      this.evaluation.stop();
      this.dispatch?.stop();
      this.services.log.info({ auction: this.state.id }, "auction deleted");
      this.audience.dismissAll(deletion());
      this.onOver();
    });
  }

  pause(): Promise<void> {
    return this.command(async () => {
      this.requireRunning();
      if (!this.state.hold)
        await this.save({ type: "hold", hold: { kind: "paused", message: "The auction is paused." } });
    });
  }

  resume(): Promise<void> {
    return this.command(async () => {
      this.requireRunning();
      await this.save({ type: "hold", hold: null });
      this.proceed();
    });
  }

  acceptBest(): Promise<void> {
    return this.command(async () => {
      if (this.state.hold?.kind !== "time-limit") throw wrongPhase("the search has not run out of time");
      await this.save({ type: "accepted" });
      this.proceed();
    });
  }

  /** The buyer's word on a tender that waits for it. A scenario is taken only if some award meets it. */
  async decide(decision: Decision): Promise<void> {
    this.evaluation.check(decision);
    const tried =
      decision.kind === "scenario" ? await this.evaluation.propose({ rules: decision.rules, without: [] }) : undefined;
    if (tried?.cause) throw new LotwiseError("no-award", tried.cause);
    await this.command(async () => {
      this.evaluation.check(decision);
      await this.save({ type: "decision", decision });
      this.proceed();
    });
  }

  extend(seconds: number): void {
    this.requireRunning();
    this.runner?.oracle.extend(seconds);
  }

  async goOnWithout(seatId: number): Promise<void> {
    const position = this.state.positionOf(seatId);
    if (!this.runner?.oracle.isAwaited(position) || isSealed(this.state.terms?.seats[position] ?? {}))
      throw wrongPhase("the auction is not waiting for this seat");
    await this.runner.oracle.goOnWithout(position, "host");
  }

  cancel(): Promise<void> {
    return this.command(async () => {
      if (isOver(this.state.phase)) throw wrongPhase("the auction is already over");
      await this.save({ type: "cancelled" });
    });
  }

  async replaceToken(role: SharedRole): Promise<string> {
    const token = newToken();
    await this.command(() => this.save({ type: "token", role, tokenHash: hashToken(token) }));
    return token;
  }

  pointTo(next: string): Promise<void> {
    return this.command(() => this.save({ type: "rerun", next }));
  }

  async answer(seatId: number, round: number, answers: readonly unknown[]): Promise<AckStatus> {
    if (this.suspension) throw this.suspension;
    const position = this.state.positionOf(seatId);
    return this.runner
      ? this.runner.oracle.receive(position, round, answers)
      : statusOfLate(this.state.record, position, round);
  }

  /** Runs a started auction on from its journal, unless it is running already. */
  proceed(): void {
    const { state, audience } = this;
    if (this.runner || this.suspension || !state.terms || isOver(state.phase)) return;
    const runner = new Runner(
      { state, audience, save: (entry) => this.save(entry), isHeld: () => state.hold !== null },
      state.terms,
      this.services,
    );
    this.runner = runner;
    if (this.fault) this.setFault(null);
    runner
      .run()
      .then((conclusion) =>
        this.command(async () => {
          if (!runner.stopped) await this.save({ type: "finished", conclusion, history: state.history });
        }),
      )
      .catch((error: unknown) => {
        if (runner.stopped) return;
        this.stop();
        const { code, message } = explain(error, this.services.log);
        this.services.log.error({ auction: state.id, code, cause: message }, "auction halted");
        this.setFault({ kind: "fault", message });
      });
  }

  /** Stops all work. The journal has what is needed to go on. */
  stop(): void {
    this.runner?.stop();
    this.runner = undefined;
  }

  /** Ends this copy's work for good, since the journal may go on without it. */
  suspend(cause: LotwiseError): void {
    this.suspension = cause;
    this.evaluation.stop();
    this.closing.stop();
    this.dispatch?.stop();
    this.stop();
  }

  /** Tells the audience why nothing moves. */
  showSuspension(): void {
    if (this.suspension && !isOver(this.state.phase))
      this.setFault({ kind: "fault", message: this.suspension.message });
  }

  private async beginIfDue(): Promise<void> {
    const { phase, seats, created } = this.state;
    const allReady = created.settings.autoStart && seats.length > 0 && seats.every(({ profile }) => profile);
    if (phase === "lobby" && (allReady || this.closing.due)) await this.begin();
  }

  private async begin(): Promise<void> {
    const { absent } = this.closing;
    const terms = termsAtStart(this.state, absent);
    await this.save({ type: "started", terms, ...(absent.length > 0 && { absent }) });
    this.proceed();
  }

  private async saveAndDropPhotos(entry: JournalEntry): Promise<void> {
    const { state, services } = this;
    const unused = new Set(photosOf(state));
    await this.save(entry);
    for (const id of photosOf(state)) unused.delete(id);
    await Promise.all([...unused].map((id) => services.store.putPhoto(state.id, id, null)));
  }

  private requireWritable(): void {
    if (this.deleted) throw deletion();
    if (this.suspension) throw this.suspension;
  }

  private requireRunning(): void {
    this.requireWritable();
    if (this.state.phase === "lobby" || isOver(this.state.phase)) throw wrongPhase("the auction is not running");
  }

  private setFault(fault: Hold | null): void {
    this.fault = fault;
    this.audience.showAll();
  }

  /** Commands run one at a time, so that what each has checked is still so when it is saved. */
  private command<T>(work: () => Promise<T>): Promise<T> {
    const result = this.lastCommand.then(() => {
      this.requireWritable();
      return work();
    });
    this.lastCommand = result.catch(() => undefined);
    return result;
  }

  private async save(change: JournalEntry): Promise<void> {
    const { state, services } = this;
    this.requireWritable();
    const entry = this.dispatch ? withLetters(state, change) : change;
    await saveEntry(services, state, entry);
    const before = state.phase;
    state.apply(entry);
    const changed = state.phase !== before;
    if (changed) {
      services.log.info({ auction: state.id, phase: state.phase }, "phase changed");
      services.activity.emit("phase", state.phase);
    }
    if (entry.type === "frozen")
      services.log.warn({ auction: state.id, seat: entry.seat, ...entry.freeze }, "bidder frozen");
    if (changed && isOver(state.phase)) {
      this.stop();
      this.fault = null;
      this.onOver();
    }
    this.audience.follow(entry, changed);
    if (entry.letters || entry.type === "closing") this.dispatch?.wind();
    if (entry.type === "hold" || entry.type === "accepted" || entry.type === "decision") this.runner?.followHold();
  }

  private scene(): Scene {
    const { state, runner, audience } = this;
    return {
      state,
      hold: this.fault ?? state.hold,
      sendsMail: this.dispatch !== undefined,
      mailStatus: () => this.dispatch?.status,
      progress: runner?.progress ?? null,
      remainingMs: runner?.oracle.remainingMs ?? null,
      deadlineMs: runner?.oracle.untilDeadlineMs ?? null,
      drawOf: (seat) => runner?.draws.get(seat),
      isAwaited: (seat) => runner?.oracle.isAwaited(seat) ?? false,
      isConnected: (seatId) => audience.isConnected(seatId),
    };
  }
}
