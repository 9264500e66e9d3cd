import { invalidInput } from "../../../shared/basics/errors.js";
import type { Random } from "../../../shared/basics/random.js";
import { type Bundle, sum } from "../../../shared/bundles/bundles.js";
import { pick } from "../../../shared/draw/lottery.js";

/** x: for each bidder, her bundles with their probabilities. Items are numbered from 0. */
export type FractionalSolution = readonly (readonly { items: readonly number[]; probability: number }[])[];

/** A bidder who may want an item, and p: how likely she is to. */
export interface Stake {
  bidder: number;
  probability: number;
}

const FEASIBILITY = 1e-9;

/** A solution that has been found feasible, with its stakes by item. */
export class Fractional {
  readonly stakes = new Map<number, Stake[]>();

  constructor(readonly solution: FractionalSolution) {
    solution.forEach((bundles, bidder) => {
      for (const bundle of bundles) this.add(bidder, bundle);
      const total = sum(bundles.map(({ probability }) => probability));
      if (total > 1 + FEASIBILITY)
        throw invalidInput(`infeasible solution: bidder ${bidder}'s probabilities add up to ${total}, above 1`);
    });
    for (const [item, stakes] of this.stakes) {
      const total = sum(stakes.map(({ probability }) => probability));
      if (total > 1 + FEASIBILITY)
        throw invalidInput(`infeasible solution: item ${item} is given out ${total} times, above 1`);
    }
  }

  tentative(random: Random): Bundle[] {
    return this.solution.map((bundles) => pick(bundles, random())?.items ?? []);
  }

  private add(bidder: number, { items, probability }: FractionalSolution[number][number]): void {
    if (!(probability >= 0))
      throw invalidInput(`infeasible solution: bidder ${bidder} has a probability of ${probability}`);
    if (new Set(items).size < items.length || !items.every((item) => Number.isInteger(item) && item >= 0)) {
      throw invalidInput(`bidder ${bidder} has a bundle that is not a set of item numbers: [${items.join(", ")}]`);
    }
    for (const item of probability > 0 ? items : []) {
      const stakes = this.stakes.get(item) ?? [];
      this.stakes.set(item, stakes);
      const last = stakes.at(-1);
      if (last?.bidder === bidder) last.probability += probability;
      else stakes.push({ bidder, probability });
    }
  }
}
