import type { Economy } from "../../../../shared/protocol/transcript.js";
import { allocationOf, packingOf, whole } from "../../bids/solution.js";
import type { Bidding } from "../../lp/bidding.js";
import { converge } from "../../lp/converge.js";
import { solveMainLp, withoutSeat } from "../../lp/economies.js";
import type { Relaxation } from "../../lp/relaxation.js";
import type { Optimiser, Variant } from "../../ports/optimiser.js";
import { type Clock, ComparisonClock, SearchClock } from "../search-clock.js";
import { branchAndPrice } from "./branch-and-price.js";
import { IntegerEconomy } from "./integer-economy.js";
import { listContenders } from "./listing.js";
import { modelIn, optimalPacking } from "./packing.js";
import { SeparationEconomy } from "./separation.js";

/** The most bundles per bidder: while the gap is a guess, and once the solver has narrowed it. */
const SHORT_LIST = 200;
const LONG_LIST = 2000;
const GUESS_NODES = 50;

/** Finds integer optima: by the LP if it can, then by lists and a MIP, and last by branch and price. */
class LiveSearch implements Optimiser {
  private readonly marginal = new Map<number, IntegerEconomy>();
  private readonly clock: SearchClock;
  private readonly comparisonClock: Clock;
  private lastSeparation: Relaxation;

  constructor(
    private readonly bidding: Bidding,
    private readonly main: IntegerEconomy,
  ) {
    this.clock = new SearchClock(bidding, () => allocationOf(whole(main.incumbent)));
    this.comparisonClock = new ComparisonClock(bidding);
    this.lastSeparation = main.lp;
  }

  async solve(variants: readonly Variant[]): Promise<Economy[]> {
    const all = [this.main, ...variants.map((variant) => this.economyOf(variant))];
    const [comparisons, needed] = [true, false].map((wanted) => all.filter(({ comparison }) => comparison === wanted));
    for (;;) {
      for (const { incumbent } of all) this.main.offer(incumbent);
      for (const economy of all) economy.offer(this.main.incumbent);
      if (!all.some((economy) => economy.isOpen())) break;
      this.report();
      const [economies, clock] = needed.some((economy) => economy.isOpen())
        ? [needed, this.clock]
        : [comparisons, this.comparisonClock];
      await this.optimise(await this.relax(economies, clock), clock);
      this.report();
    }
    for (const { lp } of all) if (lp.scope.outsideOptions.size > 0 && lp.certificate) this.lastSeparation = lp;
    // Lets other auctions be served, where nobody had to be asked.
    await new Promise(setImmediate);
    return all.map((economy) => economy.toEconomy());
  }

  private economyOf(variant: Variant): IntegerEconomy {
    if (!("without" in variant)) return new SeparationEconomy(this.main, variant, this.lastSeparation);
    const { without, comparison } = variant;
    const economy = this.marginal.get(without) ?? new IntegerEconomy(withoutSeat(this.main.lp, without), comparison);
    this.marginal.set(without, economy);
    return economy;
  }

  /** Closes the LPs, and returns the economies that have one. That of a comparison or a separation is on the clock. */
  private async relax(economies: readonly IntegerEconomy[], clock: Clock): Promise<IntegerEconomy[]> {
    const isTimed = (economy: IntegerEconomy): boolean => economy.comparison || economy instanceof SeparationEconomy;
    const close = (some: readonly IntegerEconomy[], givesUp?: () => boolean): Promise<void> =>
      converge(
        this.bidding,
        some.map(({ lp }) => lp),
        { givesUp },
      );
    await close(economies.filter((economy) => !isTimed(economy)));
    const timed = economies.filter((economy) => isTimed(economy) && economy.isOpen());
    const unclosed = (): IntegerEconomy[] => timed.filter(({ lp }) => !lp.isClosed());
    await clock.run(async () => {
      await close(timed, () => clock.leftMs() <= 0);
      return unclosed()[0]?.gap;
    });
    if (clock.accepted && timed.length > 0) {
      await clock.share([(deadline) => close(timed, () => Date.now() > deadline)]);
      for (const economy of unclosed()) economy.abandoned = true;
    }
    return economies.filter(({ lp }) => lp.isClosed());
  }

  private async optimise(economies: readonly IntegerEconomy[], clock: Clock): Promise<void> {
    const { bidding } = this;
    const open = (): IntegerEconomy[] => economies.filter((economy) => !economy.isDone());
    const unlisted = (): IntegerEconomy[] => open().filter(({ listed }) => !listed);
    const inTime = (): IntegerEconomy[] => (clock.accepted ? [] : unlisted());
    await this.guess(
      economies.filter((economy) => !economy.isDone() || economy.lacksGuess()),
      clock,
    );
    await listContenders(bidding, unlisted(), SHORT_LIST);
    await this.solveOverBids(economies, clock);
    for (const economy of inTime()) if (!economy.isDone()) await listContenders(bidding, [economy], LONG_LIST, true);
    await branchAndPrice(bidding, inTime(), { clock, report: () => this.report() });
    if (!clock.accepted) await this.solveOverBids(economies, clock);
    if (clock.accepted) for (const economy of economies) economy.abandoned = true;
  }

  private async guess(economies: readonly IntegerEconomy[], clock: Clock): Promise<void> {
    for (const economy of economies) {
      economy.guess();
      // Lets other auctions be served in between.
      await new Promise(setImmediate);
    }
    const { surroundings } = this.bidding;
    const trySolver = async (economy: IntegerEconomy, deadline: number): Promise<void> => {
      const model = modelIn(economy.lp.scope, economy.likeliestAt(economy.point));
      const limits = { start: economy.incumbent, startIsGood: true, nodes: GUESS_NODES, deadline };
      economy.offer((await model.optimum(surroundings.solver, limits)).packing ?? []);
    };
    await clock.run(async () => {
      const deadline = Date.now() + clock.leftMs();
      await Promise.all(economies.flatMap((economy) => (economy.isCrowded() ? trySolver(economy, deadline) : [])));
      return undefined;
    });
  }

  private async solveOverBids(economies: readonly IntegerEconomy[], clock: Clock): Promise<void> {
    // The widest gap takes longest, so it starts first and no core waits for it at the end.
    const width = ({ lp, value }: IntegerEconomy): number => lp.value - value;
    const due = (): IntegerEconomy[] =>
      economies.filter((economy) => economy.needsSolver()).sort((a, b) => width(b) - width(a));
    await this.guess(due(), clock);
    await clock.run(async () => {
      const deadline = Date.now() + clock.leftMs();
      await Promise.all(due().map((economy) => this.solveMip(economy, deadline, clock)));
      return due()[0]?.gap;
    });
    if (!clock.accepted) return;
    const payments = due().filter((economy) => economy !== this.main);
    await clock.share(payments.map((economy) => (deadline) => this.solveMip(economy, deadline, clock)));
  }

  private async solveMip(economy: IntegerEconomy, deadline: number, clock: Clock): Promise<void> {
    const { solver, terms } = this.bidding.surroundings;
    const {
      packing = [],
      optimal,
      bound,
    } = await optimalPacking(solver, economy.point, {
      start: economy.incumbent,
      blocks: economy.usesBlocks,
      deadline,
      gap: terms.settings.gap,
      target: economy.target,
      onProgress: (progress) => {
        clock.leftMs();
        economy.noteSolver(progress.bound);
        this.report(economy === this.main ? progress.best : 0);
      },
    });
    economy.offer(packing);
    economy.noteSolver(
      optimal || (economy.allowance > 0 && bound <= economy.value * (1 + 4 * Number.EPSILON)) ? undefined : bound,
    );
    this.report();
  }

  private report(found = 0): void {
    const marginal = [...this.marginal.values()];
    const { best, bound } = this.main.gap;
    this.bidding.report({
      task: marginal.length > 0 ? "payments" : "allocation",
      best: Math.max(best, found),
      bound,
      closed: marginal.filter((economy) => economy.isDone()).length,
      economies: marginal.length,
    });
  }
}

export async function openLiveSearch(bidding: Bidding): Promise<Optimiser> {
  const main = new IntegerEconomy(await solveMainLp(bidding, false));
  const allocation = bidding.surroundings.searchTime?.best ?? [];
  main.offer(packingOf(bidding.book, { allocation }));
  main.guess();
  // Where the LP has settled the optimum, the list still brings in the allocations that tie with it.
  if (main.meetsLp()) await listContenders(bidding, [main], SHORT_LIST);
  return new LiveSearch(bidding, main);
}
