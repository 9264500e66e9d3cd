import { sum } from "../../../shared/bundles.js";
import { uniformOf } from "../../../shared/draw/hash.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook, Column } from "../bid-book.js";
import { PricePoint } from "../lp/price-point.js";
import type { Solver } from "../solver.js";
import { bestPacking, contenders, type Packing, totalWeight } from "./packing.js";

/** The weight of luck, as a fraction of the largest bid. It shrinks if it lets a worse allocation win. */
const NUDGES = [1e-6, 1e-8, 1e-10];

/** Each bidder draws a number for each item, and a bid's luck is the mean over its items. */
export function luckOf({ seat, items }: Column, drawSeed: string): number {
  return sum(items.map((item) => uniformOf("tie", drawSeed, seat, item))) / items.length;
}

export function packingOf(book: BidBook, { allocation }: Pick<Economy, "allocation">): Packing {
  return allocation.flatMap(({ seat, items }) => book.seats[seat].columnOf(items) ?? []);
}

function rivalsOf(book: BidBook, main: Economy): { start: Packing; columns: Column[] } {
  const start = packingOf(book, main);
  const point = new PricePoint(book, { absent: null, rules: [] }, Float64Array.from(main.prices));
  return { start, columns: contenders(book, point, totalWeight(start)) };
}

/** Of all the optimal allocations among the bids, the one with the most luck. */
export async function breakTie(solver: Solver, book: BidBook, main: Economy, drawSeed: string): Promise<Packing> {
  const { start, columns } = rivalsOf(book, main);
  for (const nudge of NUDGES) {
    const bonus = nudge * book.scale(null);
    const weightOf = (column: Column): number => column.weight + bonus * luckOf(column, drawSeed);
    const { packing } = await bestPacking(solver, book, { columns, start, weightOf });
    if (totalWeight(packing) >= totalWeight(start) * (1 - 1e-14)) return packing;
  }
  return start;
}

/** False if no seed can change the winners: they stay best even when each of their bids is marked down. */
export async function mayTie(solver: Solver, book: BidBook, main: Economy): Promise<boolean> {
  const { start, columns } = rivalsOf(book, main);
  const penalty = NUDGES[1] * book.scale(null);
  const weightOf = (column: Column): number => column.weight - (start.includes(column) ? penalty : 0);
  const { packing } = await bestPacking(solver, book, { columns, start, weightOf });
  return packing.some((column) => !start.includes(column));
}
