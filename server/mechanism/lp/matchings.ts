import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { groupBy, sum } from "../../../shared/bundles/bundles.js";

/** An edge of a bipartite graph, used to some amount from 0 to 1. */
export interface Edge {
  ends: readonly [number, number];
  amount: number;
}

/** A cycle or a longest path among the `open` edges, by their numbers in order. */
function walk(edges: readonly Edge[], open: readonly number[]): number[] {
  const around = groupBy(
    open.flatMap((edge) => edges[edge].ends.map((node) => ({ node, edge }))),
    ({ node }) => node,
  );
  let node = [...around].find(([, own]) => own.length === 1)?.[0] ?? edges[open[0]].ends[0];
  const path: number[] = [];
  const reached = new Map<number, number>();
  while (!reached.has(node)) {
    reached.set(node, path.length);
    const next = around.get(node)?.find(({ edge }) => edge !== path.at(-1))?.edge;
    if (next === undefined) return path;
    path.push(next);
    const [from, to] = edges[next].ends;
    node = node === from ? to : from;
  }
  return path.slice(reached.get(node));
}

/** Rounds each amount to 0 or `whole`, so that every node's total goes only up or down to the next multiple. */
function rounded(edges: readonly Edge[], start: readonly number[], whole: number): boolean[] {
  const amounts = [...start];
  for (;;) {
    const open = [...amounts.keys()].filter(
      (edge) => amounts[edge] > AMOUNTS.bid && amounts[edge] < whole - AMOUNTS.bid,
    );
    if (open.length === 0) return amounts.map((amount) => amount > whole / 2);
    const path = walk(edges, open);
    const shift = Math.min(...path.map((edge, at) => (at % 2 === 0 ? whole - amounts[edge] : amounts[edge])));
    for (const [at, edge] of path.entries()) amounts[edge] += at % 2 === 0 ? shift : -shift;
  }
}

/**
 * Birkhoff and von Neumann: writes the amounts as a lottery over sets of edges, in each of which a node's count is
 * its total, rounded up or down. The empty set is left out.
 */
export function matchingsOf(edges: readonly Edge[]): { chosen: number[]; probability: number }[] {
  const all = [...edges.keys()];
  if (edges.every(({ amount }) => amount === 1)) return [{ chosen: all, probability: 1 }];
  const byNode = [0, 1].flatMap((side) => [...groupBy(all, (edge) => edges[edge].ends[side]).values()]);
  const groups = [...all.map((edge) => [edge]), ...byNode];
  let amounts = edges.map(({ amount }) => amount);
  const matchings: { chosen: number[]; probability: number }[] = [];
  for (let left = 1; left > 10 * AMOUNTS.bid; ) {
    const taken = rounded(edges, amounts, left);
    // As likely as it can be while every total that remains stays between the same two counts.
    const rooms = groups.map((group) => {
      const off = Math.abs(sum(group.map((edge) => amounts[edge] - (taken[edge] ? left : 0))));
      return off < left - AMOUNTS.bid ? left - off : left;
    });
    const probability = Math.min(...rooms);
    const chosen = all.filter((edge) => taken[edge]);
    if (chosen.length > 0) matchings.push({ chosen, probability });
    amounts = amounts.map((amount, edge) => (taken[edge] ? amount - probability : amount));
    left -= probability;
  }
  return matchings;
}
