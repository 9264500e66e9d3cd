import { largest } from "../../../shared/bundles.js";
import { randomInteger, seededRandom } from "../../../shared/random.js";
import type { BidBook, Column } from "../bid-book.js";
import { type Packing, totalWeight } from "./packing.js";

/** Bounds the work, so that the event loop is never held for long. */
const MOST_VISITS = 3_000_000;
const MOVES_PER_COLUMN = 20;

/**
 * A good packing, quickly: force a random bid in, drop those in its way, and fill the holes in the order of
 * `columns`. It only narrows the gap for the exact search.
 */
export function improvePacking(book: BidBook, columns: readonly Column[], start: Packing): Packing {
  const random = seededRandom(0, "local search");
  const taken = new Int32Array(book.allItems.length);
  const seated = new Int32Array(book.seats.length);
  let stamp = 0;

  const fits = ({ seat, items }: Column): boolean => {
    if (seated[seat] === stamp) return false;
    for (let at = 0; at < items.length; at++) if (taken[items[at]] === stamp) return false;
    return true;
  };
  const fill = (...lists: (readonly Column[])[]): Packing => {
    const packing: Column[] = [];
    stamp++;
    for (const list of lists) {
      for (const column of list) {
        if (!fits(column)) continue;
        seated[column.seat] = stamp;
        for (const item of column.items) taken[item] = stamp;
        packing.push(column);
      }
    }
    return packing;
  };

  let [current] = [fill(start, columns), fill(columns)].sort((a, b) => totalWeight(b) - totalWeight(a));
  let best = current;
  const temperature = 0.03 * largest(current.map(({ weight }) => weight));
  const moves = Math.min(MOVES_PER_COLUMN * columns.length, MOST_VISITS / columns.length);
  for (let move = 0; move < moves; move++) {
    const next = fill([columns[randomInteger(random, columns.length)]], current, columns);
    if (totalWeight(next) >= totalWeight(current) + temperature * Math.log(random())) current = next;
    if (totalWeight(current) > totalWeight(best)) best = current;
  }
  return best;
}
