import { LotwiseError } from "../../shared/errors.js";
import type { SharedRole } from "../../shared/protocol/http.js";
import { type Hold, isOver, type View } from "../../shared/protocol/views.js";
import { termsOf } from "../mechanism/conduct.js";
import type { Store } from "../store/store.js";
import { Audience } from "./audience.js";
import type { JournalEntry } from "./journal.js";
import { type AckStatus, statusOfLate } from "./live-oracle.js";
import { Lobby } from "./lobby.js";
import { explain, type Log } from "./log.js";
import { type Engines, Runner } from "./runner.js";
import type { AuctionState, Role } from "./state.js";
import { hashToken, newToken } from "./tokens.js";
import { type Scene, viewFor } from "./views.js";

export interface Services extends Engines {
  store: Store;
  log: Log;
}

function wrongPhase(message: string): LotwiseError {
  return new LotwiseError("wrong-phase", message);
}

/** One auction's life cycle. Every change is saved first, then applied, then told. */
export class Auction {
  readonly audience: Audience;
  readonly lobby: Lobby;
  private runner: Runner | undefined;
  /** Not saved, since saving may be what failed. A restart tries again. */
  private fault: Hold | null = null;
  private lastCommand: Promise<unknown> = Promise.resolve();

  constructor(
    readonly state: AuctionState,
    private readonly services: Services,
    private readonly onOver: () => void,
  ) {
    this.audience = new Audience(
      () => this.scene(),
      (seatId) => this.runner?.oracle.queriesFor(state.positionOf(seatId)),
    );
    this.lobby = new Lobby(state, (change) =>
      this.command(async () => {
        const { entry, result } = change();
        if (entry) await this.save(entry);
        await this.beginIfDue();
        return result;
      }),
    );
  }

  view(role: Role): View {
    return viewFor(role, this.scene());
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

  extend(seconds: number): void {
    this.requireRunning();
    this.runner?.oracle.extend(seconds);
  }

  async goOnWithout(seatId: number): Promise<void> {
    const position = this.state.positionOf(seatId);
    if (!this.runner?.oracle.isAwaited(position)) throw wrongPhase("the auction is not waiting for this seat");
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
    const position = this.state.positionOf(seatId);
    return this.runner
      ? this.runner.oracle.receive(position, round, answers)
      : statusOfLate(this.state.record, position, round);
  }

  /** Runs a started auction on from its journal, unless it is running already. */
  proceed(): void {
    const { state, audience } = this;
    if (this.runner || !state.terms || isOver(state.phase)) return;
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

  private async beginIfDue(): Promise<void> {
    const { phase, seats, created } = this.state;
    if (phase === "lobby" && created.settings.autoStart && seats.length > 0 && seats.every(({ profile }) => profile))
      await this.begin();
  }

  private async begin(): Promise<void> {
    const seats = this.state.seats.map((seat) => ({ name: seat.name, ...seat.profile }));
    await this.save({ type: "started", terms: termsOf({ ...this.state.created, seats }) });
    this.proceed();
  }

  private requireRunning(): void {
    if (this.state.phase === "lobby" || isOver(this.state.phase)) throw wrongPhase("the auction is not running");
  }

  private setFault(fault: Hold | null): void {
    this.fault = fault;
    this.audience.showAll();
  }

  /** Commands run one at a time, so that what each has checked is still so when it is saved. */
  private command<T>(work: () => Promise<T>): Promise<T> {
    const result = this.lastCommand.then(work);
    this.lastCommand = result.catch(() => undefined);
    return result;
  }

  private async save(entry: JournalEntry): Promise<void> {
    const { state, services } = this;
    await services.store.append(state.id, entry, state.summaryAfter(entry));
    const before = state.phase;
    state.apply(entry);
    const changed = state.phase !== before;
    if (changed) services.log.info({ auction: state.id, phase: state.phase }, "phase changed");
    if (entry.type === "frozen")
      services.log.warn({ auction: state.id, seat: entry.seat, ...entry.freeze }, "bidder frozen");
    if (changed && isOver(state.phase)) {
      this.stop();
      this.fault = null;
      this.onOver();
    }
    this.audience.follow(entry, changed);
    if (entry.type === "hold") this.runner?.followHold();
  }

  private scene(): Scene {
    const { state, runner, audience } = this;
    return {
      state,
      hold: this.fault ?? state.hold,
      progress: runner?.progress ?? null,
      remainingMs: runner?.oracle.remainingMs ?? null,
      drawOf: (seat) => runner?.draws.get(seat),
      isAwaited: (seat) => runner?.oracle.isAwaited(seat) ?? false,
      isConnected: (seatId) => audience.isConnected(seatId),
    };
  }
}
