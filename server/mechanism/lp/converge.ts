import type { LpSolution } from "../ports/solver.js";
import type { Bidding } from "./bidding.js";
import { closeEconomy } from "./column-generation.js";
import type { PricePoint } from "./price-point.js";
import { stabilised } from "./pricing/schedule.js";
import { planBundles, planQueries } from "./query-plan.js";
import type { Relaxation } from "./relaxation.js";
import type { Need, Search } from "./search.js";

interface Waiting {
  search: Search;
  need: Need;
}

/** Hears of the open price points before each round, and once more when nobody is left to ask at them. */
export type Watcher = (points: readonly PricePoint[]) => void;

function advance(search: Search, solution?: LpSolution): Waiting[] {
  const step = solution ? search.next(solution) : search.next();
  return step.done ? [] : [{ search, need: step.value }];
}

/** Runs the searches of many economies side by side, until all of them are closed at once, or `givesUp`. */
export async function converge(
  bidding: Bidding,
  economies: readonly Relaxation[],
  { watch, givesUp }: { watch?: Watcher; givesUp?(): boolean } = {},
): Promise<void> {
  let waiting: Waiting[] = [];
  for (let round = 0; !givesUp?.(); ) {
    if (waiting.length === 0)
      waiting = economies.flatMap((economy) => (economy.isClosed() ? [] : advance(closeEconomy(economy, stabilised))));
    if (waiting.length === 0) return;

    const problems = waiting.flatMap(({ need }) => ("solve" in need ? [need.solve] : []));
    if (problems.length > 0) {
      const solutions = bidding.solve(problems);
      const next: Waiting[] = [];
      for (const entry of waiting)
        next.push(...("solve" in entry.need ? advance(entry.search, (await solutions.next()).value) : [entry]));
      waiting = next;
      continue;
    }

    const probes = waiting.flatMap(({ need }) => ("point" in need ? [need] : []));
    const wanted = waiting.flatMap(({ need }) => ("bundles" in need ? need.bundles : []));
    // Bids on bundles come first, so that all the economies then share their queries at prices.
    const asks = wanted.length > 0 ? planBundles(bidding, wanted) : [planQueries(bidding, probes, round)];
    if (wanted.length === 0) watch?.(probes.map(({ point }) => point));
    if (wanted.length === 0 && asks[0].length > 0) round++;
    for (const batch of asks) await bidding.ask(batch);
    waiting = waiting.flatMap((entry) =>
      wanted.length === 0 || "bundles" in entry.need ? advance(entry.search) : [entry],
    );
  }
}
