import { LIMITS } from "../../../shared/basics/limits.js";
import { amount, quote } from "../../../shared/basics/text.js";
import { gapPercent } from "../../../shared/payments/early-stop.js";
import type { Allocation, Reply, Terms } from "../../../shared/protocol/transcript.js";
import type { Progress } from "../../../shared/protocol/views.js";
import { sideOf } from "../../../shared/sides/registry.js";
import { amended } from "../../../shared/tenders/amended.js";
import { BidBook } from "../bids/bid-book.js";
import { type Ask, frozenInBidding, type Oracle } from "../ports/oracle.js";
import type { LpProblem, LpSession, LpSolution, Solver } from "../ports/solver.js";
import { RestrictedMaster } from "./restricted-master.js";

export interface Gap {
  /** The seat left out of the economy whose search ran out of time. */
  without: number | null;
  /** That economy looks for bidders who outbid the payments. */
  separation?: boolean;
  best: number;
  bound: number;
}

export function describeGap({ without, separation, best, bound }: Gap, terms: Terms): string {
  const subject =
    without === null
      ? separation
        ? "a group of bidders that offers more than the winners would pay"
        : "the best allocation"
      : `the best allocation without ${quote(terms.seats[without].name)}, which sets that bidder's payment`;
  const found = best > -Infinity;
  const bounds = sideOf(terms).describeBounds(found ? amount(Math.abs(best)) : undefined, amount(Math.abs(bound)));
  const gap = found ? `: a gap of ${gapPercent((bound - best) / Math.max(bound, -best))}` : "";
  return `The time limit passed in the search for ${subject}. ${bounds}${gap}. Nothing was allocated or charged.`;
}

/** How much of the integer search's time limit is gone. */
export interface SearchTime {
  usedMs: number;
  allowedMs: number;
  /** The best allocation that had been found when it last ran out. */
  best?: Allocation;
}

export interface Surroundings {
  terms: Terms;
  oracle: Oracle;
  solver: Solver;
  onProgress?(progress: Progress): void;
  /** Called when the integer search has used up its time. Resolve to go on; reject to stop. */
  onTimeLimit(gap: Gap): Promise<void>;
  /** The host has accepted the best found. */
  isAccepted?(): boolean;
  /** As `onSearchTime` last reported it, if an earlier run did. */
  searchTime?: SearchTime;
  onSearchTime?(time: SearchTime): void;
  /** How long the auction has been on hold so far. */
  heldMs?(): number;
}

/** One call to the solver holds at most this many problems, so that other auctions get their turn between calls. */
const PROBLEMS_PER_CALL = 32;

/** The bidding of one auction: its pool of bids, and the ways to add to it and solve over it. */
export class Bidding {
  readonly book: BidBook;
  readonly master: RestrictedMaster;
  private readonly session: LpSession;
  private columnsSent = 0;
  private waitedMs = 0;
  private progress: Progress = { task: "allocation", best: 0, bound: null, closed: 0, economies: 0, prices: [] };

  constructor(readonly surroundings: Surroundings) {
    const { terms, oracle, solver } = surroundings;
    this.book = new BidBook(amended(terms, oracle.record.decisions), oracle.record.rounds);
    this.master = new RestrictedMaster(this.book);
    this.session = solver.openLp({ seats: terms.seats.length, supply: this.book.supply });
  }

  get frozen(): Set<number> {
    return frozenInBidding(this.surroundings.oracle.record);
  }

  /** A clock that stands still while bidders are awaited, and while the auction is on hold. */
  get workingMs(): number {
    return performance.now() - this.waitedMs - (this.surroundings.heldMs?.() ?? 0);
  }

  async ask(asks: Ask[]): Promise<Reply[]> {
    const { oracle, terms } = this.surroundings;
    if (asks.length === 0) return [];
    const before = this.workingMs;
    const replies = await oracle.ask({ stage: "bidding", asks });
    this.waitedMs += this.workingMs - before;
    this.book.add(replies);
    for (const { seat } of replies) {
      // A rival can make an honest bidder name ever more bundles, but cannot make her contradict herself.
      const { named, reductions, sealed } = this.book.seats[seat];
      if (!sealed && named > (reductions.length > 0 ? terms.settings.bidLimit : LIMITS.bidLimit))
        await oracle.freeze(seat, { stage: "bidding", reason: "bid-limit" });
    }
    return replies;
  }

  /** Yields the solutions as they come, so that those of a thousand economies are never all held at once. */
  async *solve(problems: LpProblem[]): AsyncGenerator<LpSolution, undefined> {
    const added = this.master.variables
      .slice(this.columnsSent)
      .map(({ seat, items, weight, rows }) => ({ seat, items, weight, rows }));
    this.columnsSent += added.length;
    const call = (from: number): Promise<LpSolution[]> =>
      this.session.solve(from === 0 ? added : [], problems.slice(from, from + PROBLEMS_PER_CALL));
    for (let from = 0, coming = call(0); from < problems.length; ) {
      const solutions = await coming;
      from += PROBLEMS_PER_CALL;
      // The solver works on the next ones while these are read.
      if (from < problems.length) coming = call(from);
      coming.catch(() => undefined);
      yield* solutions;
    }
  }

  report(news: Partial<Progress>): void {
    this.progress = { ...this.progress, ...news, best: Math.max(this.progress.best, news.best ?? 0) };
    this.surroundings.onProgress?.(this.progress);
  }

  /** Reports prices as bidders see them. */
  reportPrices(prices: ArrayLike<number>, news: Partial<Progress>): void {
    this.report({
      ...news,
      prices: this.book.floors.map((floor, item) => floor + prices[this.book.goods.ofLot(item)]),
    });
  }

  close(): void {
    this.session.close();
  }
}
