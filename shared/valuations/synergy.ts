import { lazy } from "../basics/lazy.js";
import type { Path } from "../basics/validation.js";
import { ascending, type Bundle, fromMask } from "../bundles/bundles.js";
import type { ValuationReader } from "./reader.js";
import { tabled } from "./table.js";
import type { Prices, Thinned, Valuation } from "./valuation.js";

/** The lots that a bidder wants, in order, with what each is worth before any synergy. */
export function readBaseValues(
  baseValues: Readonly<Record<string, number>>,
  reader: ValuationReader,
  path: Path,
): { items: number[]; bases: number[] } {
  const lists = reader.values(baseValues, [...path, "baseValues"]);
  const items = ascending(lists.keys());
  return { items, bases: items.map((item) => lists.get(item)?.[0] ?? 0) };
}

/** The cost of each subset of `items`, by mask. */
function costsOf(items: Bundle, prices: Prices): Float64Array {
  const costs = new Float64Array(1 << items.length);
  items.forEach((item, bit) => {
    for (let mask = 0; mask < 1 << bit; mask++) costs[mask | (1 << bit)] = costs[mask] + prices[item];
  });
  return costs;
}

/**
 * The best mask, and of equals the first, which holds no useless lot. Strong complements defeat a table's own search,
 * whose bound takes each lot at the most that it ever adds. So this goes through the table block by block.
 */
function bestMask(values: Float64Array, items: Bundle, prices: Prices): number {
  const half = items.length >> 1;
  const [low, high] = [costsOf(items.slice(0, half), prices), costsOf(items.slice(half), prices)];
  let [best, bestUtility] = [0, 0];
  for (let block = 0; block < high.length; block++) {
    const start = block << half;
    const blockCost = high[block];
    if (values[start + low.length - 1] - blockCost <= bestUtility) continue;
    for (let at = 0; at < low.length; at++) {
      const utility = values[start + at] - blockCost - low[at];
      if (utility > bestUtility) {
        best = start + at;
        bestUtility = utility;
      }
    }
  }
  return best;
}

function thinMasks(plain: Float64Array, q: number): Float64Array {
  const values = plain.slice();
  for (let bit = 1; bit < values.length; bit *= 2) {
    for (let mask = bit; mask < values.length; mask = (mask + 1) | bit)
      values[mask] = q * values[mask] + (1 - q) * values[mask - bit];
  }
  return values;
}

/** A valuation with complements, in which a second unit adds nothing. `fill` writes each mask of `items` in rising order. */
export function synergyValuation(
  items: Bundle,
  { supplyOf }: ValuationReader,
  subject: string,
  fill: (values: Float64Array) => void,
): Valuation {
  let plainValues: Float64Array = new Float64Array();
  const keep = (values: Float64Array): void => {
    plainValues = values;
    fill(values);
  };
  const table = tabled({ items, units: () => 1, supplyOf }, subject, keep, items.length);

  const thinned = (q: number): Thinned => {
    const general = table.thinned(q);
    // In a lottery a further claim on a lot does add something, and masks cannot count it.
    if (q < 1 && items.some((item) => supplyOf(item) > 1)) return general;
    const values = lazy(() => {
      // The first value fills the table.
      table.value([]);
      return q === 1 ? plainValues : thinMasks(plainValues, q);
    });
    const bits = new Map(items.map((item, bit) => [item, 1 << bit]));
    return {
      value: (bundle) => values()[bundle.reduce((mask, item) => mask | (bits.get(item) ?? 0), 0)],
      // Tiers begin after the first unit, so they change nothing.
      demand: (prices) => fromMask(bestMask(values(), items, prices), items),
      setupSteps: general.setupSteps,
    };
  };
  const suspects = (): Bundle[] => [items, ...items.flatMap((a, at) => items.slice(at + 1).map((b) => [a, b]))];
  return { ...table, thinned, suspects };
}
