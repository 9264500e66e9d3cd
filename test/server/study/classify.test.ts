import { describe, expect, test } from "vitest";
import { classifyValuation, supportingPrices } from "../../../server/index.js";
import { classOfType, isWithin } from "../../../server/study/guarantees.js";
import { anyValuation, forAll, itemNames } from "../../support/arbitraries.js";
import { subsetsOf, total, trueValue } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

describe("classes of valuations", () => {
  test.each([
    [1, "submodular"],
    [1.01, "xos"],
    [1.5, "xos"],
    [1.51, "subadditive"],
    [2, "subadditive"],
    [2.01, "none"],
  ])("§1.1: with w(S) = %d the three-item example is %s", async (whole, expected) => {
    const valuation = { value: ({ length }) => (length === 3 ? whole : Math.sign(length)) };
    expect((await classifyValuation(valuation, itemNames(3))).class).toBe(expected);
    const prices = await supportingPrices(valuation, itemNames(3));
    expect(prices !== null).toBe(whole <= 1.5);
    if (whole === 1.5) expectNear(Object.values(prices), [0.5, 0.5, 0.5]);
  });

  const items = itemNames(5);
  const bundles = subsetsOf(items);
  const union = (a, b) => [...new Set([...a, ...b])];

  test("the class agrees with the definitions, each witness holds, and XOS clauses give back the valuation", () =>
    forAll(250, anyValuation(items), async (spec) => {
      const w = (bundle) => trueValue(spec, bundle);
      const { class: found, witness, clauses } = await classifyValuation(spec, items);
      const values = new Map(bundles.map((bundle) => [String(bundle), w(bundle)]));
      const at = (bundle) => values.get(String(bundle.toSorted()));
      const always = (holds) =>
        bundles.every((a) =>
          bundles.every((b) => holds(at(union(a, b)), at(a.filter((item) => b.includes(item))), at(a) + at(b))),
        );
      expect(["additive", "submodular", "subadditive"].map((name) => isWithin(found, name))).toEqual([
        always((both, common, apart) => Math.abs(both + common - apart) < 1e-9),
        always((both, common, apart) => both + common <= apart + 1e-9),
        always((both, _, apart) => both <= apart + 1e-9),
      ]);
      expect(isWithin(found, classOfType(spec))).toBe(true);

      const weighed = (terms) => total(terms.map(({ items: own, weight }) => weight * w(own)));
      const uses = (terms, item) =>
        total(terms.filter(({ items: own }) => own.includes(item)).map(({ weight }) => weight));
      expect(witness === null).toBe(found === "additive");
      if (witness) {
        expect(weighed(witness.more)).toBeGreaterThan(weighed(witness.less));
        for (const item of items) expect(uses(witness.less, item)).toBeGreaterThan(uses(witness.more, item) - 1e-9);
      }
      if (found === "xos")
        expectNear(
          bundles.map((bundle) => trueValue({ type: "xos", clauses }, bundle)),
          bundles.map(w),
        );
    }));
});
