import fc from "fast-check";
import { expect, test } from "vitest";
import { toMarket } from "../../../shared/files/market.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { forAll } from "../../support/arbitraries.js";
import { bundlesOf, subsetsOf, total, unitsOf } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

const NAMES = ["A", "B", "C", "D", "E", "F"];

/** Straight from the models' definitions. */
function worth({ type, baseValues, mostUnits = Infinity, rows, a, b }, bundle) {
  const lots = [...new Set(bundle)].filter((name) => name in baseValues);
  const baseOf = (some) => total(some.map((name) => baseValues[name]));
  if (type === "gsvm") {
    const usable = subsetsOf(lots).filter((some) => some.length <= mostUnits);
    return Math.max(...usable.map((some) => (1 + 0.2 * (some.length - 1)) * baseOf(some)));
  }
  const rowOf = (name) => rows.findIndex((row) => row.includes(name));
  const columnOf = (name) => rows[rowOf(name)].indexOf(name);
  const touch = (x, y) => Math.abs(rowOf(x) - rowOf(y)) + Math.abs(columnOf(x) - columnOf(y)) === 1;
  let parts = [];
  for (const lot of lots) {
    const joined = parts.filter((part) => part.some((other) => touch(lot, other)));
    parts = [...parts.filter((part) => !joined.includes(part)), [lot, ...joined.flat()]];
  }
  return total(parts.map((part) => (1 + a / (100 * (1 + Math.exp(b - part.length)))) * baseOf(part)));
}

const baseValues = fc.record(Object.fromEntries(NAMES.map((name) => [name, fc.oneof(fc.nat(2), fc.nat(20))])), {
  requiredKeys: [],
});
const SPECS = {
  gsvm: fc.record({
    type: fc.constant("gsvm"),
    baseValues,
    mostUnits: fc.option(fc.integer({ min: 1, max: 4 }), { nil: undefined }),
  }),
  lsvm: fc.record({
    type: fc.constant("lsvm"),
    baseValues,
    rows: fc
      .tuple(fc.shuffledSubarray(NAMES, { minLength: 6 }), fc.nat(6))
      .map(([names, cut]) => [names.slice(0, cut), names.slice(cut)]),
    a: fc.nat(320),
    b: fc.nat(5),
  }),
};
const priceLists = fc.array(fc.oneof({ arbitrary: fc.nat(15), weight: 6 }, fc.constant(Infinity)), {
  minLength: 6,
  maxLength: 6,
});

test.each(Object.keys(SPECS))("%s has the values, w*, demand and lists of brute force", (type) =>
  forAll(
    80,
    fc.tuple(SPECS[type], priceLists, fc.constantFrom(1, 2), fc.nat(20)),
    ([spec, wholePrices, quantity, slack]) => {
      const items = NAMES.map((name) => ({ name, quantity: name === "B" ? quantity : 1 }));
      const valuation = new ValuationLoader(items, "lottery").load(spec);
      const bundles = bundlesOf(unitsOf({ items })).map((names) => names.map((name) => NAMES.indexOf(name)));
      const known = new Map(
        bundles.map((bundle) => [
          bundle.join(),
          worth(
            spec,
            bundle.map((item) => NAMES[item]),
          ),
        ]),
      );
      const plain = (bundle) => known.get(bundle.join());
      const isLean = (bundle) => bundle.every((_, at) => plain(bundle.toSpliced(at, 1)) < plain(bundle) - 1e-9);
      expectNear(bundles.map(valuation.value), bundles.map(plain));

      for (const q of [1, 1 / 3]) {
        const mean = (bundle) =>
          total(
            subsetsOf(bundle).map((kept) => q ** kept.length * (1 - q) ** (bundle.length - kept.length) * plain(kept)),
          );
        const prices = wholePrices.map((price) => q * price);
        const utility = (bundle) => mean(bundle) - total(bundle.map((item) => prices[item]));
        const thinned = valuation.thinned(q);
        const best = Math.max(...bundles.map(utility));
        expectNear(bundles.map(thinned.value), bundles.map(mean));
        expectNear(valuation.expected([], bundles.at(-1), q), mean(bundles.at(-1)));
        expectNear(utility(thinned.demand(prices)), best);
        if (q < 1) continue;
        expect(isLean(thinned.demand(prices))).toBe(true);
        const [floor, listed] = [best - slack - 1e-6, []];
        expect(valuation.enumerate(prices, floor, (bundle) => listed.push(bundle) > 0)).toBe(true);
        const due = bundles.filter((bundle) => bundle.length > 0 && isLean(bundle) && utility(bundle) >= floor);
        expect(listed).toEqual(expect.arrayContaining(due));
      }
    },
  ),
);

const lsvm = (rows) => ({ type: "lsvm", baseValues: { A: 1, B: 2 }, rows, a: 160, b: 4 });
const many = Array.from({ length: 23 }, (_, at) => `lot${at}`);

test.each([
  [lsvm([["A"]]), /baseValues.B: "B" is in none of the rows/],
  [lsvm([["A", "B"], ["A"]]), /rows\[1\]\[0\]: "A" is listed twice/],
  [lsvm([["A", "B", "Z"]]), /rows\[0\]\[2\]: there is no item "Z"/],
  [{ type: "gsvm", baseValues: Object.fromEntries(many.map((name) => [name, 1])) }, /at most 22 items/],
])("bad valuation %# is refused with the place", (valuation, message) => {
  expect(() => toMarket({ items: [...NAMES, ...many], bidders: [{ name: "Ann", valuation }] })).toThrow(message);
});
