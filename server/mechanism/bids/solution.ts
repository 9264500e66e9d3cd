import { memoized } from "../../../shared/basics/lazy.js";
import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { sum } from "../../../shared/bundles/bundles.js";
import { type Counts, totalCounts } from "../../../shared/bundles/counts.js";
import { exactProduct, exactSum } from "../../../shared/money/decimal.js";
import type { Allocation, Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "./bid-book.js";
import { BUYER, type Column, type Packing, unitsIn } from "./column.js";

export interface Weighted {
  column: Column;
  probability: number;
}

export function weightOf(solution: readonly Weighted[]): number {
  return sum(solution.map(({ column, probability }) => column.weight * probability));
}

/**
 * How much more `a` is worth than `b`, or 0 if that is within the fraction `noise` of the bids in which they differ.
 * What they share cancels first, so a huge bid in both blurs nothing.
 */
export function excessOf(a: readonly Weighted[], b: readonly Weighted[], noise: number = AMOUNTS.sum): number {
  const change = new Map<Column, number>();
  for (const { column, probability } of a) change.set(column, (change.get(column) ?? 0) + probability);
  for (const { column, probability } of b) change.set(column, (change.get(column) ?? 0) - probability);
  const terms = [...change].map(([{ weight }, probability]) =>
    Math.abs(probability) < AMOUNTS.sum ? 0 : weight * probability,
  );
  const excess = sum(terms);
  return Math.abs(excess) <= noise * sum(terms.map(Math.abs)) ? 0 : excess;
}

const surely = memoized((column: Column): Weighted => ({ column, probability: 1 }));

/** Most seats have the same bundle for sure in every economy, so a thousand economies share those entries. */
export function weighted(column: Column, probability: number): Weighted {
  return probability === 1 ? surely(column) : { column, probability };
}

export function whole(packing: Packing): Weighted[] {
  return packing.map(surely);
}

export function totalWeight(packing: Packing): number {
  return sum(packing.map(({ weight }) => weight));
}

/** True if `a` is worth more than `b`, however large the bids that they share. */
export function beats(a: Packing, b: Packing): boolean {
  return excessOf(whole(a), whole(b)) > 0;
}

/** The units that are needed, and that these columns leave lacking. */
export function shortfallOf({ balances }: BidBook, packing: Packing): Counts {
  const given = new Map(totalCounts(packing.flatMap(unitsIn)));
  return balances.flatMap(({ least }, item): Counts => {
    const lacking = least - (given.get(item) ?? 0);
    return lacking > 0 ? [[item, lacking]] : [];
  });
}

/** The seats' columns and, where units are needed, the buyer's: what it costs her to do without the rest. */
export function completed(book: BidBook, columns: Packing): Packing {
  if (!book.hasNeeds) return columns;
  const seats = columns.filter(({ seat }) => seat !== BUYER);
  const costs = shortfallOf(book, seats).map(([item, units]) => exactProduct(units, book.balances[item].ceiling ?? 0));
  const value = -exactSum(costs);
  return [...seats, { id: Infinity, seat: BUYER, items: [], places: [], value, weight: value }];
}

const entryOf = memoized(({ column: { seat, items, bids }, probability }: Weighted): Allocation[number] => ({
  seat,
  items: items as number[],
  probability,
  ...(bids && { bids }),
}));

/** Without the columns that hold no items. */
export function allocationOf(solution: readonly Weighted[]): Allocation {
  return solution.filter(({ column }) => column.items.length > 0).map(entryOf);
}

const readerOf = memoized((book: BidBook) =>
  memoized(({ seat, probability, ...choice }: Allocation[number]): Weighted[] => {
    const column = book.seats[seat].columnFor(choice);
    return "fault" in column ? [] : [weighted(column, probability)];
  }),
);

export function solutionOf(book: BidBook, { allocation }: Pick<Economy, "allocation">): Weighted[] {
  const solution = allocation.flatMap(readerOf(book));
  return book.hasNeeds
    ? whole(
        completed(
          book,
          solution.map(({ column }) => column),
        ),
      )
    : solution;
}

export function packingOf(book: BidBook, economy: Pick<Economy, "allocation">): Packing {
  return solutionOf(book, economy).map(({ column }) => column);
}

/** Under discounts, each seat that wins nothing counts as keeping hers. */
export function discountedValue(packing: Packing, discounts: readonly number[] = []): number {
  const seated = new Set(packing.map(({ seat }) => seat));
  return totalWeight(packing) + sum(discounts.filter((_, seat) => !seated.has(seat)));
}

/** The welfare of an economy's allocation by the standing bids, net of reserves. */
export function welfareOf(book: BidBook, economy: Economy): number {
  return weightOf(solutionOf(book, economy));
}
