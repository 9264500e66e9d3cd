import type { Gap, Surroundings } from "../bidding.js";

/** The time limit of the integer search. It runs only while that search does. */
export class SearchClock {
  private allowanceMs: number;
  private leftMs: number;

  constructor(private readonly surroundings: Surroundings) {
    this.allowanceMs = this.leftMs = 1000 * surroundings.terms.settings.searchSeconds;
  }

  /** Repeats `work`, which returns the open gap if its deadline stopped it, until it finishes or the host gives up. */
  async run(work: (deadline: number) => Promise<Gap | undefined>): Promise<void> {
    for (;;) {
      const deadline = Date.now() + this.leftMs;
      const gap = await work(deadline);
      this.leftMs = deadline - Date.now();
      if (!gap) return;
      await this.surroundings.onTimeLimit(gap);
      // An interrupted MIP starts over, so the same allowance again might never be enough.
      this.allowanceMs *= 2;
      this.leftMs = this.allowanceMs;
    }
  }
}
