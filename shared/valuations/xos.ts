import { ascending, largest, priceOf } from "../bundles.js";
import { additive, type ItemValues } from "./ranked.js";
import { fillSums, tabled } from "./table.js";
import { lazy, type Thinned, type Valuation } from "./valuation.js";

export function xos(clauseValues: readonly ItemValues[]): Valuation {
  const clauses = clauseValues.map(additive);
  if (clauses.length === 1) return clauses[0];
  const items = ascending(new Set(clauses.flatMap((clause) => clause.items)));

  const table = lazy(() =>
    tabled(
      items,
      "in a lottery, an xos valuation",
      (values) => {
        const sums = new Float64Array(values.length);
        for (const clause of clauseValues) {
          fillSums(
            sums,
            items.map((item) => clause.get(item) ?? 0),
          );
          for (let mask = 0; mask < values.length; mask++) if (sums[mask] > values[mask]) values[mask] = sums[mask];
        }
      },
      2 * clauses.length,
    ),
  );

  const plain: Thinned = {
    value: (bundle) => largest(clauses.map((clause) => clause.value(bundle))),
    demand(prices) {
      let [best, bestUtility] = [[] as number[], 0];
      for (const clause of clauses) {
        const bundle = clause.thinned(1).demand(prices);
        const utility = clause.value(bundle) - priceOf(bundle, prices);
        if (utility > bestUtility) [best, bestUtility] = [bundle, utility];
      }
      return best;
    },
  };

  return {
    items,
    value: plain.value,
    expected: (chances) => table().expected(chances),
    thinned: (q) => (q === 1 ? plain : table().thinned(q)),
    enumerate: (prices, floor, collect) => clauses.every((clause) => clause.enumerate(prices, floor, collect)),
  };
}
