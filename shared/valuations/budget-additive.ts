import { LIMITS } from "../basics/limits.js";
import { type Bundle, range, sum } from "../bundles/bundles.js";
import { additiveBlock } from "../model/block.js";
import { demandByCounts } from "./budget-counts.js";
import { submodular } from "./enumerate.js";
import { chancesOfAny } from "./kept.js";
import { additive, slotPrices, slotsOf, totalOf, type UnitValues, usefulValues } from "./ranked.js";
import type { ValuationType } from "./reader.js";
import { type Holding, submodularDemand } from "./submodular.js";
import { fillSums, lotteryTable } from "./table.js";
import { type Supply, type Thinned, tooLarge, type Valuation } from "./valuation.js";

/** Up to this many items a table is quicker than the search. */
const QUICK_TABLE_ITEMS = 18;
/** A search that takes one slot at a time goes too deep on a longer list. */
const LONGEST_SHORT_LIST = 12;

/** The distribution of what is left of the budget: amounts above 0, largest first. */
interface Room {
  amounts: number[];
  probabilities: number[];
}

/** Amounts within `grain` are one: they differ only by the order in which they were subtracted. */
function spend({ amounts, probabilities }: Room, value: number, chance: number, grain: number): Room {
  const next: Room = { amounts: [], probabilities: [] };
  let kept = chance < 1 ? 0 : amounts.length;
  let spent = 0;
  let last = -1;
  for (;;) {
    const ifKept = kept < amounts.length ? amounts[kept] : 0;
    const ifSpent = spent < amounts.length ? amounts[spent] - value : 0;
    const amount = Math.max(ifKept, ifSpent);
    if (amount <= grain) return next;
    const probability = ifKept >= ifSpent ? probabilities[kept++] * (1 - chance) : probabilities[spent++] * chance;
    if (last >= 0 && next.amounts[last] - amount <= grain) next.probabilities[last] += probability;
    else {
      next.amounts[++last] = amount;
      next.probabilities[last] = probability;
    }
  }
}

/** E[min(value, room)]. */
function fitting({ amounts, probabilities }: Room, value: number): number {
  let total = 0;
  for (let at = 0; at < amounts.length; at++) total += probabilities[at] * Math.min(amounts[at], value);
  return total;
}

/** No unit is worth more than the budget, and none counts once earlier units of its lot have used the budget up. */
function withinBudget(list: readonly number[], budget: number): number[] {
  const useful: number[] = [];
  for (let total = 0; useful.length < list.length && total < budget; total += useful[useful.length - 1]) {
    useful.push(Math.min(budget, list[useful.length]));
  }
  return useful;
}

function budgetAdditive(allValues: UnitValues, budget: number, supplyOf: Supply): Valuation {
  const values = usefulValues(allValues, (list) => withinBudget(list, budget));
  const slots = slotsOf(values);
  if (sum(slots.map(({ worth }) => worth)) <= budget) return additive(values, supplyOf);

  const items = [...values.keys()];
  const units = (item: number): number => values.get(item)?.length ?? 0;
  const singleUnits = items.every((item) => supplyOf(item) === 1);
  const grain = budget * 1e-14;
  const whole: Room = { amounts: [budget], probabilities: [1] };
  const value = (bundle: Bundle): number => Math.min(budget, totalOf(values, bundle));

  /** For lots of which only the first unit counts. */
  const searchedExpected = (sure: Bundle, pending: Bundle, q: number): number => {
    let [room, total] = [whole, 0];
    for (const [item, chance] of chancesOfAny(sure, pending, q)) {
      const worth = values.get(item)?.[0];
      if (chance === 0 || worth === undefined) continue;
      total += chance * fitting(room, worth);
      room = spend(room, worth, chance, grain);
    }
    return total;
  };

  /** Searches over slots, which is right at q = 1 and for lots of one unit. */
  const searched = (q: number): Thinned => {
    const holding = (room: Room, held: number): Holding => {
      const gain = (slot: number): number => q * fitting(room, slots[slot].worth);
      return {
        value: held,
        effort: 10 * room.amounts.length,
        gain,
        with: (slot) => holding(spend(room, slots[slot].worth, q, grain), held + gain(slot)),
      };
    };
    const outdoes = (a: number, b: number): boolean => slots[a].worth >= slots[b].worth;
    const search = { items: range(slots.length), empty: holding(whole, 0), ceiling: budget, outdoes };
    return {
      value: q === 1 ? value : (bundle) => searchedExpected([], bundle, q),
      demand: (prices, tiers) =>
        submodularDemand(search, slotPrices(slots, prices, tiers)).map((slot) => slots[slot].item),
    };
  };

  const plain: Thinned = items.some((item) => units(item) > LONGEST_SHORT_LIST)
    ? { value, demand: (prices, tiers) => demandByCounts(slots, slotPrices(slots, prices, tiers), budget) }
    : searched(1);

  const table = lotteryTable({ items, units, supplyOf }, "a budget-additive valuation", (sums, grid) => {
    fillSums(sums, grid, values);
    for (let cell = 0; cell < sums.length; cell++) sums[cell] = Math.min(budget, sums[cell]);
  });

  const hasFewTotals = (): boolean => {
    let room = whole;
    return slots.every(({ worth }) => {
      room = spend(room, worth, 0.5, grain);
      return room.amounts.length <= LIMITS.budgetTotals;
    });
  };

  const thinned = (q: number): Thinned => {
    if (q === 1) return plain;
    if (!singleUnits || items.length <= QUICK_TABLE_ITEMS) return table().thinned(q);
    if (items.length <= LIMITS.budgetItems && hasFewTotals()) return searched(q);
    if (items.length <= LIMITS.tableItems) return table().thinned(q);
    const cause =
      items.length > LIMITS.budgetItems
        ? `it has ${items.length} items`
        : "its values are too finely spread: round them";
    throw tooLarge(
      `in a lottery, a budget-additive valuation can have at most ${LIMITS.tableItems} items, or ${LIMITS.budgetItems} if their ` +
        `values add up to at most ${LIMITS.budgetTotals.toLocaleString("en")} different totals below the budget; ${cause}`,
    );
  };

  return {
    ...submodular(items, units, plain),
    expected: (sure, pending, q) =>
      (slots.length === items.length ? searchedExpected : table().expected)(sure, pending, q),
    thinned,
    block: (goodOf) => additiveBlock(values, goodOf).capAt(budget),
    traitOf: (item) => values.get(item)?.[0],
  };
}

export const budgetAdditiveType: ValuationType<"budget-additive"> = {
  classOf: () => "submodular",
  build: ({ values, budget }, reader, path) =>
    budgetAdditive(reader.values(values, [...path, "values"]), budget, reader.supplyOf),
};
