import { expect, test } from "vitest";
import { neighboursOf } from "../../../shared/bidding/neighbours.js";

test("neighbours add, drop or swap one unit, each once and never past the supply", () => {
  const best = { items: [0, 0, 1], value: 3 };
  const thinned = { value: (bundle) => bundle.length };
  const found = neighboursOf(best, [0, 1, 2], thinned, [0, 0, 0], 20, (item) => [3, 1, 1][item]);
  expect(found.map(({ items }) => items.join("")).sort()).toEqual(["00", "000", "0001", "0012", "002", "01", "012"]);
});
