import { addColumns, addRows, emptyModel, highsRuntime } from "../../server/solver/highs-model.js";
import { range, sum } from "../../shared/bundles/bundles.js";
import type { Market } from "../../shared/protocol/market.js";
import type { Optimum } from "../measure.js";

/** The weight of each rank among `count` claims, if each claim is kept with chance q. */
function thinnedWeights(weights: readonly number[], q: number, count: number): number[] {
  let keptBefore = weights.map((_, kept) => Number(kept === 0));
  return range(count).map(() => {
    const weight = q * sum(keptBefore.map((chance, kept) => chance * weights[kept]));
    keptBefore = keptBefore.map((chance, kept, all) => (1 - q) * chance + q * (all[kept - 1] ?? 0));
    return weight;
  });
}

/**
 * The peer for ranked bidders: one LP that assigns lots to ranks, solved by HiGHS with its default settings, and
 * again from the last basis without each winner. It gives up once `deadline` has passed.
 */
export async function assignmentLp(
  { items, bidders }: Market,
  { q, payments, deadline }: { q: number; payments: boolean; deadline: number },
): Promise<Optimum | undefined> {
  const highs = await highsRuntime();
  const numbers = new Map(items.map(({ name }, item) => [name, item]));
  let rowCount = 0;
  const rowsOf = bidders.map((): number[] => []);
  const columns = bidders.flatMap(({ valuation }, seat) => {
    if (valuation?.type !== "ranked") throw new Error("this peer takes ranked bidders only");
    const values = Object.entries(valuation.values);
    return thinnedWeights(valuation.weights, q, values.length).flatMap((weight) => {
      if (weight === 0) return [];
      const rows = [rowCount++];
      rowsOf[seat].push(items.length + rows[0]);
      return values.map(([name, value]) => ({
        seat,
        items: [numbers.get(name) ?? 0],
        weight: weight * Number(value),
        rows,
      }));
    });
  });

  const shape = { seats: 0, supply: items.map(() => 1) };
  const model = emptyModel(highs, shape);
  const solve = (): number | undefined => {
    model.options.set({ time_limit: model.getRunTime() + Math.max(0.001, (deadline - Date.now()) / 1000) });
    return model.run().modelStatus === highs.constants.modelStatus.optimal ? -model.getObjectiveValue() : undefined;
  };
  try {
    addRows(model, new Float64Array(rowCount).fill(1));
    addColumns(model, { ...shape, seats: rowCount }, columns, 1, highs.infinity);
    const objective = solve();
    if (objective === undefined) return undefined;
    if (!payments) return { objective };
    const { colValue } = model.getSolution();
    const winners = new Set(columns.flatMap(({ seat }, at) => (colValue[at] > 0.5 ? [seat] : [])));
    const surpluses = bidders.map(() => 0);
    for (const seat of winners) {
      for (const row of rowsOf[seat]) model.changeRowBounds(row, -highs.infinity, 0);
      const without = solve();
      if (without === undefined) return undefined;
      surpluses[seat] = objective - without;
      for (const row of rowsOf[seat]) model.changeRowBounds(row, -highs.infinity, 1);
    }
    return { objective, surpluses };
  } finally {
    model.dispose();
  }
}
