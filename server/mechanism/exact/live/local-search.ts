import { randomInteger, seededRandom } from "../../../../shared/basics/random.js";
import { ascending, countsOf, groupBy, largest, sum } from "../../../../shared/bundles/bundles.js";
import type { BidBook } from "../../bids/bid-book.js";
import type { Column, Packing } from "../../bids/column.js";
import type { Weighted } from "../../bids/solution.js";
import { totalWeight } from "../../bids/solution.js";

/** Bounds the work, so that the event loop is never held for long. */
const MOST_VISITS = 3_000_000;
/** The check of a longer one counts for more than a visit. */
const SHORT_BUNDLE = 20;
const MOVES_PER_COLUMN = 20;
/** Moves in vain, for each column, after which the search gives up. */
const PATIENCE = 2;

/** Takes bids in order while they fit. */
export class Packer {
  private readonly left: Int32Array;
  private readonly seated: Uint8Array;

  constructor(private readonly book: BidBook) {
    this.left = Int32Array.from(book.supply);
    this.seated = new Uint8Array(book.seats.length);
  }

  fill(...lists: (readonly Column[])[]): Packing {
    const { left, seated } = this;
    const packing: Column[] = [];
    for (const list of lists) {
      for (const column of list) {
        if (!this.fits(column)) continue;
        seated[column.seat] = 1;
        for (const item of column.items) left[item]--;
        packing.push(column);
      }
    }
    for (const { seat, items } of packing) {
      seated[seat] = 0;
      for (const item of items) left[item] = this.book.supply[item];
    }
    return packing;
  }

  private fits({ seat, items }: Column): boolean {
    if (this.seated[seat]) return false;
    // A bundle holds more than n of an item if that item stands again n places on.
    for (let at = 0; at < items.length; at++) {
      const beyond = at + this.left[items[at]];
      if (beyond < items.length && items[beyond] === items[at]) return false;
    }
    return true;
  }
}

/**
 * For each seat whose bundles average out to whole units, her bid on that mean bundle, if she has made one. Where
 * units are wanted at falling values, these bids are worth as much as the LP's mixture.
 */
export function meanBids(book: BidBook, solution: readonly Weighted[]): Column[] {
  return [...groupBy(solution, ({ column }) => column.seat)].flatMap(([seat, own]) => {
    const shares = own.flatMap(({ column, probability }) =>
      countsOf(column.items).map(([item, count]) => [item, count * probability]),
    );
    const means = [...groupBy(shares, ([item]) => item)].map(([item, parts]) => [
      item,
      Math.round(sum(parts.map(([, units]) => units))),
    ]);
    return (
      book.seats[seat].columnOf(ascending(means.flatMap(([item, units]) => Array<number>(units).fill(item)))) ?? []
    );
  });
}

/**
 * A good packing, quickly: force a random bid in, drop those in its way, and fill the holes in the order of
 * `columns`. It only narrows the gap for the exact search.
 */
export function improvePacking(book: BidBook, columns: readonly Column[], start: Packing): Packing {
  const random = seededRandom(0, "local search");
  const packer = new Packer(book);
  const fill = (...lists: (readonly Column[])[]): Packing => packer.fill(...lists);

  let [current] = [fill(start, columns), fill(columns)].sort((a, b) => totalWeight(b) - totalWeight(a));
  let best = current;
  const temperature = 0.03 * largest(current.map(({ weight }) => weight));
  const moves = Math.min(
    MOVES_PER_COLUMN * columns.length,
    MOST_VISITS /
      (columns.length +
        sum(best.map(({ items }) => items.length)) +
        sum(columns.map(({ items }) => Math.max(0, items.length - SHORT_BUNDLE)))),
  );
  for (let move = 0, improvedAt = 0; move < moves && move - improvedAt < PATIENCE * columns.length; move++) {
    const next = fill([columns[randomInteger(random, columns.length)]], current, columns);
    if (totalWeight(next) >= totalWeight(current) + temperature * Math.log(random())) current = next;
    if (totalWeight(current) > totalWeight(best)) [best, improvedAt] = [current, move];
  }
  return best;
}
