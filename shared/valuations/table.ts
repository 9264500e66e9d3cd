import { type Bundle, fromMask, range } from "../bundles.js";
import { LIMITS } from "../limits.js";
import { type Chances, lazy, type Prices, type Thinned, tooLarge, type Valuation } from "./valuation.js";

/** Calls `visit` with each mask that lacks `bit`, and the same mask with it. */
export function forEachPair(size: number, bit: number, visit: (without: number, withIt: number) => void): void {
  const step = 1 << bit;
  for (let block = 0; block < size; block += 2 * step) {
    for (let mask = block; mask < block + step; mask++) visit(mask, mask + step);
  }
}

export function maskMaker(items: Bundle): (bundle: Iterable<number>) => number {
  const bits = new Map(items.map((item, bit) => [item, 1 << bit]));
  return (bundle) => {
    let mask = 0;
    for (const item of bundle) mask |= bits.get(item) ?? 0;
    return mask;
  };
}

interface Table {
  values: Float64Array;
  /** The most that each item adds to any bundle. */
  mostGain: number[];
}

/** Turns w into w*, in place, with one pass per item. */
function thin(values: Float64Array, bits: number, q: number): Table {
  for (let step = 1; q < 1 && step < values.length; step *= 2) {
    for (let block = 0; block < values.length; block += 2 * step) {
      for (let mask = block; mask < block + step; mask++) {
        values[mask + step] = q * values[mask + step] + (1 - q) * values[mask];
      }
    }
  }
  const mostGain = range(bits).map((bit) => {
    const step = 1 << bit;
    let most = 0;
    for (let block = 0; block < values.length; block += 2 * step) {
      for (let mask = block; mask < block + step; mask++) most = Math.max(most, values[mask + step] - values[mask]);
    }
    return most;
  });
  return { values, mostGain };
}

/**
 * Visits the bundles of the items in `bits`, skipping those whose utility must lie below the threshold.
 * `visit` returns the threshold from then on.
 */
function search(
  { values, mostGain }: Table,
  bits: readonly number[],
  costs: readonly number[],
  visit: (mask: number, utility: number) => number,
): void {
  const restGain = new Float64Array(bits.length + 1);
  const restMask = new Int32Array(bits.length + 1);
  for (let at = bits.length - 1; at >= 0; at--) {
    restGain[at] = restGain[at + 1] + Math.max(0, mostGain[bits[at]] - costs[bits[at]]);
    restMask[at] = restMask[at + 1] | (1 << bits[at]);
  }
  let threshold = -Infinity;
  const extend = (mask: number, cost: number, from: number): void => {
    if (values[mask] - cost >= threshold) threshold = visit(mask, values[mask] - cost);
    for (let at = from; at < bits.length; at++) {
      if (Math.min(values[mask] + restGain[at], values[mask | restMask[at]]) - cost < threshold) return;
      extend(mask | (1 << bits[at]), cost + costs[bits[at]], at + 1);
    }
  };
  extend(0, 0, 0);
}

function tableDemand(table: Table, items: Bundle, prices: Prices): number[] {
  const { values, mostGain } = table;
  const costs = items.map((item) => prices[item]);
  const net = (bit: number): number => mostGain[bit] - costs[bit];
  const bits = range(items.length).filter((bit) => net(bit) > 0);
  let [best, bestUtility] = [0, 0];
  search(
    table,
    bits.toSorted((a, b) => net(b) - net(a)),
    costs,
    (mask, utility) => {
      if (utility > bestUtility) [best, bestUtility] = [mask, utility];
      return bestUtility * (1 + Number.EPSILON) + Number.MIN_VALUE;
    },
  );
  for (const bit of bits) if (values[best & ~(1 << bit)] >= values[best]) best &= ~(1 << bit);
  return fromMask(best, items);
}

function expectation(values: Float64Array, items: Bundle, chances: Chances): number {
  const sure = maskMaker(items)(items.filter((item) => chances.get(item) === 1));
  const open = items.flatMap((item, bit) => {
    const chance = chances.get(item) ?? 0;
    return chance > 0 && chance < 1 ? [{ bit, chance }] : [];
  });
  const over = (mask: number, at: number): number => {
    if (at === open.length) return values[mask];
    const { bit, chance } = open[at];
    return chance * over(mask | (1 << bit), at + 1) + (1 - chance) * over(mask, at + 1);
  };
  return over(sure, 0);
}

/**
 * Any valuation on few items. `fill` writes the value of every bundle, by its mask over `items`, in so many `passes`.
 * `subject` begins the refusal when there are too many.
 */
export function tabled(items: Bundle, subject: string, fill: (values: Float64Array) => void, passes = 1): Valuation {
  if (items.length > LIMITS.tableItems) {
    throw tooLarge(
      `${subject} can be answered exactly on at most ${LIMITS.tableItems} items, and this one has ${items.length}`,
    );
  }
  const maskOf = maskMaker(items);
  const plainValues = lazy(() => {
    const values = new Float64Array(2 ** items.length);
    fill(values);
    return values;
  });
  const plainTable = lazy(() => thin(plainValues(), items.length, 1));

  const thinned = (q: number): Thinned => {
    const table = q === 1 ? plainTable : lazy(() => thin(plainValues().slice(), items.length, q));
    return {
      value: (bundle) => table().values[maskOf(bundle)],
      demand: (prices) => tableDemand(table(), items, prices),
      setupSteps: 2 ** items.length * (2 * items.length + passes),
    };
  };

  return {
    items,
    value: (bundle) => plainValues()[maskOf(bundle)],
    expected: (chances) => expectation(plainValues(), items, chances),
    thinned,
    enumerate(prices, floor, collect) {
      const values = plainValues();
      const costs = items.map((item) => prices[item]);
      const bits = range(items.length).filter((bit) => costs[bit] < Infinity);
      let wanted = true;
      search(plainTable(), bits, costs, (mask, utility) => {
        const lean = (bit: number): boolean => !((mask >> bit) & 1) || values[mask ^ (1 << bit)] < values[mask];
        if (utility >= floor && bits.every(lean)) wanted = collect(fromMask(mask, items));
        return wanted ? floor : Infinity;
      });
      return wanted;
    },
  };
}

/** Writes the sum of `worth` over every mask. */
export function fillSums(sums: Float64Array, worth: readonly number[]): void {
  worth.forEach((value, bit) => {
    const step = 1 << bit;
    for (let mask = 0; mask < step; mask++) sums[mask + step] = sums[mask] + value;
  });
}
