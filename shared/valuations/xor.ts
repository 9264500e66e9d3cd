import { ascending, type Bundle, isSubset, priceOf, range } from "../bundles.js";
import { LIMITS } from "../limits.js";
import type { Bid } from "../protocol/queries.js";
import { ranked } from "./ranked.js";
import { forEachPair, maskMaker, tabled } from "./table.js";
import { type Chances, evenChances, lazy, type Prices, type Thinned, tooLarge, type Valuation } from "./valuation.js";

/**
 * The best of several bids is Σ over groups of bids of ±(the least value in the group), counted when all of the
 * group's items arrive. `visit` gets each group's mask and its expected term. Bids must come best first.
 */
function forEachTerm(bids: readonly Bid[], chances: Chances, visit: (group: number, term: number) => void): void {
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

/** For few bids on many items: an item that completes no bid adds nothing, so the best bundle is a union of bids. */
function thinnedByUnions(bids: readonly Bid[], items: Bundle, q: number): Thinned {
  const groupValues = lazy(() => {
    const values = new Float64Array(2 ** bids.length);
    forEachTerm(bids, evenChances(items, q), (group, term) => {
      values[group] = term;
    });
    for (const bit of range(bids.length)) {
      forEachPair(values.length, bit, (without, withIt) => {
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

export function xor(allBids: readonly Bid[]): Valuation {
  const bids = allBids
    .filter((bid) => bid.value > 0 && bid.items.length > 0)
    .sort((a, b) => b.value - a.value || a.items.length - b.items.length);
  if (bids.every((bid) => bid.items.length === 1)) {
    return ranked(new Map(bids.toReversed().map((bid) => [bid.items[0], bid.value])), [1]);
  }
  const items = ascending(new Set(bids.flatMap((bid) => bid.items)));
  const byUnions = bids.length <= LIMITS.xorBids && bids.length <= items.length;

  const table = lazy(() =>
    tabled(items, "an xor valuation", (values) => {
      const maskOf = maskMaker(items);
      for (const bid of bids.toReversed()) values[maskOf(bid.items)] = bid.value;
      for (const bit of range(items.length)) {
        forEachPair(values.length, bit, (without, withIt) => {
          if (values[without] > values[withIt]) values[withIt] = values[without];
        });
      }
    }),
  );

  const plain: Thinned = {
    value: (bundle) => bids.find((bid) => isSubset(bid.items, bundle))?.value ?? 0,
    demand(prices) {
      let [best, bestUtility] = [[] as Bundle, 0];
      for (const bid of bids) {
        const utility = bid.value - priceOf(bid.items, prices);
        if (utility > bestUtility) [best, bestUtility] = [bid.items, utility];
      }
      return [...best];
    },
  };

  return {
    items,
    value: plain.value,
    expected(chances) {
      if (!byUnions) return table().expected(chances);
      let total = 0;
      forEachTerm(bids, chances, (_, term) => {
        total += term;
      });
      return total;
    },
    thinned(q) {
      if (q === 1) return plain;
      if (byUnions) return thinnedByUnions(bids, items, q);
      if (items.length <= LIMITS.tableItems) return table().thinned(q);
      throw tooLarge(
        `in a lottery, an xor valuation can have at most ${LIMITS.xorBids} bids or at most ${LIMITS.tableItems} items, ` +
          `and this one has ${bids.length} bids on ${items.length} items`,
      );
    },
    enumerate: (prices, floor, collect) =>
      bids.every((bid) => bid.value - priceOf(bid.items, prices) < floor || collect(bid.items)),
    // Each look scans every bid, so a long list gets fewer.
    suspects: () => bids.slice(0, Math.ceil(10_000 / bids.length)).map((bid) => bid.items),
  };
}
