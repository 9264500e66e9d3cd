import { expect, test } from "vitest";
import { partsOf } from "../../../client/web/common/slip.js";

const parts = (reserves, others, owes, currency) =>
  partsOf({ split: { reserves, others } }, owes, currency).map(([, amount]) => amount);

test("a payment is split only where the parts, as shown, add up to it", () => {
  expect(parts(110.1, 56.17, 166.27, "EUR")).toEqual([110.1, 56.17]);
  expect(parts(0.1, 0.2, 0.3)).toEqual([0.1, 0.2]);
  expect(parts(0, 0, 0)).toEqual([0, 0]);
  // 1.00 and 1.00 would stand above 2.01.
  expect(parts(1.004, 1.004, 2.008)).toEqual([]);
});
