import { expect, test } from "vitest";
import { billed, money, owesOf, payable, totalShown } from "../../../shared/money/money.js";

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

test("amounts have their currency's decimals, and a total is the sum of what is shown", () => {
  expect([money(1234.5, "JPY"), money(1.005, "EUR"), money(2, "KWD")]).toEqual(["1,235 JPY", "1.01 EUR", "2.000 KWD"]);
  const bidders = [{ payment: 10 / 3 }, { payment: 10 / 3 }, { payment: 10 / 3 }];
  expect([totalShown({ bidders }), totalShown({ bidders, currency: "JPY" })]).toEqual(["9.99", "9 JPY"]);
  expect(owesOf({ payment: 166.26999999999998 }, {})).toBe(166.27);
});

test.each([
  [100.5, 100.5, "JPY", 100],
  [100.5, 101, "JPY", 101],
  [0.30000000000000004, 0.3, "EUR", 0.3],
  [0.295, 0.299, "EUR", 0.29],
  [100.5, null, "JPY", 101],
])("a payment of %d on a bid of %s %s is billed as %d", (payment, value, currency, owes) =>
  expect(billed({ payment, value }, currency)).toBe(owes),
);
