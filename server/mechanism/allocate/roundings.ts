import { type Random, randomInteger } from "../../../shared/basics/random.js";
import { ascending, sum } from "../../../shared/bundles/bundles.js";
import { pick } from "../../../shared/draw/lottery.js";
import { checkRounding } from "../../../shared/mechanisms/allocate.js";
import { ROUNDINGS, type RoundingName } from "../../../shared/protocol/settings.js";
import { claimantsOf } from "../draw/claimants.js";
import { Fractional, type FractionalSolution, type Stake } from "./fractional.js";
import { GuidingGraph, labelsOf } from "./guiding-graph.js";

/** How one item fell: who claimed it, and who got it, if anyone. */
export interface Fall {
  item: number;
  claimants: number[];
  winner: number | undefined;
}

export type Draw = (random: Random) => Fall[];

/** Picks the winner among an item's claimants. `stakes` has every bidder who might have claimed it. */
type Contest = (claimants: Stake[], stakes: readonly Stake[], random: Random) => number | undefined;

const total = (stakes: readonly Stake[]): number => sum(stakes.map(({ probability }) => probability));

function byWeight(claimants: readonly Stake[], weights: readonly number[], random: Random): number | undefined {
  return pick(
    claimants.map(({ bidder }, at) => ({ bidder, probability: weights[at] })),
    random() * sum(weights),
  )?.bidder;
}

function afterTentative(contest: Contest): (fractional: Fractional) => Draw {
  return (fractional) => (random) =>
    [...claimantsOf(fractional.tentative(random))].map(([item, claimants]) => {
      const stakes = fractional.stakes.get(item) ?? [];
      return {
        item,
        claimants,
        winner: contest(
          stakes.filter(({ bidder }) => claimants.includes(bidder)),
          stakes,
          random,
        ),
      };
    });
}

/** t ≥ 1 with probability p^(t−1)·e^(−p)/t!, and otherwise 0. */
function poissonWeight(p: number, random: Random): number {
  let left = random();
  for (let t = 1, term = Math.exp(-p); term > 1e-18; t++, term *= p / t) {
    left -= term;
    if (left < 0) return t;
  }
  return 0;
}

const fairContest: Contest = (claimants, stakes, random) => {
  const size = claimants.length;
  if (size === 1) return claimants[0].bidder;
  const [inside, all] = [total(claimants), total(stakes)];
  return byWeight(
    claimants,
    claimants.map(({ probability }) => (inside - probability) / (size - 1) + (all - inside) / size),
    random,
  );
};

const PREPARE: Record<RoundingName, (fractional: Fractional) => Draw> = {
  "one-step":
    ({ stakes }) =>
    (random) =>
      [...stakes].map(([item, some]) => ({
        item,
        claimants: some.map(({ bidder }) => bidder),
        winner: pick(some, random())?.bidder,
      })),

  "two-step": afterTentative((claimants, _, random) => claimants[randomInteger(random, claimants.length)].bidder),

  "two-player": (fractional) => {
    checkRounding("two-player", fractional.solution.length);
    // Each wins in proportion to the other's stake.
    const contest: Contest = (claimants, _, random) =>
      byWeight(claimants, claimants.map(({ probability }) => probability).reverse(), random);
    return afterTentative(contest)(fractional);
  },

  "three-step": afterTentative((claimants, _, random) =>
    byWeight(
      claimants,
      claimants.map(({ probability }) => poissonWeight(probability, random)),
      random,
    ),
  ),

  fair: afterTentative(fairContest),

  "guiding-graph": (fractional) => {
    const labels = labelsOf(fractional);
    return (random) => {
      const graph = new GuidingGraph(fractional, labels, random);
      const tentative = labels.map((_, bidder) => [...graph.edge(graph.origin, bidder).label]);
      return [...claimantsOf(tentative)].map(([item, claimants]) => ({
        item,
        claimants,
        winner: graph.winner(graph.origin, item),
      }));
    };
  },
};

/** Checks the solution once, for many draws. */
export function prepareRounding(name: RoundingName, solution: FractionalSolution): Draw {
  return PREPARE[name](new Fractional(solution));
}

export function bundlesOf(falls: readonly Fall[], bidders: number): number[][] {
  const bundles = Array.from({ length: bidders }, (): number[] => []);
  for (const { item, winner } of falls) if (winner !== undefined) bundles[winner].push(item);
  return bundles.map(ascending);
}

/** Draws each bidder's items. It sees no valuation, and throws if the solution is infeasible. */
export type Rounding = (solution: FractionalSolution, random: Random) => number[][];

/** The six oblivious roundings of the paper. */
export const roundings = Object.fromEntries(
  ROUNDINGS.map((name): [RoundingName, Rounding] => [
    name,
    (solution, random) => bundlesOf(prepareRounding(name, solution)(random), solution.length),
  ]),
) as Record<RoundingName, Rounding>;
