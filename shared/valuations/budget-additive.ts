import { sum } from "../bundles.js";
import { LIMITS } from "../limits.js";
import { enumerateSubmodular } from "./enumerate.js";
import { additive, type ItemValues, valuedItems } from "./ranked.js";
import { type Holding, submodularDemand } from "./submodular.js";
import { fillSums, tabled } from "./table.js";
import { type Chances, evenChances, lazy, type Thinned, tooLarge, type Valuation } from "./valuation.js";

/** Up to this many items a table is quicker than the search. */
const QUICK_TABLE_ITEMS = 18;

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

export function budgetAdditive(values: ItemValues, budget: number): Valuation {
  const items = budget > 0 ? valuedItems(values) : [];
  const worthOf = (item: number): number => Math.min(budget, values.get(item) ?? 0);
  if (sum(items.map(worthOf)) <= budget) return additive(new Map(items.map((item) => [item, worthOf(item)])));

  const grain = budget * 1e-14;
  const whole: Room = { amounts: [budget], probabilities: [1] };
  const value = (bundle: readonly number[]): number => Math.min(budget, sum(bundle.map(worthOf)));

  const searchedExpected = (chances: Chances): number => {
    let [room, total] = [whole, 0];
    for (const [item, chance] of chances) {
      if (chance === 0 || worthOf(item) === 0) continue;
      total += chance * fitting(room, worthOf(item));
      room = spend(room, worthOf(item), chance, grain);
    }
    return total;
  };

  const searched = (q: number): Thinned => {
    const holding = (room: Room, held: number): Holding => {
      const gain = (item: number): number => q * fitting(room, worthOf(item));
      return {
        value: held,
        effort: 10 * room.amounts.length,
        gain,
        with: (item) => holding(spend(room, worthOf(item), q, grain), held + gain(item)),
      };
    };
    const outdoes = (a: number, b: number): boolean => worthOf(a) >= worthOf(b);
    const search = { items, empty: holding(whole, 0), ceiling: budget, outdoes };
    return {
      value: q === 1 ? value : (bundle) => searchedExpected(evenChances(bundle, q)),
      demand: (prices) => submodularDemand(search, prices),
    };
  };

  const table = lazy(() =>
    tabled(items, "a budget-additive valuation", (sums) => {
      fillSums(sums, items.map(worthOf));
      for (let mask = 0; mask < sums.length; mask++) sums[mask] = Math.min(budget, sums[mask]);
    }),
  );

  const hasFewTotals = (): boolean => {
    let room = whole;
    return items.every((item) => {
      room = spend(room, worthOf(item), 0.5, grain);
      return room.amounts.length <= LIMITS.budgetTotals;
    });
  };

  const thinned = (q: number): Thinned => {
    if (q === 1) return searched(1);
    if (items.length <= QUICK_TABLE_ITEMS) return table().thinned(q);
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

  return { items, value, expected: searchedExpected, thinned, enumerate: enumerateSubmodular(items, searched(1)) };
}
