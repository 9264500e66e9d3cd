import { range } from "../bundles/bundles.js";
import type { Market, ValuationSpec } from "../protocol/market.js";

export const PAPER_EXAMPLES = ["clique", "one-step-trap", "two-step-trap"] as const;
export type PaperExampleName = (typeof PAPER_EXAMPLES)[number];

export interface PaperExample {
  market: Market;
  /** The fractional solution that the paper considers. An LP solver may well find another. */
  solution: { items: number[]; probability: number }[][];
}

function marketOf(name: string, items: readonly string[], valuations: readonly ValuationSpec[]): Market {
  return {
    name,
    items: items.map((item) => ({ name: item, reserve: 0 })),
    bidders: valuations.map((valuation, seat) => ({ name: `bidder${seat + 1}`, valuation })),
  };
}

const evenly = (bundles: number[][]): PaperExample["solution"][number] =>
  bundles.map((items) => ({ items, probability: 1 / bundles.length }));
const ones = (names: readonly string[]): Record<string, number> => Object.fromEntries(names.map((name) => [name, 1]));

/** §1.3: the items are the edges of a clique on 2n vertices. All edges at one vertex are worth 2, and anything else 1. */
function clique(n: number): PaperExample {
  const edges = range(2 * n).flatMap((high) => range(high).map((low) => [low, high]));
  const names = edges.map(([low, high]) => `edge${low + 1}-${high + 1}`);
  const stars = range(2 * n).map((vertex) => range(edges.length).filter((edge) => edges[edge].includes(vertex)));
  const bids = [
    ...names.map((name) => ({ items: [name], value: 1 })),
    ...stars.map((star) => ({ items: star.map((edge) => names[edge]), value: 2 })),
  ];
  return {
    market: marketOf(
      `Clique on ${2 * n} vertices`,
      names,
      range(n).map(() => ({ type: "xor", bids })),
    ),
    solution: range(n).map(() => evenly(stars)),
  };
}

/** §2.1: n groups of n items, and a bundle is worth the most items that it has from any one group. */
function oneStepTrap(n: number): PaperExample {
  const groups = range(n).map((group) => range(n).map((member) => group * n + member));
  const names = range(n * n).map((item) => `group${Math.floor(item / n) + 1}-${(item % n) + 1}`);
  const clauses = groups.map((group) => ones(group.map((item) => names[item])));
  return {
    market: marketOf(
      `${n} groups of ${n}`,
      names,
      range(n).map(() => ({ type: "xos", clauses })),
    ),
    solution: range(n).map(() => evenly(groups)),
  };
}

/** §3.1: each of two bidders wants one item of her own side, and claims nearly all of the other side with it. */
function twoStepTrap(m: number): PaperExample {
  const sides = [range(m), range(m).map((item) => m + item)];
  const names = [...range(m).map((item) => `s${item + 1}`), ...range(m).map((item) => `t${item + 1}`)];
  const valuations = sides.map(
    (side): ValuationSpec => ({ type: "unit-demand", values: ones(side.map((item) => names[item])) }),
  );
  const bundlesOf = (own: number[], other: number[]): number[][] =>
    own.map((item, at) => [item, ...other.toSpliced(at, 1)].sort((a, b) => a - b));
  return {
    market: marketOf(`Two sides of ${m}`, names, valuations),
    solution: [evenly(bundlesOf(sides[0], sides[1])), evenly(bundlesOf(sides[1], sides[0]))],
  };
}

/** `size` is the paper's n, or its m for `two-step-trap`. */
export function paperExample(name: PaperExampleName, size: number): PaperExample {
  return { clique, "one-step-trap": oneStepTrap, "two-step-trap": twoStepTrap }[name](size);
}
