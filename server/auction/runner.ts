import type { AnyConclusion, Terms } from "../../shared/protocol/transcript.js";
import { TRANSCRIPT_VERSION } from "../../shared/protocol/versions.js";
import type { DrawView, Progress } from "../../shared/protocol/views.js";
import { NoAwardError } from "../../shared/tenders/no-award.js";
import { conduct } from "../mechanism/conduct.js";
import { describeGap } from "../mechanism/lp/bidding.js";
import type { SolverPool } from "../solver/pool.js";
import type { Audience } from "./audience.js";
import type { House, HouseTable } from "./house.js";
import { type Floor, LiveOracle } from "./live-oracle.js";
import { RoundClock } from "./round-clock.js";
import type { AuctionState } from "./state.js";

export interface Engines {
  solvers: Pick<SolverPool, "solverFor">;
  house: House;
}

/** What a run needs of its auction. */
export interface Stage extends Pick<Floor, "save" | "isHeld"> {
  state: AuctionState;
  audience: Audience;
}

const MOST_HISTORY = 400;

/** One attempt to take a started auction to its end. After a fault or a restart, a new one goes on from the journal. */
export class Runner {
  readonly oracle: LiveOracle;
  readonly draws = new Map<number, DrawView>();
  progress: Progress | null = null;
  private readonly controller = new AbortController();
  private readonly table: HouseTable;
  private readonly timeOnHold = new RoundClock();
  private release: (() => void) | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly terms: Terms,
    private readonly engines: Engines,
  ) {
    const { state, audience } = stage;
    const { signal } = this.controller;
    const valuations = state.seats.map(({ valuation }) => valuation);
    this.table = engines.house.seat({ terms, valuations, salt: state.created.secrets.saltKey });
    this.oracle = new LiveOracle({
      terms,
      record: state.record,
      lateMs: state.lateMs,
      invalidAnswers: state.invalidAnswers,
      signal,
      save: (entry) => (signal.aborted ? Promise.reject(signal.reason) : stage.save(entry)),
      released: () => this.released(),
      isHeld: stage.isHeld,
      isHouse: (seat) => state.seats[seat].player !== "person",
      askHouse: (asks) => this.table.ask(asks),
      deliver: (seat) => audience.deliver(state.seats[seat].id),
    });
  }

  get stopped(): boolean {
    return this.controller.signal.aborted;
  }

  /** A tender first waits for its review, and waits again whenever no award is possible. */
  async run(): Promise<AnyConclusion> {
    const { state, save } = this.stage;
    for (;;) {
      await this.released();
      const picked = state.record.decisions?.some(({ kind }) => kind === "scenario");
      try {
        if (!this.terms.settings.review || picked) return await this.conduct();
        await save({
          type: "hold",
          hold: { kind: "review", message: "The offers are in. Compare them, and award the tender." },
        });
      } catch (error) {
        if (!(error instanceof NoAwardError)) throw error;
        this.controller.signal.throwIfAborted();
        await save({
          type: "hold",
          hold: { kind: "no-award", message: error.message, lots: error.lots, rules: error.rules },
        });
      }
    }
  }

  private async conduct(): Promise<AnyConclusion> {
    const { terms, oracle, engines } = this;
    const { state, audience, save } = this.stage;
    const { signal } = this.controller;
    const { conclusion } = await conduct({
      terms,
      oracle,
      solver: engines.solvers.solverFor(terms.settings.solver, signal),
      tieSolver: engines.solvers.solverFor("highs", signal),
      secrets: state.created.secrets,
      economies: state.economies,
      version: state.version,
      searchTime: state.searchTime,
      // If this cannot be saved, the next save that matters halts the auction with the cause.
      onSearchTime: (time) => void (this.stopped || save({ type: "search-time", ...time }).catch(() => undefined)),
      isAccepted: () => state.accepted,
      heldMs: () => this.timeOnHold.elapsedMs,
      fix: async (economies) => {
        await this.released();
        await save({ type: "fixed", economies, version: TRANSCRIPT_VERSION });
      },
      onProgress: (progress) => this.note(progress),
      onReveal: (seat, draw) => {
        this.draws.set(seat, draw);
        audience.showSeat(state.seats[seat].id);
      },
      onTimeLimit: async (gap) => {
        signal.throwIfAborted();
        await save({ type: "hold", hold: { kind: "time-limit", message: describeGap(gap, terms) } });
        await this.released();
      },
    });
    return conclusion;
  }

  followHold(): void {
    if (this.stage.isHeld()) this.timeOnHold.run();
    else this.timeOnHold.stop();
    this.oracle.followHold();
    this.release?.();
  }

  stop(): void {
    this.controller.abort();
    this.table.leave();
    this.release?.();
  }

  private async released(): Promise<void> {
    while (this.stage.isHeld() && !this.stopped) {
      await new Promise<void>((resolve) => {
        this.release = resolve;
      });
    }
    this.controller.signal.throwIfAborted();
  }

  private note(progress: Progress): void {
    const { state, audience } = this.stage;
    this.progress = progress;
    const point = { round: state.record.rounds.length, best: progress.best, bound: progress.bound };
    const last = state.history.at(-1);
    if (last?.best !== point.best || last.bound !== point.bound) {
      const earlier = state.history.filter(
        ({ round }, at, all) => round < point.round && (all.length < MOST_HISTORY || at % 2 === 0),
      );
      state.history = [...earlier, point];
    }
    audience.touchWatchers();
  }
}
