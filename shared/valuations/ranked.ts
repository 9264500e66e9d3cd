import { lazy } from "../basics/lazy.js";
import { LIMITS } from "../basics/limits.js";
import { ascending, type Bundle, countsOf, range, sum } from "../bundles/bundles.js";
import { nextPrice, type Tier } from "../bundles/tiers.js";
import { additiveBlock } from "../model/block.js";
import { rankedBlock } from "./blocks.js";
import { submodular } from "./enumerate.js";
import { chancesOfAny, keptChances, thinLine, usefulClaims } from "./kept.js";
import { rankedClaims } from "./ranked-claims.js";
import type { ValuationType } from "./reader.js";
import { ownRoles, rankRoles } from "./roles.js";
import { fillEach, lotteryTable } from "./table.js";
import type { Prices, Supply, Thinned, Valuation } from "./valuation.js";

/** For each lot, the values of its first, second, … unit. They never rise. */
export type UnitValues = ReadonlyMap<number, readonly number[]>;

/**
 * One valued unit: the one that comes after `held` others of its lot. A lot's values never rise and its prices never
 * fall, so at q = 1 slots can be chosen as if each were a lot of its own.
 */
export interface Slot {
  item: number;
  held: number;
  worth: number;
}

/** The values above 0 that `trim` keeps, in order of lot. */
export function usefulValues(values: UnitValues, trim = (list: readonly number[], _item: number) => list): UnitValues {
  const lists = [...values].map(([item, list]) => [item, trim(list, item).filter((worth) => worth > 0)] as const);
  return new Map(lists.filter(([, list]) => list.length > 0).sort(([a], [b]) => a - b));
}

export function slotsOf(values: UnitValues): Slot[] {
  return [...values].flatMap(([item, list]) => list.map((worth, held) => ({ item, held, worth })));
}

export function slotPrices(slots: readonly Slot[], prices: Prices, tiers?: readonly Tier[]): number[] {
  return slots.map(({ item, held }) => nextPrice(item, held, prices, tiers));
}

/** The sum of the slots that a bundle fills. */
export function totalOf(values: UnitValues, bundle: Bundle): number {
  let total = 0;
  for (let at = 0, held = 0; at < bundle.length; at++) {
    held = at > 0 && bundle[at] === bundle[at - 1] ? held + 1 : 0;
    const list = values.get(bundle[at]);
    if (list !== undefined && held < list.length) total += list[held];
  }
  return total;
}

const isFlat = (list: readonly number[]): boolean => list[0] === list.at(-1);

/** Moves the distribution of a count on by one trial. Counts past its end are dropped. */
function addTrial(distribution: Float64Array, chance: number): void {
  for (let count = distribution.length - 1; count >= 0; count--) {
    distribution[count] = distribution[count] * (1 - chance) + (count > 0 ? distribution[count - 1] * chance : 0);
  }
}

/** The expected weight of each of a bundle's slots, best first, given the chance of keeping each. */
function expectedWeights(weights: readonly number[], chances: readonly number[]): number[] {
  const betterKept = new Float64Array(Math.min(weights.length, chances.length));
  betterKept[0] = 1;
  return chances.map((chance) => {
    const weight = betterKept.reduce((total, probability, count) => total + probability * weights[count], 0);
    addTrial(betterKept, chance);
    return chance * weight;
  });
}

/** A dynamic program over the slots in value order; its state is how many have been taken. */
function rankedDemand(byValue: Bundle, worth: readonly number[], weights: readonly number[], prices: Prices): number[] {
  type Choice = { item: number; rest: Choice } | null;
  const utility = [0];
  const choice: Choice[] = [null];
  for (let at = 0; at < byValue.length; at++) {
    const item = byValue[at];
    if (worth[at] * weights[0] <= prices[item]) continue;
    for (let taken = utility.length - 1; taken >= 0; taken--) {
      const gain = worth[at] * weights[taken] - prices[item];
      if (gain > 0 && (taken + 1 === utility.length || utility[taken] + gain > utility[taken + 1])) {
        utility[taken + 1] = utility[taken] + gain;
        choice[taken + 1] = { item, rest: choice[taken] };
      }
    }
  }
  const bundle: number[] = [];
  for (let link = choice[utility.indexOf(Math.max(...utility))]; link; link = link.rest) bundle.push(link.item);
  return ascending(bundle);
}

/** A bundle's slots, best first, times `weightsOf`, which must reach as far as any demand can. */
function overSlots(values: UnitValues, weightsOf: () => readonly number[], supplyOf: Supply): Thinned {
  const slots = slotsOf(values).sort((a, b) => b.worth - a.worth);
  const byValue = slots.map(({ item }) => item);
  const worth = slots.map((slot) => slot.worth);
  const firstWorth = new Map([...values].map(([item, list]) => [item, list[0]]));
  return {
    value(bundle) {
      // An insertion sort: bundles are short, and this is the bidder's hottest loop.
      const sorted: number[] = [];
      let last = -1;
      let held = 0;
      for (const item of bundle) {
        held = item === last ? held + 1 : 0;
        last = item;
        const value = (held === 0 ? firstWorth.get(item) : values.get(item)?.[held]) ?? 0;
        if (value === 0) continue;
        let at = sorted.length;
        for (; at > 0 && sorted[at - 1] < value; at--) sorted[at] = sorted[at - 1];
        sorted[at] = value;
      }
      const weights = weightsOf();
      let total = 0;
      for (let rank = 0; rank < sorted.length && rank < weights.length; rank++) total += sorted[rank] * weights[rank];
      return total;
    },
    demand(prices, tiers) {
      if (!tiers?.length) return rankedDemand(byValue, worth, weightsOf(), prices);
      const chosen = rankedDemand(range(slots.length), worth, weightsOf(), slotPrices(slots, prices, tiers));
      return ascending(chosen.map((slot) => byValue[slot]));
    },
    roles: rankRoles(values, slots, weightsOf, supplyOf),
  };
}

export function ranked(allValues: UnitValues, weights: readonly number[], supplyOf: Supply): Valuation {
  const places = weights.filter((weight) => weight > 0).length;
  const values = usefulValues(allValues, (list) => list.slice(0, places));
  const items = [...values.keys()];
  const units = (item: number): number => values.get(item)?.length ?? 0;
  const worthOf = (item: number): number => values.get(item)?.[0] ?? 0;
  const slotCount = sum(items.map(units));
  const evenWeights = (count: number, q: number): number[] =>
    expectedWeights(weights.slice(0, places), new Array(count).fill(q));
  const plain = overSlots(
    values,
    lazy(() => range(slotCount).map((rank) => weights[rank] ?? 0)),
    supplyOf,
  );

  // Which lottery it can answer without a table depends on the shape of its lists.
  const firstUnitsOnly = slotCount === items.length;
  const unitsAlike = [...values].every(
    ([item, list]) => isFlat(list) && list.length === Math.min(supplyOf(item), places),
  );
  const mostLots = places <= LIMITS.fewWeights ? LIMITS.rankedLotsWithFewWeights : LIMITS.rankedLots;
  const table = lotteryTable(
    { items, units, supplyOf },
    `a ranked valuation with ${firstUnitsOnly ? `${places} weights and more than ${mostLots} lots` : "lists of values"}`,
    fillEach(plain.value),
    2 * slotCount,
  );

  const expected = (sure: Bundle, pending: Bundle, q: number): number => {
    if (!firstUnitsOnly && !unitsAlike) return table().expected(sure, pending, q);
    const chances = firstUnitsOnly
      ? [...chancesOfAny(sure, pending, q)]
      : [...sure.map((item) => [item, 1]), ...pending.map((item) => [item, q])];
    const present = chances.filter(([item]) => values.has(item)).sort(([a], [b]) => worthOf(b) - worthOf(a) || a - b);
    const thin = expectedWeights(
      weights,
      present.map(([, chance]) => chance),
    );
    return present.reduce((total, [item], rank) => total + worthOf(item) * thin[rank], 0);
  };

  /** Where all the units of a lot count alike, each claim is a slot. */
  const overClaims = (q: number): Thinned => {
    if (items.every((item) => supplyOf(item) === 1))
      return overSlots(
        values,
        lazy(() => evenWeights(slotCount, q)),
        supplyOf,
      );
    const most = usefulClaims(places, q);
    const claims = usefulValues(values, ([worth], item) => new Array(Math.min(supplyOf(item), most)).fill(worth));
    const supply = sum(items.map(supplyOf));
    return {
      ...overSlots(
        claims,
        lazy(() => [...evenWeights(Math.min(most, supply), q), 0]),
        supplyOf,
      ),
      setupSteps: 10 * supply * Math.min(supply, places),
    };
  };

  const thinned = (q: number): Thinned => {
    if (q === 1) return plain;
    if (unitsAlike) return overClaims(q);
    if (!firstUnitsOnly || items.length > mostLots) return table().thinned(q);
    const lots = items.map((item) => ({ item, worth: worthOf(item), supply: supplyOf(item) }));
    return { value: (bundle) => expected([], bundle, q), demand: rankedClaims(lots, weights.slice(0, places), q) };
  };

  return {
    ...submodular(items, units, plain),
    expected,
    thinned,
    traitOf: worthOf,
    substitutes: true,
    block: (goodOf) => rankedBlock(values, weights, goodOf),
  };
}

/** What a lot's first, second, … claim adds if it is kept, on average over the fate of the claims before it. */
function claimValues(list: readonly number[], supply: number, q: number): readonly number[] {
  if (supply === 1) return list;
  const means: number[] = [];
  const claims = Math.min(supply, usefulClaims(list.length, q));
  thinLine(Float64Array.from([...list, 0]), claims - 1, q, (_, mean) => means.push(mean));
  return means;
}

export function additive(allValues: UnitValues, supplyOf: Supply): Valuation {
  const values = usefulValues(allValues);
  const items = [...values.keys()];
  const units = (item: number): number => values.get(item)?.length ?? 0;

  const summing = (lists: UnitValues, q: number): Thinned => {
    const inOrder = items.map((item) => lists.get(item) ?? []);
    return {
      value: (bundle) => q * totalOf(lists, bundle),
      roles: ownRoles(lists, slotsOf(lists), q),
      demand(prices, tiers) {
        const bundle: number[] = [];
        for (let at = 0; at < items.length; at++) {
          const item = items[at];
          const list = inOrder[at];
          for (let held = 0; held < list.length && q * list[held] > nextPrice(item, held, prices, tiers); held++)
            bundle.push(item);
        }
        return bundle;
      },
    };
  };
  const plain = summing(values, 1);

  const thinned = (q: number): Thinned => {
    if (q === 1) return plain;
    const thin = lazy(() =>
      summing(
        usefulValues(values, (list, item) => claimValues(list, supplyOf(item), q)),
        q,
      ),
    );
    return {
      value: (bundle) => thin().value(bundle),
      demand: (prices) => thin().demand(prices),
      get roles() {
        return thin().roles;
      },
      setupSteps: sum(items.map((item) => units(item) * supplyOf(item))),
    };
  };

  const expected = (sure: Bundle, pending: Bundle, q: number): number => {
    const held = new Map(countsOf(sure));
    let total = plain.value(sure);
    for (const [item, claims] of countsOf(pending)) {
      const further = values.get(item)?.slice(held.get(item) ?? 0) ?? [];
      let worth = 0;
      keptChances(claims, q).forEach((chance, kept) => {
        total += chance * worth;
        worth += further[kept] ?? 0;
      });
    }
    return total;
  };

  return {
    ...submodular(items, units, plain),
    expected,
    thinned,
    traitOf: (item) => values.get(item)?.[0],
    substitutes: true,
    block: (goodOf) => additiveBlock(values, goodOf),
  };
}

export const additiveType: ValuationType<"additive"> = {
  // Over units it is additive only if all the units of a lot are worth the same.
  classOf: ({ values }, { quantityOf }) =>
    Object.entries(values).every(([name, value]) => {
      const list = [value].flat();
      return !list[0] || (isFlat(list) && list.length === quantityOf(name));
    })
      ? "additive"
      : "submodular",
  build: ({ values }, reader, path) => additive(reader.values(values, [...path, "values"]), reader.supplyOf),
};

export const unitDemandType: ValuationType<"unit-demand"> = {
  classOf: () => "submodular",
  build: ({ values }, reader, path) => ranked(reader.values(values, [...path, "values"]), [1], reader.supplyOf),
};

export const rankedType: ValuationType<"ranked"> = {
  classOf: () => "submodular",
  build: ({ values, weights }, reader, path) =>
    ranked(reader.values(values, [...path, "values"]), weights, reader.supplyOf),
};
