import { ascending, linkedGroups, sum } from "../bundles.js";
import { LIMITS } from "../limits.js";
import { coverageDemand } from "./coverage-demand.js";
import { enumerateSubmodular } from "./enumerate.js";
import { sumOf } from "./sum.js";
import { type Chances, evenChances, type Thinned, tooLarge, type Valuation } from "./valuation.js";

/** Each item's needs, by their number. */
type Covers = ReadonlyMap<number, readonly number[]>;

function linkedCoverage(weights: readonly number[], covers: Covers): Valuation {
  const items = ascending(covers.keys());
  if (items.length > LIMITS.coverageItems) {
    throw tooLarge(
      `a coverage valuation can link at most ${LIMITS.coverageItems} items through shared needs, and this one links ${items.length}`,
    );
  }
  const needsOf = (item: number): readonly number[] => covers.get(item) ?? [];

  const expected = (chances: Chances): number => {
    const unmet = [...weights];
    let total = 0;
    for (const [item, chance] of chances) {
      for (const need of needsOf(item)) {
        total += chance * unmet[need];
        unmet[need] *= 1 - chance;
      }
    }
    return total;
  };

  const thinned = (q: number): Thinned => ({
    value: (bundle) => expected(evenChances(bundle, q)),
    demand: (prices) => coverageDemand({ items, weights, needsOf, q }, prices),
  });

  const plain = thinned(1);
  // Summed in one fixed order, so that an item that covers nothing new adds exactly 0.
  plain.value = (bundle) => sum(ascending(new Set(bundle.flatMap(needsOf))).map((need) => weights[need]));
  return { items, value: plain.value, expected, thinned, enumerate: enumerateSubmodular(items, plain) };
}

export function coverage(
  weights: ReadonlyMap<string, number>,
  covers: ReadonlyMap<number, readonly string[]>,
): Valuation {
  const weightOf = (need: string): number => weights.get(need) ?? 0;
  const useful = [...covers]
    .map(([item, needs]) => ({ item, needs: [...new Set(needs)].filter((need) => weightOf(need) > 0) }))
    .filter(({ needs }) => needs.length > 0);
  return sumOf(
    linkedGroups(useful, ({ needs }) => needs).map((group) => {
      const needs = [...new Set(group.flatMap((entry) => entry.needs))];
      const numbers = new Map(needs.map((need, number) => [need, number]));
      const numbered = group.map(
        ({ item, needs }) => [item, ascending(needs.map((need) => numbers.get(need) ?? 0))] as const,
      );
      return linkedCoverage(needs.map(weightOf), new Map(numbered));
    }),
  );
}
