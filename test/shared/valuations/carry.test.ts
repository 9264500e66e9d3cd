import { expect, test } from "vitest";
import { carried } from "../../../shared/valuations/carry.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { anyValuationWithUnits, forAll } from "../../support/arbitraries.js";
import { bundlesOf, trueValue } from "../../support/brute-force.js";

test("every bundle that is left after an edit keeps its value", async () => {
  const lots = Object.entries({ A: 3, B: 1, C: 2 }).map(([name, quantity]) => ({ name, quantity }));
  const edit = [
    { kind: "renamed", lot: "A", to: "B" },
    { kind: "quantity", lot: "A", from: 3, to: 2 },
    { kind: "renamed", lot: "B", to: "C" },
    { kind: "removed", lot: "C" },
  ];
  const loader = new ValuationLoader([{ name: "B", quantity: 2 }, "C"]);
  await forAll(300, anyValuationWithUnits(lots), async (spec) => {
    const after = loader.load(carried(spec, edit));
    for (const bundle of bundlesOf(["A", "A", "B"]))
      expect(after.value(bundle.map((lot) => "AB".indexOf(lot)))).toBeCloseTo(trueValue(spec, bundle), 9);
  });
});

test("a map of lots cannot lose one that others would close up over", () => {
  const spec = { type: "lsvm", baseValues: { A: 1, C: 1 }, rows: [["A", "B", "C"]], a: 160, b: 4 };
  expect(() => carried(spec, [{ kind: "removed", lot: "B" }])).toThrow(/hole where "B" was/);
  expect(carried(spec, [{ kind: "removed", lot: "C" }]).rows).toEqual([["A", "B"]]);
});
