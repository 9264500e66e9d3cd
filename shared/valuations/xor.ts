import { lazy } from "../basics/lazy.js";
import { LIMITS } from "../basics/limits.js";
import { ascending, type Bundle, isSubset, range } from "../bundles/bundles.js";
import { xorBlock } from "./blocks.js";
import { chancesOfAny } from "./kept.js";
import { bundleOf, costOfPackage, fitsIn, type PackageBid } from "./packages.js";
import { ranked } from "./ranked.js";
import type { ValuationType } from "./reader.js";
import { carryUp, forEachPair, lotteryTable } from "./table.js";
import { type Prices, type Supply, type Thinned, tooLarge, type Valuation } from "./valuation.js";

/**
 * The best of several bids is Σ over groups of bids of ±(the least value in the group), counted when all of the
 * group's items arrive. `visit` gets each group's mask and its expected term. Bids must come best first,
 * and ask for one unit of each of their lots.
 */
function forEachTerm(
  bids: readonly PackageBid[],
  chances: ReadonlyMap<number, number>,
  visit: (group: number, term: number) => void,
): void {
  const holders = new Map<number, number>();
  const extend = (group: number, signedChance: number, from: number): void => {
    for (let at = from; at < bids.length; at++) {
      let chance = -signedChance;
      for (const item of bids[at].items) {
        const held = holders.get(item) ?? 0;
        if (held === 0) chance *= chances.get(item) ?? 0;
        holders.set(item, held + 1);
      }
      if (chance !== 0) {
        visit(group | (1 << at), chance * bids[at].value);
        extend(group | (1 << at), chance, at + 1);
      }
      for (const item of bids[at].items) holders.set(item, (holders.get(item) ?? 1) - 1);
    }
  };
  extend(0, -1, 0);
}

/** For few bids on many lots of one unit: an item that completes no bid adds nothing, so the best bundle is a union of bids. */
function thinnedByUnions(bids: readonly PackageBid[], items: Bundle, q: number): Thinned {
  const groupValues = lazy(() => {
    const values = new Float64Array(2 ** bids.length);
    forEachTerm(bids, chancesOfAny([], items, q), (group, term) => {
      values[group] = term;
    });
    for (const bit of range(bids.length)) {
      forEachPair(values.length, 1 << bit, 1, (without, withIt) => {
        values[withIt] += values[without];
      });
    }
    return values;
  });

  const demand = (prices: Prices): number[] => {
    const values = groupValues();
    const holders = new Int32Array(prices.length);
    let [best, bestUtility] = [0, 0];
    const extend = (group: number, cost: number, from: number): void => {
      if (values[group] - cost > bestUtility) [best, bestUtility] = [group, values[group] - cost];
      for (let at = from; at < bids.length; at++) {
        const allTheRest = (values.length - 1) & ~((1 << at) - 1);
        if (values[group | allTheRest] - cost <= bestUtility) return;
        let extra = 0;
        for (const item of bids[at].items) if (holders[item]++ === 0) extra += prices[item];
        extend(group | (1 << at), cost + extra, at + 1);
        for (const item of bids[at].items) holders[item]--;
      }
    };
    extend(0, 0, 0);
    return ascending(new Set(bids.flatMap((bid, at) => ((best >> at) & 1 ? bid.items : []))));
  };

  const groupIn = (bundle: Bundle): number =>
    bids.reduce((group, bid, at) => (isSubset(bid.items, bundle) ? group | (1 << at) : group), 0);
  return { value: (bundle) => groupValues()[groupIn(bundle)], demand, setupSteps: 2 ** bids.length * items.length };
}

function xor(allBids: readonly PackageBid[], supplyOf: Supply): Valuation {
  const bids = allBids
    .filter((bid) => bid.value > 0 && bid.size > 0)
    .sort((a, b) => b.value - a.value || a.size - b.size);
  if (bids.every((bid) => bid.size === 1)) {
    return ranked(new Map(bids.toReversed().map((bid) => [bid.items[0], [bid.value]])), [1], supplyOf);
  }
  const most = new Map<number, number>();
  const units = (item: number): number => most.get(item) ?? 0;
  for (const bid of bids)
    for (const [at, item] of bid.items.entries()) most.set(item, Math.max(units(item), bid.counts[at]));
  const items = ascending(most.keys());
  const singleUnits = items.every((item) => supplyOf(item) === 1);
  const byUnions = singleUnits && bids.length <= LIMITS.xorBids && bids.length <= items.length;

  const table = lotteryTable({ items, units, supplyOf }, "an xor valuation", (values, grid) => {
    for (const bid of bids.toReversed()) values[grid.indexOfPackage(bid)] = bid.value;
    carryUp(values, grid);
  });

  const plain: Thinned = {
    value: (bundle) => bids.find((bid) => fitsIn(bid, bundle))?.value ?? 0,
    demand(prices, tiers) {
      let best: PackageBid | undefined;
      let bestUtility = 0;
      for (const bid of bids) {
        const utility = bid.value - costOfPackage(bid, prices, tiers);
        if (utility > bestUtility) [best, bestUtility] = [bid, utility];
      }
      return best ? bundleOf(best) : [];
    },
  };

  return {
    items,
    units,
    value: plain.value,
    expected(sure, pending, q) {
      if (!byUnions) return table().expected(sure, pending, q);
      let total = 0;
      forEachTerm(bids, chancesOfAny(sure, pending, q), (_, term) => {
        total += term;
      });
      return total;
    },
    thinned(q) {
      if (q === 1) return plain;
      if (byUnions) return thinnedByUnions(bids, items, q);
      if (!singleUnits || items.length <= LIMITS.tableItems) return table().thinned(q);
      throw tooLarge(
        `in a lottery, an xor valuation can have at most ${LIMITS.xorBids} bids or at most ${LIMITS.tableItems} items, ` +
          `and this one has ${bids.length} bids on ${items.length} items`,
      );
    },
    enumerate: (prices, floor, collect) =>
      bids.every((bid) => bid.value - costOfPackage(bid, prices) < floor || collect(bundleOf(bid))),
    block: (goodOf) => xorBlock(bids, goodOf),
    // Each look scans every bid, so a long list gets fewer.
    suspects: () => bids.slice(0, Math.ceil(10_000 / bids.length)).map(bundleOf),
  };
}

export const xorType: ValuationType<"xor"> = {
  classOf: () => "none",
  build: ({ bids }, reader, path) =>
    xor(
      bids.map((bid, at) => reader.bid(bid, [...path, "bids", at])),
      reader.supplyOf,
    ),
};
