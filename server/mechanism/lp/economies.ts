import { countsOf } from "../../../shared/bundles/bundles.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import { allocationOf, type Weighted } from "../bids/solution.js";
import type { Bidding } from "./bidding.js";
import { converge } from "./converge.js";
import type { PricePoint } from "./price-point.js";
import { Relaxation } from "./relaxation.js";
import { Scope } from "./scope.js";

export function toEconomy({ scope, certificate }: Relaxation, solution: readonly Weighted[]): Economy {
  return {
    without: scope.absent,
    allocation: allocationOf(solution),
    prices: Array.from(certificate?.prices ?? []),
  };
}

/** Gives each bidder her favourite bundle while it is still whole. It only lets progress be shown before the LP has any. */
function greedyWelfare({ favourite, scope }: PricePoint): number {
  const left = [...scope.supply];
  let welfare = 0;
  for (const { items, weight } of favourite.flatMap((column) => column ?? []).sort((a, b) => b.weight - a.weight)) {
    if (countsOf(items).some(([item, count]) => count > left[item])) continue;
    for (const item of items) left[item]--;
    welfare += weight;
  }
  return welfare;
}

/** With `fractional`, the LP's value counts as an allocation's in the progress. */
export async function solveMainLp(bidding: Bidding, fractional = true): Promise<Relaxation> {
  const main = new Relaxation(bidding.master, new Scope(bidding.book, null));
  let bound: number | null = null;
  const report = (point?: PricePoint): void => {
    const best = Math.max(fractional ? main.value : 0, point ? greedyWelfare(point) : 0);
    if (point?.unproved.size === 0) bound = Math.min(bound ?? Infinity, point.bound);
    bidding.reportPrices(point?.prices ?? [], { best, bound });
  };
  await converge(bidding, [main], { watch: ([point]) => report(point) });
  report(main.certificate);
  return main;
}

export function withoutSeat(main: Relaxation, seat: number): Relaxation {
  return new Relaxation(main.master, new Scope(main.book, seat), main);
}
