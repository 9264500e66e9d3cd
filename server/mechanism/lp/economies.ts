import type { Economy } from "../../../shared/protocol/transcript.js";
import type { Bidding } from "../bidding.js";
import { converge } from "./converge.js";
import { Relaxation, type Weighted } from "./relaxation.js";

export function toEconomy({ scope, certificate }: Relaxation, solution: readonly Weighted[]): Economy {
  return {
    without: scope.absent,
    allocation: solution.map(({ column: { seat, items }, probability }) => ({ seat, items: [...items], probability })),
    prices: [...(certificate?.prices ?? [])],
  };
}

export async function solveMainLp(bidding: Bidding, reportValue = true): Promise<Relaxation> {
  const main = new Relaxation(bidding.book, { absent: null, rules: [] });
  let bound: number | null = null;
  await converge(bidding, [main], ([point]) => {
    if (point.unproved.size === 0) bound = Math.min(bound ?? Infinity, point.bound);
    bidding.reportPrices(point.prices, { best: reportValue ? main.value : 0, bound });
  });
  bidding.reportPrices(main.certificate?.prices ?? [], { best: reportValue ? main.value : 0, bound: main.value });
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
