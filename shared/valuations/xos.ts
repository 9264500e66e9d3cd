import { ascending, largest } from "../bundles/bundles.js";
import { costOf } from "../bundles/tiers.js";
import { xosBlock } from "./blocks.js";
import { additive, type UnitValues, usefulValues } from "./ranked.js";
import type { ValuationType } from "./reader.js";
import { fillSums, lotteryTable } from "./table.js";
import type { Supply, Thinned, Valuation } from "./valuation.js";

function xos(clauseValues: readonly UnitValues[], supplyOf: Supply): Valuation {
  const clauses = clauseValues.map((values) => additive(values, supplyOf));
  if (clauses.length === 1) return clauses[0];
  const most = new Map<number, number>();
  const units = (item: number): number => most.get(item) ?? 0;
  for (const clause of clauses)
    for (const item of clause.items) most.set(item, Math.max(units(item), clause.units(item)));
  const items = ascending(most.keys());

  const table = lotteryTable(
    { items, units, supplyOf },
    "an xos valuation",
    (values, grid) => {
      const sums = new Float64Array(values.length);
      for (const clause of clauseValues) {
        fillSums(sums, grid, clause);
        for (let cell = 0; cell < values.length; cell++) if (sums[cell] > values[cell]) values[cell] = sums[cell];
      }
    },
    2 * clauses.length,
  );

  const plain: Thinned = {
    value: (bundle) => largest(clauses.map((clause) => clause.value(bundle))),
    demand(prices, tiers) {
      let [best, bestUtility] = [[] as number[], 0];
      for (const clause of clauses) {
        const bundle = clause.thinned(1).demand(prices, tiers);
        const utility = clause.value(bundle) - costOf(bundle, prices, tiers);
        if (utility > bestUtility) [best, bestUtility] = [bundle, utility];
      }
      return best;
    },
  };

  return {
    items,
    units,
    value: plain.value,
    expected: (sure, pending, q) => table().expected(sure, pending, q),
    thinned: (q) => (q === 1 ? plain : table().thinned(q)),
    block: (goodOf) =>
      xosBlock(
        clauseValues.map((values) => usefulValues(values)),
        goodOf,
      ),
    traitOf: (item) => clauseValues.map((clause) => clause.get(item)?.[0] ?? 0).join(),
    enumerate: (prices, floor, collect) => clauses.every((clause) => clause.enumerate(prices, floor, collect)),
  };
}

export const xosType: ValuationType<"xos"> = {
  classOf: () => "xos",
  build: ({ clauses }, reader, path) =>
    xos(
      clauses.map((clause, at) => reader.values(clause, [...path, "clauses", at])),
      reader.supplyOf,
    ),
};
