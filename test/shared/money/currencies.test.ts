import { expect, test } from "vitest";
import { currencyChoices, isCurrency } from "../../../shared/money/currencies.js";
import { decimalsOf } from "../../../shared/money/money.js";

test.each(Object.entries({ VED: 2, CLF: 4, XCG: 2, ZWG: 2, SLE: 2, JPY: 0, KWD: 3 }))(
  "%s is offered by name, and has %i decimals",
  (code, decimals) => {
    expect([isCurrency(code), decimalsOf(code)]).toEqual([true, decimals]);
    expect(currencyChoices().find((choice) => choice.code === code).name).toMatch(/[a-z]/);
  },
);

test("a withdrawn currency still opens, and is offered only where it is chosen", () => {
  const offers = (chosen) => currencyChoices(chosen).some(({ code }) => code === "HRK");
  expect([isCurrency("HRK"), offers(), offers("HRK")]).toEqual([true, false, true]);
});

test("other words are no currencies", () => {
  expect(["eur", "EURO", "XXX", "ABC", ""].filter(isCurrency)).toEqual([]);
});
