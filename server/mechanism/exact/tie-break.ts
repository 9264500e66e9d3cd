import { AMOUNTS, TIES } from "../../../shared/basics/tolerances.js";
import { largest, sum } from "../../../shared/bundles/bundles.js";
import type { Counts } from "../../../shared/bundles/counts.js";
import { uniformOf } from "../../../shared/draw/hash.js";
import type { Allocation } from "../../../shared/protocol/transcript.js";
import { has } from "../../../shared/protocol/versions.js";
import type { BidBook } from "../bids/bid-book.js";
import { type Packing, unitsIn } from "../bids/column.js";
import { beats, excessOf, packingOf, shortfallOf, totalWeight, whole } from "../bids/solution.js";
import type { DrawInput } from "../draw/outcome.js";
import { PricePoint } from "../lp/price-point.js";
import { Scope } from "../lp/scope.js";
import { WinnerDetermination } from "../model/winner-determination.js";
import { earlyStopOf } from "../payments/ranges.js";
import { insist } from "../ports/refusal.js";
import { feasiblePacking } from "./audit.js";
import { contenders, mayHaveUnlisted, modelIn } from "./live/packing.js";

// Among the optimal allocations, those that trade most come first: a bid of just the reserve, or an offer of just the
// ceiling, is taken. Of those, the luckiest wins.

/** Bounds the search where nearly everything ties. Unlike a time limit, it stops every run at the same point. */
const MOST_NODES = 1000;
/** How much more a traded unit weighs than luck. */
const TRADE_OVER_LUCK = 100;

type Solved = Pick<DrawInput, "book" | "main" | "economies" | "tieSolver">;
export type TieInput = Solved & Pick<DrawInput, "drawSeed">;

/** Each seat draws a number for each item. A unit's luck is that less a half, so that size alone brings none. */
function luckIn({ book, drawSeed }: TieInput): (seat: number | undefined, units: Counts) => number {
  const drawn = new Map<number, number>();
  return (seat, units) => {
    if (seat === undefined || units.length === 0) return 0;
    const size = sum(units.map(([, count]) => count));
    const total = sum(
      units.map(([item, count]) => {
        const key = seat * book.supply.length + item;
        const number = drawn.get(key) ?? uniformOf("tie", drawSeed, seat, item);
        drawn.set(key, number);
        return count * number;
      }),
    );
    return has(book.version, "linearLuck") ? total - size / 2 : total / size;
  };
}

/** Counts the units sold that have a reserve, or against it those that are not bought. */
function tradeIn({ terms, floors }: BidBook): (seat: number | undefined, units: Counts) => number {
  return (seat, units) =>
    sum(
      units.map(([item, count]) =>
        seat === undefined ? -count : terms.sellsAtReserve && floors[item] > 0 ? count : 0,
      ),
    );
}

function tradeOf(book: BidBook, packing: Packing): number {
  const trade = tradeIn(book);
  return (
    sum(packing.map((column) => trade(column.seat, unitsIn(column)))) + trade(undefined, shortfallOf(book, packing))
  );
}

/**
 * Not after an early stop. Looking for ties with an allocation that is not proved best would be the whole search
 * again, and a surplus that is not proved could take a winner who is moved to other lots below their reserve.
 */
function drawsTies({ book, economies }: Solved): boolean {
  return !earlyStopOf(book, economies);
}

/** The model of all that could tie with the main economy's allocation; nothing if prices show that nothing can. */
function rivalsOf(solved: Solved, start: Packing): WinnerDetermination | undefined {
  const { book, main } = solved;
  if (!drawsTies(solved)) return undefined;
  if (main.prices.length === 0) return new WinnerDetermination(book);
  const [point, value] = [new PricePoint(new Scope(book, null), Float64Array.from(main.prices)), totalWeight(start)];
  const bids = new Set([
    ...start,
    ...contenders(book, point, value),
    ...book.seats.flatMap(({ atReserve }) => atReserve),
  ]);
  const unlisted = new Set(book.seats.filter((seat) => seat.sealed?.block && mayHaveUnlisted(point, value, seat)));
  if (bids.size === start.length && unlisted.size === 0) return undefined;
  return modelIn(point.scope, bids, (seat) => unlisted.has(seat));
}

const scaledToOne = (scores: Float64Array): Float64Array => {
  const top = largest(scores.map(Math.abs)) || 1;
  return scores.map((score) => score / top);
};

/** The allocation that wins the tie; if not `complete`, the best that a bounded search found. */
export async function breakTie(input: TieInput): Promise<{ packing: Packing; complete: boolean }> {
  const { tieSolver: solver, book, main } = input;
  const start = packingOf(book, main);
  const model = rivalsOf(input, start);
  let best = { packing: start, point: await model?.pointOf(solver, start), complete: true };
  if (!model) return best;

  const prefer = async (preference: (size: number) => Float64Array): Promise<void> => {
    for (const size of TIES.perturbations) {
      const from = best.point && { point: best.point };
      const { packing, point, optimal } = await model.optimum(solver, {
        start: from,
        perturbation: preference(size),
        nodes: MOST_NODES,
      });
      if (!packing || excessOf(whole(packing), whole(start), AMOUNTS.tie) < 0) continue;
      if (tradeOf(book, packing) < tradeOf(book, best.packing)) continue;
      best = { packing, point, complete: best.complete && optimal };
      return;
    }
  };
  const [trade, luck] = [model.scores(tradeIn(book)), model.scores(luckIn(input))].map(scaledToOne);
  const mostTrade = book.hasNeeds ? 0 : sum(book.supply.map((units, item) => tradeIn(book)(0, [[item, units]])));
  if (tradeOf(book, start) < mostTrade) await prefer((size) => trade.map((score) => size * score));
  const luckWeight = trade.some(Boolean) ? 1 / TRADE_OVER_LUCK : 1;
  await prefer((size) => luck.map((score, at) => size * (trade[at] + luckWeight * score)));
  return best;
}

/** False if no seed can change the winners: no other bid on record could be part of an optimal allocation. */
export async function mayTie(solved: Solved): Promise<boolean> {
  const start = packingOf(solved.book, solved.main);
  const model = rivalsOf(solved, start);
  const point = await model?.pointOf(solved.tieSolver, start);
  if (!model || !point) return false;
  const perturbation = new Float64Array(model.program.weights.length);
  for (const [variable] of point) perturbation[variable] = -TIES.perturbations[1];
  const { packing, optimal } = await model.optimum(solved.tieSolver, {
    start: { point },
    perturbation,
    nodes: MOST_NODES,
  });
  return !optimal || Boolean(packing?.some((column) => !start.includes(column)));
}

/** A transcript's winners, once they are found to be optimal and to win the tie. */
export async function statedWinners(input: TieInput, allocation: Allocation): Promise<Packing> {
  const { book, main, economies } = input;
  const stated = feasiblePacking(book, allocation, "the stated allocation");
  const fixed = packingOf(book, main);
  insist(!beats(fixed, stated), "the stated winners are not an optimal allocation");
  insist(
    main.bound === undefined || economies.every((economy) => !beats(packingOf(book, economy), fixed)),
    "the accepted allocation is not the best that was found",
  );
  insist(
    drawsTies(input) || stated.every((column) => column.items.length === 0 || fixed.includes(column)),
    "the stated winners are not those that were accepted",
  );
  const luck = luckIn(input);
  const luckOf = (packing: Packing): number => sum(packing.map((column) => luck(column.seat, unitsIn(column))));
  const drawn = await breakTie(input);
  const lead = tradeOf(book, stated) - tradeOf(book, drawn.packing);
  insist(
    !drawn.complete || lead > 0 || (lead === 0 && luckOf(stated) >= luckOf(drawn.packing) - TIES.luck),
    "a tie was not broken by the committed seed",
  );
  return stated;
}
