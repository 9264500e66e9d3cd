import { lazy } from "../basics/lazy.js";
import { LIMITS } from "../basics/limits.js";
import {
  ascending,
  type Bundle,
  bundleKey,
  countsOf,
  groupBy,
  isSubset,
  largest,
  linkedGroups,
  range,
  sum,
} from "../bundles/bundles.js";
import type { Tier } from "../bundles/tiers.js";
import { orBlock } from "./blocks.js";
import type { Grid } from "./grid.js";
import { bestOfFew, bundleOf, costOfPackage, fitsIn, type PackageBid } from "./packages.js";
import { bestPacking, listPackings, type Packing } from "./packing.js";
import type { Row } from "./packing-lp.js";
import type { ValuationReader, ValuationType } from "./reader.js";
import { sumOf } from "./sum.js";
import { carryUp, lotteryTable } from "./table.js";
import {
  type Collector,
  isTooLarge,
  type Prices,
  type Supply,
  stepCounter,
  type Thinned,
  tooLarge,
  type Valuation,
} from "./valuation.js";

/** What it takes to spell out one unit of a listed bundle and look the bundle up. */
const STEPS_PER_LISTED_UNIT = 100;

/** Every search gets at least this many steps before a table takes over. */
const LEAST_PATIENCE = 3_000_000;
/** After this many, the solver answers for a sealed seat. */
const SEALED_PATIENCE = 30_000_000;
/** Trying every choice of so few bids is quicker than setting up a bounded search. A list values thousands of bundles. */
const FEW_BIDS = 16;

interface OrBid extends PackageBid {
  /** At most one bid of a group counts. A bid without a group has a number of its own. */
  group: string | number;
  /** Its place among the `or` bids of the whole valuation. */
  number: number;
}

/** Each is `Infinity` if there is none. */
interface Caps {
  budget: number;
  mostUnits: number;
}

const groupsOf = (bids: readonly OrBid[]): OrBid[][] => [...groupBy(bids, ({ group }) => group).values()];

/** The most that any choice of bids can have of something. */
const mostOf = (groups: readonly OrBid[][], amountOf: (bid: OrBid) => number): number =>
  sum(groups.map((group) => largest(group.map(amountOf))));

/** The limits on taking `bids` together, but for those that cannot bind. */
function rowsOf(
  bids: readonly OrBid[],
  mostUnits: number,
  supplyOf: Supply,
  prices?: Prices,
  tiers: readonly Tier[] = [],
): Row[] {
  const rows: Row[] = [];
  const seen = new Set<string>();
  const add = (members: readonly number[], amounts: readonly number[], cap: number, penalty = Infinity): void => {
    if (sum(amounts) <= cap) return;
    // Wide packages share many lots in just the same way.
    if (penalty === Infinity && seen.size === seen.add(`${members}/${amounts}/${cap}`).size) return;
    rows.push({ bids: members, amounts, cap, penalty });
  };

  const takers = new Map<number, { members: number[]; amounts: number[] }>();
  bids.forEach(({ items, counts }, bid) => {
    items.forEach((item, at) => {
      const lot = takers.get(item) ?? { members: [], amounts: [] };
      takers.set(item, lot);
      lot.members.push(bid);
      lot.amounts.push(counts[at]);
    });
  });
  for (const [item, { members, amounts }] of takers) {
    add(members, amounts, supplyOf(item));
    let price = prices?.[item] ?? 0;
    for (const tier of tiers) {
      if (tier.item !== item || tier.price <= price) continue;
      add(members, amounts, tier.after, tier.price - price);
      price = tier.price;
    }
  }
  const all = range(bids.length);
  for (const members of groupBy(all, (bid) => bids[bid].group).values())
    add(
      members,
      members.map(() => 1),
      1,
    );
  add(
    all,
    bids.map(({ size }) => size),
    mostUnits,
  );
  return rows;
}

function fillTable(bids: readonly OrBid[], { budget, mostUnits }: Caps, values: Float64Array, grid: Grid): void {
  // First the best total of bids that make up each cell exactly. Going down, no bid meets another of its own group.
  for (const group of groupsOf(bids)) {
    const placed = group.map((bid) => ({
      bid,
      shift: grid.indexOfPackage(bid),
      axes: bid.items.map((item) => grid.axisOf(item) ?? 0),
    }));
    for (let cell = values.length - 1; cell >= 0; cell--) {
      if (cell > 0 && values[cell] === 0) continue;
      for (const { bid, shift, axes } of placed) {
        if (axes.some((axis, at) => grid.countAt(cell, axis) + bid.counts[at] > grid.tops[axis])) continue;
        values[cell + shift] = Math.max(values[cell + shift], values[cell] + bid.value);
      }
    }
  }
  grid.forEach((cell, counts) => {
    if (values[cell] > 0) values[cell] = sum(counts) > mostUnits ? 0 : Math.min(budget, values[cell]);
  });
  carryUp(values, grid);
}

/** Whether the bids can all be taken out of the bundle. */
function fitTogether(bids: readonly OrBid[], bundle: Bundle, mostUnits: number): boolean {
  const units = ascending(bids.flatMap(bundleOf));
  return groupsOf(bids).length === bids.length && units.length <= mostUnits && isSubset(units, bundle);
}

/** No choice of bids is worth more than each unit at its dearest. */
function unitBound(bids: readonly OrBid[], units: (item: number) => number): number {
  const dearest = new Map<number, number>();
  for (const { items, value, size } of bids)
    for (const item of items) dearest.set(item, Math.max(dearest.get(item) ?? 0, value / size));
  return sum([...dearest].map(([item, value]) => value * units(item)));
}

function linkedOr(bids: readonly OrBid[], caps: Caps, { supplyOf, sealed }: ValuationReader): Valuation {
  const checkLinks = ({ length }: readonly OrBid[]): void => {
    if (length > LIMITS.orBids)
      throw tooLarge(
        `an or valuation can link at most ${LIMITS.orBids} bids through shared lots, groups, a budget or mostUnits, and this one links ${length}`,
      );
  };
  if (!sealed) checkLinks(bids);
  const linksTooMany = bids.length > LIMITS.orBids;
  const { budget, mostUnits } = caps;
  const wanted = new Map<number, number>();
  for (const group of groupsOf(bids)) {
    const most = new Map<number, number>();
    for (const bid of group)
      for (const [at, item] of bid.items.entries()) most.set(item, Math.max(most.get(item) ?? 0, bid.counts[at]));
    for (const [item, count] of most) wanted.set(item, (wanted.get(item) ?? 0) + count);
  }
  const items = ascending(wanted.keys());
  const units = (item: number): number => Math.min(wanted.get(item) ?? 0, supplyOf(item), mostUnits);
  const unionOf = (chosen: readonly OrBid[]): number[] => ascending(chosen.flatMap(bundleOf));
  const totalOf = (chosen: readonly OrBid[]): number => sum(chosen.map(({ value }) => value));

  const numbered = lazy(() => new Map(bids.map((bid) => [bid.number, bid])));

  const passes = 2 * bids.length + items.length;
  const table = lotteryTable(
    { items, units, supplyOf },
    "an or valuation",
    (values, grid) => fillTable(bids, caps, values, grid),
    passes,
  );
  // Many packages on few lots can tie in countless ways. That stalls a search, and is just where a table is small.
  const cells = items.reduce((product, item) => product * (units(item) + 1), 1);
  const canTable = !linksTooMany && cells <= 2 ** LIMITS.tableItems && cells * passes <= LIMITS.searchSteps;
  const patience = canTable ? Math.max(LEAST_PATIENCE, cells * passes) : sealed ? SEALED_PATIENCE : LIMITS.searchSteps;
  let stalled = false;
  const answer = <T>(bySearch: () => T, byTable: (tabled: Valuation) => T): T => {
    try {
      if (!stalled) return bySearch();
    } catch (error) {
      if (!canTable || !isTooLarge(error)) throw error;
      stalled = true;
    }
    return byTable(table());
  };

  const packingOf = (some: readonly OrBid[], supply: Supply, prices?: Prices, tiers?: readonly Tier[]): Packing => {
    checkLinks(some);
    return {
      values: some.map(({ value }) => value),
      costs: some.map((bid) => (prices ? costOfPackage(bid, prices) : 0)),
      budget,
      rows: rowsOf(some, mostUnits, supply, prices, tiers),
      spend: stepCounter(patience),
    };
  };

  const searched: Thinned = {
    value(bundle: Bundle) {
      const inside = bids.filter((bid) => fitsIn(bid, bundle));
      if (inside.length < 2) return totalOf(inside);
      const held = new Map(countsOf(bundle));
      if (inside.length <= FEW_BIDS) return Math.min(budget, bestOfFew(groupsOf(inside), held, mostUnits));
      const best = bestPacking(packingOf(inside, (item) => held.get(item) ?? 0));
      return Math.min(budget, totalOf(best.map((bid) => inside[bid])));
    },
    demand(prices, tiers) {
      const gainful = bids.filter((bid) => bid.value > costOfPackage(bid, prices, tiers));
      let chosen = bestPacking(packingOf(gainful, supplyOf, prices, tiers)).map((bid) => gainful[bid]);
      // A free bid can ride along after the budget is used up.
      for (const bid of totalOf(chosen) > budget ? chosen : []) {
        const others = chosen.filter((other) => other !== bid);
        if (totalOf(others) >= budget) chosen = others;
      }
      return unionOf(chosen);
    },
  };

  /** A bundle with no useless unit is made up exactly of its best bids. */
  const searchedList = (prices: Prices, floor: number, collect: Collector): boolean => {
    const offered = bids.filter((bid) => costOfPackage(bid, prices) < Infinity);
    const keys = offered.map((bid) => `${bid.items}/${bid.counts}`);
    const packing = packingOf(offered, supplyOf, prices);
    return listPackings(
      packing,
      floor,
      (a, b) => keys[a] === keys[b],
      (chosen) => {
        const bundle = unionOf(chosen.map((bid) => offered[bid]));
        packing.spend(STEPS_PER_LISTED_UNIT * bundle.length);
        return collect(bundle);
      },
    );
  };

  const enumerate = (prices: Prices, floor: number, collect: Collector): boolean => {
    const seen = new Set<string>();
    const once: Collector = (bundle) => seen.size === seen.add(bundleKey(bundle)).size || collect(bundle);
    try {
      return answer(
        () => searchedList(prices, floor, once),
        (tabled) => tabled.enumerate(prices, floor, once),
      );
    } catch (error) {
      // Listing is optional, so a search that passes the limit on steps gives up.
      if (isTooLarge(error)) return false;
      throw error;
    }
  };

  const plain: Thinned = {
    value: (bundle) =>
      answer(
        () => searched.value(bundle),
        (tabled) => tabled.value(bundle),
      ),
    demand: (prices, tiers) =>
      answer(
        () => searched.demand(prices, tiers),
        (tabled) => tabled.thinned(1).demand(prices, tiers),
      ),
  };

  return {
    items,
    units,
    value: plain.value,
    expected: (sure, pending, q) => table().expected(sure, pending, q),
    thinned: (q) => (q === 1 ? plain : table().thinned(q)),
    enumerate,
    suspects: () => (linksTooMany ? [] : bids.map(bundleOf)),
    linksTooMany,
    atMost: Math.min(
      budget,
      mostOf(groupsOf(bids), ({ value }) => value),
      unitBound(bids, units),
    ),
    block: (goodOf) => orBlock(groupsOf(bids), caps, goodOf),
    valueOfBids(bundle, taken) {
      const chosen = [...taken].flatMap((number) => numbered().get(number) ?? []);
      return fitTogether(chosen, bundle, mostUnits) ? Math.min(budget, totalOf(chosen)) : undefined;
    },
  };
}

function or(allBids: readonly OrBid[], caps: Caps, reader: ValuationReader): Valuation {
  // In order of group, as a table adds them up, so that a search rounds their total in the same way.
  const bids = groupsOf(allBids)
    .flat()
    .map((bid) => ({ ...bid, value: Math.min(bid.value, caps.budget) }))
    .filter(({ value, size }) => value > 0 && size <= caps.mostUnits);
  const groups = groupsOf(bids);
  if (mostOf(groups, ({ value }) => value) > caps.budget || mostOf(groups, ({ size }) => size) > caps.mostUnits) {
    return linkedOr(bids, caps, reader);
  }
  const parts = linkedGroups(bids, ({ items, group }) => [...items, `${typeof group} ${group}`]);
  return sumOf(parts.map((part) => linkedOr(part, { budget: Infinity, mostUnits: Infinity }, reader)));
}

export const orType: ValuationType<"or"> = {
  classOf: () => "none",
  build: ({ bids, budget = Infinity, mostUnits = Infinity }, reader, path) =>
    or(
      bids.map((bid, at) => ({
        ...reader.bid(bid, [...path, "bids", at]),
        group: bid.group ?? at,
        number: reader.bidsRead++,
      })),
      { budget, mostUnits },
      reader,
    ),
};
