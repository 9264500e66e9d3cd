import type { Economy } from "../../../../shared/protocol/transcript.js";
import { allocationOf, solutionOf } from "../../bids/solution.js";
import type { Bidding } from "../../lp/bidding.js";
import { converge } from "../../lp/converge.js";
import { solveMainLp, withoutSeat } from "../../lp/economies.js";
import type { Relaxation } from "../../lp/relaxation.js";
import type { Optimiser, Variant } from "../../payments/payment-rule.js";
import { SearchClock } from "../search-clock.js";
import { branchAndPrice } from "./branch-and-price.js";
import { IntegerEconomy } from "./integer-economy.js";
import { listContenders } from "./listing.js";
import { bestPacking, optimalPacking, whole } from "./packing.js";
import { SeparationEconomy } from "./separation.js";

/** The most bundles per bidder: while the gap is a guess, and once the solver has narrowed it. */
const SHORT_LIST = 200;
const LONG_LIST = 2000;
const GUESS_NODES = 50;

/** Finds integer optima: by the LP if it can, then by lists and a MIP, and last by branch and price. */
class ExactSearch implements Optimiser {
  private readonly marginal = new Map<number, IntegerEconomy>();
  private readonly clock: SearchClock;
  private lastChallenged: Relaxation;

  constructor(
    private readonly bidding: Bidding,
    private readonly main: IntegerEconomy,
  ) {
    this.clock = new SearchClock(bidding, () => allocationOf(whole(main.incumbent)));
    this.lastChallenged = main.lp;
  }

  async solve(variants: readonly Variant[]): Promise<Economy[]> {
    const all = [this.main, ...variants.map((variant) => this.economyOf(variant))];
    for (;;) {
      for (const { incumbent } of all) this.main.offer(incumbent);
      for (const economy of all) economy.offer(this.main.incumbent);
      if (!all.some((economy) => economy.isOpen())) break;
      this.report();
      await this.optimise(await this.relax(all));
      this.report();
    }
    for (const { lp } of all) if (lp.scope.outsideOptions.size > 0 && lp.certificate) this.lastChallenged = lp;
    // Lets other auctions be served, where nobody had to be asked.
    await new Promise(setImmediate);
    return all.map((economy) => economy.toEconomy());
  }

  private economyOf(variant: Variant): IntegerEconomy {
    if (!("without" in variant)) return new SeparationEconomy(this.main, variant, this.lastChallenged);
    const economy =
      this.marginal.get(variant.without) ?? new IntegerEconomy(withoutSeat(this.main.lp, variant.without));
    this.marginal.set(variant.without, economy);
    return economy;
  }

  /** Closes the LPs, and returns the economies that have one. A challenge's LP can be as slow as an integer search. */
  private async relax(economies: readonly IntegerEconomy[]): Promise<IntegerEconomy[]> {
    const { bidding, clock } = this;
    const challenged = economies.filter((economy) => economy instanceof SeparationEconomy);
    await converge(
      bidding,
      economies.flatMap((economy) => (economy instanceof SeparationEconomy ? [] : economy.lp)),
    );
    for (const economy of challenged.filter((each) => each.isOpen())) {
      const close = (givesUp: () => boolean): Promise<void> => converge(bidding, [economy.lp], { givesUp });
      await clock.run(async () => {
        await close(() => clock.leftMs() <= 0);
        return economy.lp.isClosed() ? undefined : economy.gap;
      });
      if (clock.accepted) await clock.share([(deadline) => close(() => Date.now() > deadline)]);
      if (clock.accepted && !economy.lp.isClosed()) economy.abandoned = true;
    }
    return economies.filter(({ lp }) => lp.isClosed());
  }

  private async optimise(economies: readonly IntegerEconomy[]): Promise<void> {
    const { bidding, clock } = this;
    const open = (): IntegerEconomy[] => economies.filter((economy) => !economy.isDone());
    const unlisted = (): IntegerEconomy[] => open().filter(({ listed }) => !listed);
    const inTime = (): IntegerEconomy[] => (clock.accepted ? [] : unlisted());
    await this.guess(economies.filter((economy) => !economy.isDone() || economy.lacksGuess()));
    await listContenders(bidding, unlisted(), SHORT_LIST);
    await this.solveOverBids(economies);
    for (const economy of inTime()) if (!economy.isDone()) await listContenders(bidding, [economy], LONG_LIST);
    await branchAndPrice(bidding, inTime(), { clock, report: () => this.report() });
    if (!clock.accepted) await this.solveOverBids(economies);
    if (clock.accepted) for (const economy of economies) economy.abandoned = true;
  }

  private async guess(economies: readonly IntegerEconomy[]): Promise<void> {
    for (const economy of economies) {
      economy.guess();
      // Lets other auctions be served in between.
      await new Promise(setImmediate);
    }
    const { book, surroundings } = this.bidding;
    const trySolver = async (economy: IntegerEconomy, deadline: number): Promise<void> => {
      const request = {
        columns: economy.likeliestAt(economy.point),
        start: economy.incumbent,
        nodes: GUESS_NODES,
        deadline,
      };
      economy.offer((await bestPacking(surroundings.solver, book, request)).packing);
    };
    await this.clock.run(async () => {
      const deadline = Date.now() + this.clock.leftMs();
      await Promise.all(economies.flatMap((economy) => (economy.isCrowded() ? trySolver(economy, deadline) : [])));
      return undefined;
    });
  }

  private async solveOverBids(economies: readonly IntegerEconomy[]): Promise<void> {
    const { clock, main } = this;
    const due = (): IntegerEconomy[] => economies.filter((economy) => economy.needsSolver());
    await this.guess(due());
    await clock.run(async () => {
      const deadline = Date.now() + clock.leftMs();
      await Promise.all(due().map((economy) => this.solveMip(economy, deadline)));
      return due()[0]?.gap;
    });
    if (!clock.accepted) return;
    const payments = due().filter((economy) => economy !== main);
    await clock.share(payments.map((economy) => (deadline) => this.solveMip(economy, deadline)));
  }

  private async solveMip(economy: IntegerEconomy, deadline: number): Promise<void> {
    const { packing, optimal, bound } = await optimalPacking(this.bidding.surroundings.solver, economy.point, {
      start: economy.incumbent,
      deadline,
      gap: economy.allowance,
      target: economy.target,
      onProgress: (progress) => {
        this.clock.leftMs();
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

export async function openExactSearch(bidding: Bidding): Promise<Optimiser> {
  const main = new IntegerEconomy(await solveMainLp(bidding, false));
  const allocation = bidding.surroundings.searchTime?.best ?? [];
  main.offer(solutionOf(bidding.book, { allocation }).map(({ column }) => column));
  main.guess();
  // Where the LP has settled the optimum, the list still brings in the allocations that tie with it.
  if (main.meetsLp()) await listContenders(bidding, [main], SHORT_LIST);
  return new ExactSearch(bidding, main);
}
