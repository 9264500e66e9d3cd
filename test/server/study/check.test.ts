import { expect, test } from "vitest";
import { checkMarket } from "../../../server/study/check.js";
import { classifyValuation, supportingPrices } from "../../../server/study/classify.js";
import { classOfType, isWithin } from "../../../server/study/guarantees.js";
import { anyValuationWithUnits, forAll } from "../../support/arbitraries.js";
import { bundlesOf, total, trueValue, unitsOf } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

const items = [
  { name: "a", quantity: 3 },
  { name: "b", quantity: 2 },
];
const units = unitsOf({ items });

test("a valuation over units has the class of the same valuation over separate lots", () =>
  forAll(120, anyValuationWithUnits(items), async (spec) => {
    const value = (bundle) =>
      trueValue(
        spec,
        bundle.map((name) => name[0]),
      );
    const apart = await classifyValuation(
      { value },
      units.map((name, at) => name + at),
    );
    const found = await classifyValuation(spec, items);
    expect(found.class).toBe(apart.class);
    expect(isWithin(found.class, classOfType(spec, items))).toBe(true);
    if (found.witness) {
      const side = (terms) => total(terms.map((term) => term.weight * value(term.items)));
      expect(side(found.witness.more)).toBeGreaterThan(side(found.witness.less));
    }
    const bundles = bundlesOf(units);
    if (found.clauses)
      expectNear(
        bundles.map((bundle) => trueValue({ type: "xos", clauses: found.clauses }, bundle)),
        bundles.map(value),
        1e-6,
      );
    if (!isWithin(found.class, "xos")) return;
    const prices = await supportingPrices(spec, items, units);
    const excess = (bundle) => total(bundle.map((name) => prices[name] ?? 0)) - value(bundle);
    expectNear([excess(units), Math.max(...bundles.map(excess))], [0, 0], 1e-6);
  }));

test("up to 14 useful units are looked at, and more go by type", async () => {
  const lists = [[5, 4], Array(15).fill(5), Array(20).fill(5)];
  const { bidders } = await checkMarket(
    {
      items: [{ name: "a", quantity: 20 }],
      bidders: lists.map((a, seat) => ({ name: `bidder${seat}`, valuation: { type: "additive", values: { a } } })),
    },
    () => {},
  );
  expect(bidders.map((bidder) => `${bidder.class} by ${bidder.basis}`)).toEqual([
    "submodular by bundles",
    "submodular by type",
    "additive by type",
  ]);
});
