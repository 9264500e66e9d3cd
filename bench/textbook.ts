import type { PackingColumn } from "../server/mechanism/ports/solver.js";
import { localSolver } from "../server/solver/local.js";
import { bundleKey, largest, priceOf, sum } from "../shared/bundles/bundles.js";
import { chooseK } from "../shared/draw/lottery.js";
import { loadValuations } from "../shared/files/market.js";
import { type Market, quantityOf } from "../shared/protocol/market.js";
import type { Optimum } from "./measure.js";

export type TextbookRun = Optimum & { rounds: number; queries: number };

/**
 * The baseline: plain column generation with glpk.js solving cold each round, and the economies one after another.
 * They share one pool of bids. There are no sockets, no draw and no settlement.
 */
export async function textbookLottery(market: Market): Promise<TextbookRun> {
  const shape = { seats: market.bidders.length, supply: market.items.map(quantityOf) };
  const q = 1 / chooseK(shape.seats, sum(shape.supply));
  const bidders = loadValuations(market).flatMap((valuation) => valuation?.thinned(q) ?? []);
  const session = (await localSolver("glpk")).openLp(shape);
  const columns: PackingColumn[] = [];
  const known = new Set<string>();
  let [rounds, queries] = [0, 0];

  const solveWithout = async (absent: number | null): Promise<{ value: number; sharers: Set<number> }> => {
    for (let added: PackingColumn[] = []; ; ) {
      const [{ used, prices }] = await session.solve(added, [
        { absent, banned: [], scale: largest(columns.map(({ weight }) => weight)) },
      ]);
      const utility = new Float64Array(shape.seats);
      for (const [id] of used) utility[columns[id].seat] = columns[id].weight - priceOf(columns[id].items, prices);
      rounds++;
      added = bidders.flatMap((bidder, seat) => {
        if (seat === absent) return [];
        queries++;
        const items = bidder.demand(prices);
        const [weight, key] = [bidder.value(items), `${seat}:${bundleKey(items)}`];
        if (weight - priceOf(items, prices) <= utility[seat] + 1e-9 || known.has(key)) return [];
        known.add(key);
        return [{ seat, items, weight }];
      });
      if (added.length === 0)
        return {
          value: sum(used.map(([id, x]) => x * columns[id].weight)),
          sharers: new Set(used.map(([id]) => columns[id].seat)),
        };
      columns.push(...added);
    }
  };

  const main = await solveWithout(null);
  const surpluses: number[] = [];
  for (const seat of bidders.keys())
    surpluses.push(main.sharers.has(seat) ? main.value - (await solveWithout(seat)).value : 0);
  return { objective: main.value, surpluses, rounds, queries };
}
