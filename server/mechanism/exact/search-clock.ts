import type { Bidding, Gap, SearchTime } from "../bidding.js";

const REPORT_MS = 1000;

/** The time limit of the integer search. It runs only while that search is solving. */
export class SearchClock {
  private time: SearchTime;
  private readAt = 0;
  private reportedMs: number;

  constructor(private readonly bidding: Bidding) {
    const { searchTime, terms } = bidding.surroundings;
    this.time = searchTime ?? { usedMs: 0, allowedMs: 1000 * terms.settings.searchSeconds };
    this.reportedMs = this.time.usedMs;
  }

  /** Counts the time since the last look, and returns what is left. Only for `work` to call. */
  leftMs(): number {
    const now = this.bidding.workingMs;
    this.time = { ...this.time, usedMs: this.time.usedMs + now - this.readAt };
    this.readAt = now;
    if (this.time.usedMs >= this.reportedMs + REPORT_MS) this.report();
    return this.time.allowedMs - this.time.usedMs;
  }

  /** Repeats `work`, which returns the open gap if it ran out of time, until it finishes or the host gives up. */
  async run(work: () => Promise<Gap | undefined>): Promise<void> {
    const { surroundings } = this.bidding;
    for (;;) {
      this.readAt = this.bidding.workingMs;
      const held = surroundings.heldMs?.();
      const gap = await work();
      const left = this.leftMs();
      if (!gap) return;
      // A solver's deadline does not stop for a pause, so what the pause took is given back.
      if (left > 0 && surroundings.heldMs?.() !== held) continue;
      // An interrupted MIP starts over, so the same allowance again might never be enough.
      this.time = { usedMs: 0, allowedMs: 2 * this.time.allowedMs };
      this.report();
      await surroundings.onTimeLimit(gap);
    }
  }

  private report(): void {
    this.reportedMs = this.time.usedMs;
    this.bidding.surroundings.onSearchTime?.(this.time);
  }
}
