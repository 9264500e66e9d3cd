import type { Economy } from "../../../shared/protocol/transcript.js";
import type { Optimiser } from "../ports/optimiser.js";
import { insist } from "../ports/refusal.js";
import type { Bidding } from "./bidding.js";
import { type Evidence, examine } from "./certificate.js";
import { converge } from "./converge.js";
import { solveMainLp, toEconomy, withoutSeat } from "./economies.js";
import type { Relaxation } from "./relaxation.js";

/** A way to find and to check the optimum of an economy. */
export interface Allocator {
  open(bidding: Bidding): Promise<Optimiser>;
  /** Throws unless the economy is optimal. Returns whether it had to be solved again to tell. */
  audit(evidence: Evidence, economy: Economy): Promise<boolean>;
}

/** The optimum of the configuration LP: for each bidder, bundles with their probabilities. Prices alone prove it. */
export const fractionalOptimum: Allocator = {
  async open(bidding) {
    const main = await solveMainLp(bidding);
    const marginal = new Map<number, Relaxation>();
    const report = (): void => {
      const closed = [...marginal.values()].filter((economy) => economy.isClosed()).length;
      if (marginal.size > 0) bidding.report({ task: "payments", closed, economies: marginal.size });
    };
    return {
      async solve(variants) {
        const wanted = variants.map((variant) => {
          if (!("without" in variant)) throw new Error("only whole allocations have a separation problem");
          const { without } = variant;
          const economy = marginal.get(without) ?? withoutSeat(main, without);
          marginal.set(without, economy);
          return economy;
        });
        await converge(bidding, [main, ...marginal.values()], { watch: report });
        report();
        return [main, ...wanted].map((economy) => toEconomy(economy, economy.solution));
      },
    };
  },

  async audit(evidence, economy) {
    const { subject, value, bound, proved } = examine(evidence, economy);
    insist(
      proved && economy.bound === undefined && !economy.witness && !economy.estimate,
      `${subject} is not proved optimal: it is worth ${value}, but its prices and the answers allow ${bound}`,
    );
    return false;
  },
};
