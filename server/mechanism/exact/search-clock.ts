import type { Allocation } from "../../../shared/protocol/transcript.js";
import type { Bidding, Gap, SearchTime } from "../lp/bidding.js";

const REPORT_MS = 1000;
/** Once the best found is accepted, the searches for the payments share this much more, or the time limit if less. */
const LAST_CALL_MS = 60_000;

/** For all the searches of a comparison together, or the time limit if less. */
const COMPARISON_MS = 10_000;

export type Clock = Pick<SearchClock, "accepted" | "leftMs" | "run" | "share">;

/** The time limit of the integer search. It runs only while that search is solving. */
export class SearchClock {
  private time: SearchTime;
  private readAt = 0;
  private reportedMs: number;
  private lastCallMs: number;
  private ranOut = false;

  /** `best` is the best allocation found, which is saved when time runs out. */
  constructor(
    private readonly bidding: Bidding,
    private readonly best: () => Allocation,
  ) {
    const { searchTime, terms } = bidding.surroundings;
    const allowedMs = 1000 * terms.settings.searchSeconds;
    this.time = { usedMs: searchTime?.usedMs ?? 0, allowedMs: searchTime?.allowedMs ?? allowedMs };
    this.reportedMs = this.time.usedMs;
    this.lastCallMs = Math.min(allowedMs, LAST_CALL_MS);
  }

  /** The best found is to stand. */
  get accepted(): boolean {
    return this.ranOut || Boolean(this.bidding.surroundings.isAccepted?.());
  }

  /** Counts the time since the last look, and returns what is left. Only for `work` to call. */
  leftMs(): number {
    if (this.accepted) return 0;
    const now = this.bidding.workingMs;
    this.time = { ...this.time, usedMs: this.time.usedMs + now - this.readAt };
    this.readAt = now;
    if (this.time.usedMs >= this.reportedMs + REPORT_MS) this.report();
    return this.time.allowedMs - this.time.usedMs;
  }

  /** Repeats `work`, which returns the open gap if it ran out of time, until it finishes or the best found is accepted. */
  async run(work: () => Promise<Gap | undefined>): Promise<void> {
    const { surroundings } = this.bidding;
    while (!this.accepted) {
      this.readAt = this.bidding.workingMs;
      const held = surroundings.heldMs?.();
      const gap = await work();
      const left = this.leftMs();
      if (!gap) return;
      // A solver's deadline does not stop for a pause, so what the pause took is given back.
      if (left > 0 && surroundings.heldMs?.() !== held) continue;
      // An interrupted MIP starts over, so the same allowance again might never be enough.
      this.time = { usedMs: 0, allowedMs: 2 * this.time.allowedMs };
      this.report(this.best());
      if (surroundings.terms.settings.acceptBest) this.ranOut = true;
      else await surroundings.onTimeLimit(gap);
    }
  }

  /**
   * After the best found is accepted: runs the searches for the payments one by one, each with its share of the extra
   * time. Half of that time is kept back, since what they find can change the winners and call for more searches.
   */
  async share(jobs: readonly ((deadline: number) => Promise<void>)[]): Promise<void> {
    const start = Date.now();
    const end = start + this.lastCallMs / 2;
    for (const [at, job] of jobs.entries())
      if (Date.now() < end) await job(Date.now() + (end - Date.now()) / (jobs.length - at));
    this.lastCallMs -= Date.now() - start;
  }

  private report(best?: Allocation): void {
    this.reportedMs = this.time.usedMs;
    this.bidding.surroundings.onSearchTime?.({ ...this.time, best });
  }
}

/** The short time of the searches that no payment rests on. It never halts the auction: they just end. */
export class ComparisonClock implements Clock {
  accepted = false;
  private remainingMs: number;
  private readAt = 0;

  constructor(private readonly bidding: Bidding) {
    this.remainingMs = Math.min(COMPARISON_MS, 1000 * bidding.book.terms.settings.searchSeconds);
  }

  leftMs(): number {
    const now = this.bidding.workingMs;
    this.remainingMs -= now - this.readAt;
    this.readAt = now;
    return this.remainingMs;
  }

  async run(work: () => Promise<Gap | undefined>): Promise<void> {
    if (this.accepted) return;
    this.readAt = this.bidding.workingMs;
    const gap = await work();
    this.accepted = this.leftMs() <= 0 || gap !== undefined;
  }

  async share(): Promise<void> {}
}
