import { countsOf, largest, sum } from "../../../shared/bundles/bundles.js";
import { uniformOf } from "../../../shared/draw/hash.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook, Column } from "../bids/bid-book.js";
import { excessOf, solutionOf } from "../bids/solution.js";
import type { DrawInput } from "../draw/outcome.js";
import { PricePoint } from "../lp/price-point.js";
import { Scope } from "../lp/scope.js";
import { earlyStopOf } from "../payments/ranges.js";
import { bestPacking, contenders, levelledNear, type Packing, totalWeight, whole } from "./live/packing.js";

/** The weight of luck, as a fraction of the largest bid. It shrinks if it lets a worse allocation win. */
const NUDGES = [1e-6, 1e-8, 1e-10];
/** Allocations tie if they differ by less than this fraction of the bids that they do not share. */
const TIE = 1e-15;
/** Bounds the search where nearly everything ties. Unlike a time limit, it stops every run at the same point. */
const MOST_NODES = 1000;

/** Each bidder draws a number for each item, and a bid's luck is the mean over its items. */
export function luckOf({ seat, items }: Column, drawSeed: string): number {
  return sum(countsOf(items).map(([item, count]) => count * uniformOf("tie", drawSeed, seat, item))) / items.length;
}

export function packingOf(book: BidBook, economy: Economy): Packing {
  return solutionOf(book, economy).map(({ column }) => column);
}

type Solved = Pick<DrawInput, "book" | "main" | "economies" | "tieSolver">;

/**
 * Not after an early stop. Looking for ties with an allocation that is not proved best would be the whole search
 * again, and a surplus that is not proved could take a winner who is moved to other lots below their reserve.
 */
export function drawsTies({ book, economies }: Solved): boolean {
  return !earlyStopOf(book, economies);
}

function rivalsOf(solved: Solved): { start: Packing; columns: Column[] } {
  const { book, main } = solved;
  const start = packingOf(book, main);
  if (!drawsTies(solved)) return { start, columns: [...start] };
  const point = new PricePoint(new Scope(book, null), Float64Array.from(main.prices));
  return { start, columns: contenders(book, point, totalWeight(start)) };
}

/** Of all the optimal allocations among the bids, the one with the most luck; if not `complete`, the luckiest found. */
export async function breakTie(input: DrawInput): Promise<{ packing: Packing; complete: boolean }> {
  const { tieSolver: solver, book, main, drawSeed } = input;
  const { start, columns } = rivalsOf(input);
  const original = book.version === 1;
  const views = [{ worth: (column: Column): number => column.weight, scale: book.scale(null) }];
  if (!original) {
    // Beside a huge bid every nudge outweighs the small ones, so the large amounts are taken out for a second try.
    const point = new PricePoint(new Scope(book, null), Float64Array.from(main.prices));
    const worth = levelledNear(point, totalWeight(start)).weightOf;
    views.push({ worth, scale: largest(columns.map(worth)) });
  }
  for (const { worth, scale } of views) {
    for (const nudge of NUDGES) {
      const weightOf = (column: Column): number => worth(column) + nudge * scale * luckOf(column, drawSeed);
      const { packing, optimal } = await bestPacking(solver, book, { columns, start, weightOf, nodes: MOST_NODES });
      if (excessOf(whole(packing), whole(start), original ? undefined : TIE) >= 0)
        return { packing, complete: optimal };
    }
  }
  return { packing: start, complete: true };
}

/** False if no seed can change the winners: they stay best even when each of their bids is marked down. */
export async function mayTie(solved: Solved): Promise<boolean> {
  const { tieSolver: solver, book } = solved;
  const { start, columns } = rivalsOf(solved);
  const penalty = NUDGES[1] * book.scale(null);
  const weightOf = (column: Column): number => column.weight - (start.includes(column) ? penalty : 0);
  const { packing, optimal } = await bestPacking(solver, book, { columns, start, weightOf, nodes: MOST_NODES });
  return !optimal || packing.some((column) => !start.includes(column));
}
