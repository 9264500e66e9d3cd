import type { Economy } from "../../../shared/protocol/transcript.js";
import type { Bidding } from "../bidding.js";
import { converge } from "./converge.js";
import type { PricePoint } from "./price-point.js";
import { Relaxation } from "./relaxation.js";
import type { Weighted } from "./solution.js";

export function toEconomy({ scope, certificate }: Relaxation, solution: readonly Weighted[]): Economy {
  return {
    without: scope.absent,
    allocation: solution.map(({ column: { seat, items }, probability }) => ({ seat, items: [...items], probability })),
    prices: [...(certificate?.prices ?? [])],
  };
}

/** Gives each bidder her favourite bundle while it is still whole. It only lets progress be shown before the LP has any. */
function greedyWelfare({ favourite }: PricePoint): number {
  const taken = new Set<number>();
  let welfare = 0;
  for (const { items, weight } of favourite.flatMap((column) => column ?? []).sort((a, b) => b.weight - a.weight)) {
    if (items.some((item) => taken.has(item))) continue;
    for (const item of items) taken.add(item);
    welfare += weight;
  }
  return welfare;
}

/** With `fractional`, the LP's value counts as an allocation's in the progress. */
export async function solveMainLp(bidding: Bidding, fractional = true): Promise<Relaxation> {
  const main = new Relaxation(bidding.book, { absent: null, rules: [] });
  let [best, bound] = [0, null as number | null];
  const report = (point?: PricePoint): void => {
    best = Math.max(best, fractional ? main.value : 0, point ? greedyWelfare(point) : 0);
    if (point?.unproved.size === 0) bound = Math.min(bound ?? Infinity, point.bound);
    bidding.reportPrices(point?.prices ?? [], { best, bound });
  };
  await converge(bidding, [main], ([point]) => report(point));
  report(main.certificate);
  return main;
}

export function withoutSeat(main: Relaxation, seat: number): Relaxation {
  return new Relaxation(main.book, { absent: seat, rules: [] }, main);
}

/** The LP's optimum and, with `payments`, its optimum without each bidder who has a share. */
export async function solveLpEconomies(bidding: Bidding, payments: boolean): Promise<Economy[]> {
  const main = await solveMainLp(bidding);
  const marginal = new Map<number, Relaxation>();
  const sharers = (): number[] =>
    payments ? [...new Set(main.solution.map(({ column }) => column.seat))].sort((a, b) => a - b) : [];
  const report = (): void => {
    const closed = [...marginal.values()].filter((economy) => economy.isClosed()).length;
    bidding.report({ task: "payments", closed, economies: marginal.size });
  };
  // A late bid can reopen the main economy, and give a share to someone new.
  while (sharers().some((seat) => !marginal.has(seat))) {
    for (const seat of sharers()) if (!marginal.has(seat)) marginal.set(seat, withoutSeat(main, seat));
    await converge(bidding, [main, ...marginal.values()], report);
    report();
  }
  return [main, ...sharers().flatMap((seat) => marginal.get(seat) ?? [])].map((economy) =>
    toEconomy(economy, economy.solution),
  );
}
