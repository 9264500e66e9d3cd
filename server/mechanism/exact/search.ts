import type { Economy } from "../../../shared/protocol/transcript.js";
import type { Bidding } from "../bidding.js";
import { converge } from "../lp/converge.js";
import { solveMainLp, toEconomy, withoutSeat } from "../lp/economies.js";
import type { Optimiser } from "../mechanism.js";
import type { Variant } from "../payments/payment-rule.js";
import { branchAndPrice } from "./branch-and-price.js";
import { IntegerEconomy } from "./integer-economy.js";
import { listContenders } from "./listing.js";
import { optimalPacking, whole } from "./packing.js";
import { SearchClock } from "./search-clock.js";

/** The most bundles per bidder: while the gap is a guess, and once the solver has narrowed it. */
const SHORT_LIST = 200;
const LONG_LIST = 2000;

/** Finds integer optima: by the LP if it can, then by lists and a MIP, and last by branch and price. */
class ExactSearch implements Optimiser {
  private readonly marginal = new Map<number, IntegerEconomy>();
  private readonly clock: SearchClock;

  constructor(
    private readonly bidding: Bidding,
    private readonly main: IntegerEconomy,
  ) {
    this.clock = new SearchClock(bidding);
  }

  async solve(variants: readonly Variant[]): Promise<Economy[]> {
    const { bidding, main, marginal } = this;
    const wanted = variants.map(({ without }) => {
      const economy = marginal.get(without) ?? new IntegerEconomy(withoutSeat(main.lp, without));
      marginal.set(without, economy);
      return economy;
    });
    // A late bid can reopen any economy.
    for (
      const all = [main, ...marginal.values()];
      !all.every((economy) => economy.lp.isClosed() && economy.isSolved());
    ) {
      this.report();
      await converge(
        bidding,
        all.map(({ lp }) => lp),
      );
      await this.optimise(all);
    }
    return [main, ...wanted].map(({ lp, best, branches }) => ({
      ...toEconomy(lp, whole(best)),
      ...(branches && { branches }),
    }));
  }

  private async optimise(economies: readonly IntegerEconomy[]): Promise<void> {
    const { bidding } = this;
    const unsolved = (): IntegerEconomy[] => economies.filter((economy) => !economy.isSolved());
    const unelicited = (): IntegerEconomy[] => unsolved().filter(({ elicited }) => !elicited);
    for (const economy of economies) economy.offer(this.main.best);
    await this.guess(unsolved());
    await listContenders(bidding, unelicited(), SHORT_LIST);
    await this.solveOverBids(economies);
    for (const economy of unelicited()) await listContenders(bidding, [economy], LONG_LIST);
    await branchAndPrice(bidding, unelicited(), { clock: this.clock, report: () => this.report() });
    await this.solveOverBids(economies);
    for (const { best } of economies) this.main.offer(best);
    this.report();
  }

  private async guess(economies: readonly IntegerEconomy[]): Promise<void> {
    for (const economy of economies) {
      economy.guess();
      // Lets other auctions be served in between.
      await new Promise(setImmediate);
    }
  }

  private async solveOverBids(economies: readonly IntegerEconomy[]): Promise<void> {
    const due = (): IntegerEconomy[] => economies.filter((economy) => !economy.isOptimalAmongBids());
    await this.guess(due());
    await this.clock.run(async () => {
      const deadline = Date.now() + this.clock.leftMs();
      await Promise.all(due().map((economy) => this.solveMip(economy, deadline)));
      return due()[0]?.gap;
    });
  }

  private async solveMip(economy: IntegerEconomy, deadline: number): Promise<void> {
    const { book, surroundings } = this.bidding;
    const narrow = (bound: number): void => {
      // The solver's bound speaks of the bids alone.
      if (economy.elicited) economy.searchBound = Math.min(economy.searchBound, bound);
    };
    const { packing, optimal, bound } = await optimalPacking(surroundings.solver, economy.point, {
      start: economy.best,
      deadline,
      onProgress: (progress) => {
        this.clock.leftMs();
        narrow(progress.bound);
        this.report(economy === this.main ? progress.best : 0);
      },
    });
    economy.offer(packing);
    narrow(optimal ? economy.value : bound);
    if (optimal) economy.optimalAmong = book.columns.length;
    this.report();
  }

  private report(found = 0): void {
    const marginal = [...this.marginal.values()];
    const { best, bound } = this.main.gap;
    this.bidding.report({
      task: marginal.length > 0 ? "payments" : "allocation",
      best: Math.max(best, found),
      bound,
      closed: marginal.filter((economy) => economy.lp.certificate && economy.gap.bound - economy.value <= economy.slack)
        .length,
      economies: marginal.length,
    });
  }
}

export async function openExactSearch(bidding: Bidding): Promise<Optimiser> {
  const main = new IntegerEconomy(await solveMainLp(bidding, false));
  main.guess();
  // Where the LP has settled the optimum, the list still brings in the allocations that tie with it.
  if (main.meetsLp()) await listContenders(bidding, [main], SHORT_LIST);
  return new ExactSearch(bidding, main);
}
