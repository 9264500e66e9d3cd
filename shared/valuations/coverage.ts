import { LIMITS } from "../basics/limits.js";
import { didYouMean, quote } from "../basics/text.js";
import { PlacedError } from "../basics/validation.js";
import { ascending, type Bundle, linkedGroups, range, repeated, sum } from "../bundles/bundles.js";
import { coverageBlock } from "./blocks.js";
import { coverageDemand } from "./coverage-demand.js";
import { submodular } from "./enumerate.js";
import { chancesOfAny } from "./kept.js";
import type { ValuationReader, ValuationType } from "./reader.js";
import { sumOf } from "./sum.js";
import { fillEach, lotteryTable } from "./table.js";
import { type Thinned, tooLarge, type Valuation } from "./valuation.js";

/** Each item's needs, by their number. */
type Covers = ReadonlyMap<number, readonly number[]>;

function linkedCoverage(weights: readonly number[], covers: Covers, { supplyOf, sealed }: ValuationReader): Valuation {
  const items = ascending(covers.keys());
  const linksTooMany = items.length > LIMITS.coverageItems;
  const refuse = (): never => {
    throw tooLarge(
      `a coverage valuation can link at most ${LIMITS.coverageItems} items through shared needs, and this one links ${items.length}`,
    );
  };
  if (linksTooMany && !sealed) refuse();
  const needsOf = (item: number): readonly number[] => covers.get(item) ?? [];

  const expected = (sure: Bundle, pending: Bundle, q: number): number => {
    const unmet = [...weights];
    let total = 0;
    for (const [item, chance] of chancesOfAny(sure, pending, q)) {
      for (const need of needsOf(item)) {
        total += chance * unmet[need];
        unmet[need] *= 1 - chance;
      }
    }
    return total;
  };

  const units = (item: number): number => Number(covers.has(item));

  const met = new Uint8Array(weights.length);
  const plain: Thinned = {
    value(bundle) {
      met.fill(0);
      for (const item of bundle) for (const need of needsOf(item)) met[need] = 1;
      // Summed in one fixed order, so that an item that covers nothing new adds exactly 0.
      let total = 0;
      for (let need = 0; need < met.length; need++) total += met[need] * weights[need];
      return total;
    },
    // No tier touches a first unit.
    demand: (prices) => (linksTooMany ? refuse() : coverageDemand({ items, weights, needsOf, q: 1 }, prices)),
  };
  const table = lotteryTable(
    { items, units, supplyOf },
    `a coverage valuation that links more than ${LIMITS.coverageItems} units`,
    fillEach(plain.value),
    sum(items.map((item) => needsOf(item).length)),
  );

  const thinned = (q: number): Thinned => {
    if (q === 1) return { ...plain, value: (bundle) => expected([], bundle, 1) };
    if (sum(items.map(supplyOf)) > LIMITS.coverageItems) return table().thinned(q);
    // Each claim on a lot covers its needs as a lot of its own would.
    const lots = repeated(items, supplyOf);
    const claims = { items: range(lots.length), weights, needsOf: (claim: number) => needsOf(lots[claim]), q };
    return {
      value: (bundle) => expected([], bundle, q),
      demand: (prices) =>
        coverageDemand(
          claims,
          lots.map((item) => prices[item]),
        ).map((claim) => lots[claim]),
    };
  };

  return {
    ...submodular(items, units, plain),
    expected,
    thinned,
    traitOf: (item) => needsOf(item).join(),
    linksTooMany,
    atMost: sum(weights),
    block: (goodOf) => coverageBlock(weights, covers, goodOf),
  };
}

function coverage(
  weights: ReadonlyMap<string, number>,
  covers: ReadonlyMap<number, readonly string[]>,
  reader: ValuationReader,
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
      return linkedCoverage(needs.map(weightOf), new Map(numbered), reader);
    }),
  );
}

export const coverageType: ValuationType<"coverage"> = {
  classOf: () => "submodular",
  build(spec, reader, path) {
    const weights = new Map(Object.entries(spec.weights));
    const covers = Object.entries(spec.covers).map(([name, needs]) => {
      const place = [...path, "covers", name];
      needs.forEach((need, at) => {
        if (weights.has(need)) return;
        throw new PlacedError(
          [...place, at],
          `the need ${quote(need)} has no weight.${didYouMean(need, weights.keys())}`,
        );
      });
      return [reader.item(name, place), needs] as const;
    });
    return coverage(weights, new Map(covers), reader);
  },
};
