import { ascending, groupBy, repeated } from "../bundles/bundles.js";
import type { Slot } from "./ranked.js";
import { stepCounter } from "./valuation.js";

/** 0, the first number, the first two together, and so on. */
function runningTotals(numbers: readonly number[]): number[] {
  const totals = [0];
  for (const number of numbers) totals.push(totals[totals.length - 1] + number);
  return totals;
}

/**
 * Exact budget-additive demand at q = 1 for long lists, by branch and bound on each lot's count. The bound is a
 * fractional knapsack. It is concave in the count, so the counts worth trying lie around the knapsack's own.
 */
export function demandByCounts(allSlots: readonly Slot[], slotPrices: readonly number[], budget: number): number[] {
  const slots = allSlots
    .map(({ item, worth }, at) => ({ item, worth, price: slotPrices[at], depth: 0 }))
    .filter(({ worth, price }) => worth > price);
  const lots = [...groupBy(slots, ({ item }) => item).values()].sort((a, b) => a.length - b.length);
  for (const [depth, lot] of lots.entries()) for (const slot of lot) slot.depth = depth;
  const worths = lots.map((lot) => runningTotals(lot.map(({ worth }) => worth)));
  const costs = lots.map((lot) => runningTotals(lot.map(({ price }) => price)));
  slots.sort((a, b) => a.price / a.worth - b.price / b.worth);

  const spend = stepCounter();
  const counts: number[] = [];
  let best: number[] = [];
  let bestUtility = 0;

  /** Returns false if the bound rules the branch out. */
  const branch = (room: number, utility: number): boolean => {
    const depth = counts.length;
    let [bound, left, whole] = [utility, room, 0];
    spend(100 + 2 * slots.length);
    for (let at = 0; at < slots.length && left > 0; at++) {
      const slot = slots[at];
      if (slot.depth < depth) continue;
      bound += Math.min(1, left / slot.worth) * (slot.worth - slot.price);
      left -= slot.worth;
      if (slot.depth === depth && left >= 0) whole++;
    }
    if (bound <= bestUtility + 1e-14 * budget) return false;
    if (utility > bestUtility) [best, bestUtility] = [[...counts], utility];
    if (depth === lots.length || room <= 0) return true;

    const taking = (count: number): boolean => {
      const worth = Math.min(room, worths[depth][count]);
      counts.push(count);
      const open = branch(room - worth, utility + worth - costs[depth][count]);
      counts.pop();
      return open;
    };
    for (let count = whole; count >= 0 && taking(count); ) count--;
    for (let count = whole + 1; count <= lots[depth].length && taking(count); ) count++;
    return true;
  };
  branch(budget, 0);
  return ascending(
    repeated(
      lots.map(([{ item }]) => item),
      (_, depth) => best[depth] ?? 0,
    ),
  );
}
