import { expect, test } from "vitest";
import { limitEffect } from "../../../../client/web/bidder/limit-effect.js";
import { runAuction } from "../../../../server/index.js";

const items = [
  { name: "Cake", reserve: 25 },
  { name: "Lamp", reserve: 35 },
  { name: "Rug", reserve: 45 },
];
const settings = { mechanism: "exact", sealed: true };
const limited = (budget) => ({ type: "budget-additive", values: { Cake: 100, Lamp: 100, Rug: 100 }, budget });
const effectOf = (budget) => limitEffect(limited(budget), { items, settings, currency: "EUR" });
const wonWith = async (budget) =>
  (await runAuction({ items, bidders: [{ name: "Ann", valuation: limited(budget) }] }, settings)).result.bidders[0]
    .items;

test("she is told beforehand what the auction then does with her limit", async () => {
  expect(await wonWith(120)).toEqual(["Cake"]);
  expect(effectOf(120)).toBe(
    "Your limit of 120.00 EUR can cost you lots. Even if nobody else bids, you win only Cake, and not Lamp and Rug. Without the limit you would win them all, with reserves of 105.00 EUR.",
  );
  expect([await wonWith(244), effectOf(244)]).toEqual([["Cake", "Lamp"], expect.stringContaining("and not Rug.")]);
  expect([await wonWith(245), effectOf(245)]).toEqual([["Cake", "Lamp", "Rug"], undefined]);
  expect([await wonWith(20), effectOf(20)]).toEqual([[], expect.stringContaining("you win nothing")]);
});
