import { expect, test } from "vitest";
import { costOf } from "../../../shared/bundles/tiers.js";

test("each unit costs the price of the last tier that it lies beyond", () => {
  const tiers = [
    { item: 0, after: 1, price: 10 },
    { item: 1, after: 1, price: Infinity },
    { item: 0, after: 3, price: 100 },
  ];
  const bundles = [[], [0], [0, 0, 0], [0, 0, 0, 0, 0, 1], [1, 1]];
  expect(bundles.map((bundle) => costOf(bundle, [1, 0.5], tiers))).toEqual([0, 1, 21, 221.5, Infinity]);
  expect(costOf([0, 0, 1], [1, 0.5])).toBe(2.5);
});
