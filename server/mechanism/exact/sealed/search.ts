import { AMOUNTS } from "../../../../shared/basics/tolerances.js";
import { sum } from "../../../../shared/bundles/bundles.js";
import type { AwardRule } from "../../../../shared/protocol/award-rules.js";
import type { Economy } from "../../../../shared/protocol/transcript.js";
import type { BidBook } from "../../bids/bid-book.js";
import type { Packing } from "../../bids/column.js";
import { allocationOf, beats, completed, discountedValue, packingOf, whole } from "../../bids/solution.js";
import type { Bidding, Gap } from "../../lp/bidding.js";
import { faultOfPacking } from "../../model/feasibility.js";
import { noAward } from "../../model/no-award.js";
import { WinnerDetermination } from "../../model/winner-determination.js";
import type { Marginal, Optimiser, Separation, Variant } from "../../ports/optimiser.js";
import type { Point } from "../../ports/program.js";
import { estimateOf } from "../estimate.js";
import { type Clock, ComparisonClock, SearchClock } from "../search-clock.js";

/** A target that the first solution found passes. */
const ANY_SOLUTION = -1e30;
const FIRST_SOLUTION_MS = 60_000;

/** One economy's search. */
interface Search extends Partial<Marginal & Separation> {
  model: WinnerDetermination;
  incumbent?: Packing;
  /** The best solution of its model so far. */
  point?: Point;
  /** On every allocation; absent once the incumbent is proved optimal. */
  bound?: number;
  /** An allocation worth more than this ends the search. */
  target?: number;
  /** A payment can be smaller than the gap, so each economy is solved at least once. */
  tried?: boolean;
  abandoned?: boolean;
}

const worthOf = ({ incumbent, discounts }: Search): number =>
  incumbent ? discountedValue(incumbent, discounts) : -Infinity;

/** Solves each economy on the one model, with all of them side by side. */
export class SealedSearch implements Optimiser {
  private readonly book: BidBook;
  private readonly main: Search;
  private readonly marginal = new Map<number, Search>();
  private readonly clock: SearchClock;
  private readonly comparisonClock: Clock;

  /** `rules` are those of a scenario, with the terms' own. */
  constructor(
    private readonly bidding: Bidding,
    private readonly rules: readonly AwardRule[] = bidding.book.terms.rules ?? [],
    clock?: SearchClock,
  ) {
    const { book, surroundings } = bidding;
    this.book = book;
    this.main = { model: new WinnerDetermination(book, { rules }), bound: Infinity };
    this.clock = clock ?? new SearchClock(bidding, () => allocationOf(whole(this.main.incumbent ?? [])));
    this.comparisonClock = new ComparisonClock(bidding);
    for (const allocation of [[], surroundings.searchTime?.best ?? []])
      this.offer(this.main, packingOf(book, { allocation }));
  }

  /** A search under other rules, within what is left of this one's time. */
  under(rules: readonly AwardRule[]): SealedSearch {
    return new SealedSearch(this.bidding, rules, this.clock);
  }

  async solve(variants: readonly Variant[]): Promise<Economy[]> {
    const { main } = this;
    await this.finish([main], this.clock);
    if (!main.incumbent && main.bound !== undefined) await this.advance(main, Infinity, ANY_SOLUTION);
    if (!main.incumbent) throw await noAward(this.book, this.rules, this.bidding.surroundings.solver);

    const others = variants.map((variant) => ("without" in variant ? this.without(variant) : this.lowered(variant)));
    for (const search of others) this.offer(search, main.incumbent);
    this.report();
    await this.finish(
      others.filter(({ comparison }) => !comparison),
      this.clock,
    );
    await this.finish(
      others.filter(({ comparison }) => comparison),
      this.comparisonClock,
    );
    // After an early stop, any of them may have found what the others missed.
    for (const { incumbent } of others) if (incumbent) this.offer(main, incumbent);
    for (const search of others) this.offer(search, main.incumbent);
    return [main, ...others].map((search) => this.economyOf(search));
  }

  private without({ without, comparison }: Marginal): Search {
    const { main } = this;
    const search = this.marginal.get(without) ?? {
      without,
      comparison,
      model: main.model,
      point: main.point,
      bound: main.bound ?? worthOf(main),
    };
    this.marginal.set(without, search);
    return search;
  }

  private lowered({ discounts, margin }: Separation): Search {
    const { book, main, rules } = this;
    const value = worthOf(main);
    return {
      discounts,
      margin,
      model: new WinnerDetermination(book, { rules, discounts }),
      bound: (main.bound ?? value) + sum(discounts),
      target: value + margin + AMOUNTS.stated * Math.abs(value),
    };
  }

  private offer(search: Search, packing: Packing): void {
    const { incumbent, without, discounts } = search;
    const own = completed(
      this.book,
      packing.filter(({ seat }) => seat !== without),
    );
    const better =
      !incumbent || (discounts ? discountedValue(own, discounts) > worthOf(search) : beats(own, incumbent));
    if (better && !faultOfPacking(this.book, own, this.rules)) search.incumbent = own;
  }

  private isOpen(search: Search): boolean {
    const { bound, abandoned, target = Infinity } = search;
    const [value, { gap = 0 }] = [worthOf(search), this.book.terms.settings];
    if (bound === undefined || abandoned || value > target) return false;
    return !(
      search.tried &&
      gap > 0 &&
      Number.isFinite(bound - value) &&
      bound - value <= gap * Math.max(bound, -value)
    );
  }

  private async finish(searches: readonly Search[], clock: Clock): Promise<void> {
    const open = (): Search[] => searches.filter((search) => this.isOpen(search));
    const gapOf = (search: Search): Gap => ({
      without: search.without ?? null,
      separation: search.discounts !== undefined,
      best: worthOf(search),
      bound: search.bound ?? 0,
    });
    await clock.run(async () => {
      const deadline = Date.now() + clock.leftMs();
      await Promise.all(open().map((search) => this.advance(search, deadline, search.target, clock)));
      return open().map(gapOf)[0];
    });
    // The best found for the main economy stands as it is, unless a restart has lost its bound.
    const due = open().filter((search) => search !== this.main || search.bound === Infinity);
    const { main } = this;
    // A time limit that passed before the solver found anything is no reason to hand out nothing.
    const isEmpty = open().includes(main) && main.incumbent?.every(({ seat }) => !this.book.seats[seat]);
    if (isEmpty) await this.advance(main, Date.now() + FIRST_SOLUTION_MS, worthOf(main));
    else if (due[0] === main) await this.advance(main, Date.now());
    await clock.share(
      due
        .filter((search) => search !== this.main)
        .map((search) => (deadline) => this.advance(search, deadline, search.target)),
    );
    for (const search of open()) search.abandoned = true;
  }

  private async advance(search: Search, deadline: number, target?: number, clock?: Clock): Promise<void> {
    const { model, without, point, incumbent } = search;
    const found = await model.optimum(this.bidding.surroundings.solver, {
      without,
      start: point ? { point } : incumbent,
      deadline,
      target,
      gap: this.book.terms.settings.gap,
      onProgress: ({ best, bound }) => {
        clock?.leftMs();
        if (search === this.main) this.report(best, bound);
      },
    });
    if (found.packing) this.offer(search, found.packing);
    search.tried = true;
    search.point = found.point ?? point;
    search.bound = found.optimal ? undefined : Math.min(found.bound, search.bound ?? Infinity);
    this.report();
  }

  private economyOf(search: Search): Economy {
    const { without = null, incumbent = [], discounts, bound, comparison, target = Infinity } = search;
    if (comparison && bound !== undefined) return estimateOf(without, incumbent);
    const value = worthOf(search);
    return {
      without,
      ...(discounts && { discounts }),
      allocation: allocationOf(whole(incumbent)),
      prices: [],
      ...(value > target ? { witness: true } : bound !== undefined && bound > value && { bound }),
    };
  }

  /** A tender's figures are costs. */
  private report(found = -Infinity, proved = Infinity): void {
    const marginal = [...this.marginal.values()];
    const best = Math.max(found, worthOf(this.main));
    const bound = Math.min(proved, this.main.bound ?? best);
    this.bidding.surroundings.onProgress?.({
      task: marginal.length > 0 ? "payments" : "allocation",
      best: Number.isFinite(best) ? Math.abs(best) : 0,
      bound: Number.isFinite(bound) ? Math.abs(bound) : null,
      closed: marginal.filter((search) => !this.isOpen(search)).length,
      economies: marginal.length,
      prices: [],
    });
  }
}
