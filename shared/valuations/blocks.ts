import { LIMITS } from "../basics/limits.js";
import { groupBy, sum } from "../bundles/bundles.js";
import { totalCounts } from "../bundles/counts.js";
import { Block, type GoodOf, runsOf, type Term, type Variable } from "../model/block.js";
import type { PackageBid } from "./packages.js";

// The block that each type of valuation brings to the winner determination problem.

type UnitValues = ReadonlyMap<number, readonly number[]>;

function variableOf({ items, counts, value }: PackageBid, goodOf: GoodOf): Variable {
  return { worth: value, most: 1, units: totalCounts(items.map((lot, at) => [goodOf(lot), counts[at]])) };
}

export function xorBlock(bids: readonly PackageBid[], goodOf: GoodOf): Block {
  const block = new Block();
  block.limitCount(
    bids.map((bid) => block.add(variableOf(bid, goodOf))),
    1,
  );
  return block;
}

export function orBlock(
  groups: readonly (readonly (PackageBid & { number: number })[])[],
  { budget, mostUnits }: { budget: number; mostUnits: number },
  goodOf: GoodOf,
): Block {
  const block = new Block();
  const sizes: Term[] = [];
  for (const group of groups) {
    const own = group.map((bid): Term => [block.add({ ...variableOf(bid, goodOf), bid: bid.number }), bid.size]);
    block.limitCount(
      own.map(([variable]) => variable),
      1,
    );
    for (const term of own) sizes.push(term);
  }
  block.limit(sizes, mostUnits);
  return budget < Infinity ? block.capAt(budget) : block;
}

/** An assignment of runs of equal values to runs of equal weights. */
export function rankedBlock(values: UnitValues, weights: readonly number[], goodOf: GoodOf): Block | undefined {
  const runs = runsOf(values, goodOf);
  const used = weights.slice(0, sum(runs.map(({ most }) => most))).filter((weight) => weight > 0);
  const ranks = [...groupBy(used, (weight) => weight)].map(([weight, { length }]) => ({ weight, places: length }));
  if (runs.length * ranks.length > LIMITS.blockVariables) return undefined;
  const block = new Block();
  const table = runs.map(({ worth, most, units }) =>
    ranks.map(({ weight, places }) => block.add({ worth: worth * weight, most: Math.min(most, places), units })),
  );
  for (const [at, { most }] of runs.entries()) block.limitCount(table[at], most);
  for (const [at, { places }] of ranks.entries())
    block.limitCount(
      table.map((row) => row[at]),
      places,
    );
  return block;
}

/** A switch for each clause, of which one may be on. */
export function xosBlock(clauses: readonly UnitValues[], goodOf: GoodOf): Block {
  const block = new Block();
  const switches = clauses.map((values) => {
    const on = block.add({ worth: 0, most: 1 });
    for (const run of runsOf(values, goodOf))
      block.limit(
        [
          [block.add(run), 1],
          [on, -run.most],
        ],
        0,
      );
    return on;
  });
  block.limitCount(switches, 1);
  return block;
}

/** Each need is met at most once, and at most as often as it is covered. */
export function coverageBlock(
  weights: readonly number[],
  covers: ReadonlyMap<number, readonly number[]>,
  goodOf: GoodOf,
): Block {
  const block = new Block();
  const rows = weights.map((worth): Term[] => [[block.add({ worth, most: 1, continuous: true }), 1]]);
  for (const [lot, needs] of covers) {
    if (goodOf(lot) !== lot) continue;
    const taken = block.add({ worth: 0, most: 1, units: [[lot, 1]] });
    for (const need of needs) rows[need].push([taken, -1]);
  }
  for (const terms of rows) block.limit(terms, 0);
  block.saturates = true;
  return block;
}
