import { lazy } from "../basics/lazy.js";
import { LIMITS } from "../basics/limits.js";
import { type Bundle, countsOf, range, repeated, sum } from "../bundles/bundles.js";
import { nextPrice, type Tier } from "../bundles/tiers.js";
import { Grid } from "./grid.js";
import { keptChances, thinLine, usefulClaims } from "./kept.js";
import { type Prices, type Supply, type Thinned, tooLarge, type Valuation } from "./valuation.js";

/** Calls `visit`, in rising order, with each cell below the `top` of an axis, and the cell with one unit more. */
export function forEachPair(
  size: number,
  stride: number,
  top: number,
  visit: (without: number, withIt: number) => void,
): void {
  for (let block = 0; block < size; block += (top + 1) * stride) {
    for (let cell = block; cell < block + top * stride; cell++) visit(cell, cell + stride);
  }
}

interface Table {
  grid: Grid;
  values: Float64Array;
  /** By axis: the most that its first, second, … unit adds to any bundle. */
  mostGain: Float64Array[];
}

function tableOf(grid: Grid, values: Float64Array): Table {
  const mostGain = grid.tops.map((top, axis) => {
    const stride = grid.strides[axis];
    return new Float64Array(top).map((_, held) => {
      let most = 0;
      for (let block = held * stride; block < values.length; block += (top + 1) * stride) {
        for (let cell = block; cell < block + stride; cell++)
          most = Math.max(most, values[cell + stride] - values[cell]);
      }
      return most;
    });
  });
  return { grid, values, mostGain };
}

/** Turns w over counts into w* over claims, with one pass per lot. */
function thin(plain: Float64Array, counts: Grid, claims: Grid, q: number): Float64Array {
  let values = plain.slice();
  counts.tops.forEach((top, axis) => {
    const [from, stride, most] = [values, claims.strides[axis], claims.tops[axis]];
    if (most === 1) {
      for (let block = 0; block < from.length; block += 2 * stride) {
        for (let cell = block; cell < block + stride; cell++)
          from[cell + stride] = q * from[cell + stride] + (1 - q) * from[cell];
      }
      return;
    }
    const blocks = from.length / (stride * (top + 1));
    const to = new Float64Array(blocks * stride * (most + 1));
    const line = new Float64Array(top + 1);
    let start = 0;
    const write = (made: number, mean: number): void => {
      to[start + made * stride] = mean;
    };
    for (let block = 0; block < blocks; block++) {
      for (let offset = 0; offset < stride; offset++) {
        for (let count = 0; count <= top; count++) line[count] = from[(block * (top + 1) + count) * stride + offset];
        start = block * (most + 1) * stride + offset;
        thinLine(line, most, q, write);
      }
    }
    values = to;
  });
  return values;
}

/** One lot in a search. */
interface Option {
  axis: number;
  stride: number;
  /** Of each unit that may be taken. */
  prices: number[];
  /** The most that those units can add to utility. */
  net: number;
}

/** Each lot's units, up to the last that `isWanted`. */
function optionsOf(
  { grid, mostGain }: Table,
  isWanted: (gain: number, price: number) => boolean,
  lotPrices: Prices,
  tiers?: readonly Tier[],
): Option[] {
  const options: Option[] = [];
  grid.items.forEach((item, axis) => {
    const gains = mostGain[axis];
    let top = gains.length;
    while (top > 0 && !isWanted(gains[top - 1], nextPrice(item, top - 1, lotPrices, tiers))) top--;
    if (top === 0) return;
    const prices: number[] = [];
    let net = 0;
    for (let held = 0, running = 0; held < top; held++) {
      prices.push(nextPrice(item, held, lotPrices, tiers));
      running += gains[held] - prices[held];
      net = Math.max(net, running);
    }
    options.push({ axis, stride: grid.strides[axis], prices, net });
  });
  return options;
}

/**
 * Visits the bundles that `options` allow, skipping those whose utility must lie below the threshold.
 * `visit` returns the threshold from then on.
 */
function search(
  values: Float64Array,
  options: readonly Option[],
  visit: (cell: number, utility: number) => number,
): void {
  const restGain = new Float64Array(options.length + 1);
  const restCell = new Int32Array(options.length + 1);
  for (let at = options.length - 1; at >= 0; at--) {
    restGain[at] = restGain[at + 1] + options[at].net;
    restCell[at] = restCell[at + 1] + options[at].stride * options[at].prices.length;
  }
  let threshold = -Infinity;
  const extend = (cell: number, cost: number, from: number): void => {
    if (values[cell] - cost >= threshold) threshold = visit(cell, values[cell] - cost);
    for (let at = from; at < options.length; at++) {
      const withAll = values[cell + restCell[at]];
      if (Math.min(values[cell] + restGain[at], withAll) - cost < threshold) return;
      const { stride, prices } = options[at];
      for (let held = 0, paid = cost; held < prices.length && withAll - paid >= threshold; held++) {
        paid += prices[held];
        extend(cell + (held + 1) * stride, paid, at + 1);
      }
    }
  };
  extend(0, 0, 0);
}

function tableDemand(table: Table, prices: Prices, tiers?: readonly Tier[]): number[] {
  const { grid, values } = table;
  const options = optionsOf(table, (gain, price) => gain > price, prices, tiers);
  let [best, bestUtility] = [0, 0];
  search(
    values,
    options.toSorted((a, b) => b.net - a.net),
    (cell, utility) => {
      if (utility > bestUtility) [best, bestUtility] = [cell, utility];
      return bestUtility * (1 + Number.EPSILON) + Number.MIN_VALUE;
    },
  );
  for (const { axis, stride } of options) {
    while (grid.countAt(best, axis) > 0 && values[best - stride] >= values[best]) best -= stride;
  }
  return grid.bundleAt(best);
}

function expectation(values: Float64Array, grid: Grid, sure: Bundle, pending: Bundle, q: number): number {
  const start = grid.indexOf(sure);
  const open = countsOf(pending).flatMap(([item, claims]) => {
    const axis = grid.axisOf(item);
    if (axis === undefined) return [];
    const room = grid.tops[axis] - grid.countAt(start, axis);
    const chances = keptChances(claims, q);
    if (claims > room) chances.push(sum(chances.splice(room)));
    return [{ stride: grid.strides[axis], chances }];
  });
  const over = (cell: number, at: number): number => {
    if (at === open.length) return values[cell];
    const { stride, chances } = open[at];
    let total = 0;
    for (let kept = 0; kept < chances.length; kept++) {
      if (chances[kept] > 0) total += chances[kept] * over(cell + kept * stride, at + 1);
    }
    return total;
  };
  return over(start, 0);
}

/** The lots of a table, how many units of each can add anything, and how many there are. */
export interface TableLots {
  items: Bundle;
  units(item: number): number;
  supplyOf: Supply;
}

/** Writes the value of every cell of `grid`. */
export type Fill = (values: Float64Array, grid: Grid) => void;

function checkedGrid({ items, supplyOf }: TableLots, topOf: (item: number) => number, subject: string): Grid {
  const grid = new Grid(items, items.map(topOf));
  const most = 2 ** LIMITS.tableItems;
  if (grid.size <= most) return grid;
  const limit = items.every((item) => supplyOf(item) === 1)
    ? `${LIMITS.tableItems} items, and this one has ${items.length}`
    : `${most.toLocaleString("en")} combinations of counts (its lots' quantities, each plus one, multiplied together), and this one's ${items.length} lots have more`;
  throw tooLarge(`${subject} can be answered exactly on at most ${limit}`);
}

/** Any valuation on few units. `fill` takes so many `passes`. `subject` begins the refusal when there are too many. */
export function tabled(lots: TableLots, subject: string, fill: Fill, passes = 1): Valuation {
  const { items, units, supplyOf } = lots;
  const grid = checkedGrid(lots, units, subject);
  const plainValues = lazy(() => {
    const values = new Float64Array(grid.size);
    fill(values, grid);
    return values;
  });
  const plainTable = lazy(() => tableOf(grid, plainValues()));

  const answering = (table: () => Table, steps: number): Thinned => ({
    value: (bundle) => table().values[table().grid.indexOf(bundle)],
    demand: (prices, tiers) => tableDemand(table(), prices, tiers),
    setupSteps: grid.size * passes + steps,
  });

  const thinned = (q: number): Thinned => {
    if (q === 1) return answering(plainTable, 2 * items.length * grid.size);
    const everyClaim = checkedGrid(lots, supplyOf, subject);
    const table = lazy(() => {
      const claims = new Grid(
        items,
        items.map((item) => Math.min(supplyOf(item), usefulClaims(units(item), q))),
      );
      return tableOf(claims, thin(plainValues(), grid, claims, q));
    });
    return answering(table, everyClaim.size * (sum(grid.tops) + items.length));
  };

  return {
    items,
    units(item) {
      const axis = grid.axisOf(item);
      if (axis === undefined) return 0;
      return grid.tops[axis] === 1 ? 1 : Math.max(1, 1 + plainTable().mostGain[axis].findLastIndex((gain) => gain > 0));
    },
    value: (bundle) => plainValues()[grid.indexOf(bundle)],
    expected: (sure, pending, q) => expectation(plainValues(), grid, sure, pending, q),
    thinned,
    enumerate(prices, floor, collect) {
      const values = plainValues();
      const options = optionsOf(plainTable(), (gain, price) => gain > 0 && price < Infinity, prices);
      let wanted = true;
      search(values, options, (cell, utility) => {
        const lean = ({ axis, stride }: Option): boolean =>
          grid.countAt(cell, axis) === 0 || values[cell - stride] < values[cell];
        if (utility >= floor && options.every(lean)) wanted = collect(grid.bundleAt(cell));
        return wanted ? floor : Infinity;
      });
      return wanted;
    },
  };
}

/** For a type that needs a table only in a lottery, so that the table's limits bind only there. */
export function lotteryTable(lots: TableLots, subject: string, fill: Fill, passes = 1): () => Valuation {
  return lazy(() => tabled(lots, `in a lottery, ${subject}`, fill, passes));
}

export function fillEach(value: (bundle: Bundle) => number): Fill {
  return (values, grid) =>
    grid.forEach((cell, counts) => {
      values[cell] = value(repeated(grid.items, (_, axis) => counts[axis]));
    });
}

/** Writes the sum of its units' values into every cell. */
export function fillSums(sums: Float64Array, grid: Grid, lists: ReadonlyMap<number, readonly number[]>): void {
  grid.items.forEach((item, axis) => {
    const stride = grid.strides[axis];
    for (const held of range(grid.tops[axis])) {
      const value = lists.get(item)?.[held] ?? 0;
      for (let cell = held * stride; cell < (held + 1) * stride; cell++) sums[cell + stride] = sums[cell] + value;
    }
  });
}

/** Raises every cell to the best that lies within it. */
export function carryUp(values: Float64Array, { strides, tops }: Grid): void {
  tops.forEach((top, axis) => {
    forEachPair(values.length, strides[axis], top, (without, withIt) => {
      if (values[without] > values[withIt]) values[withIt] = values[without];
    });
  });
}
