import { expect, test } from "vitest";
import { payable } from "../../shared/money.js";

test.each([
  [166.26999999999998, undefined, 166.27],
  [1 / 3, undefined, 0.33333333333333],
  [0.000123, undefined, 0.000123],
  [1.005, "EUR", 1.01],
  [2.6749999999999998, "EUR", 2.68],
  [999_999_999_999.99, "USD", 999_999_999_999.99],
  [166.5, "JPY", 167],
  [1.23456, "KWD", 1.235],
])("%d in %s is owed as %d", (payment, currency, owes) => expect(payable(payment, currency)).toBe(owes));

test("noise that large sums leave in a small payment goes too", () =>
  expect([payable(1.27 + 3e-9, undefined, 1e8), payable(4e-13, undefined, 5000)]).toEqual([1.27, 0]));
