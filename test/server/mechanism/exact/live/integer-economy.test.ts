import { expect, test } from "vitest";
import { IntegerEconomy } from "../../../../../server/mechanism/exact/live/integer-economy.js";
import { Bidding } from "../../../../../server/mechanism/lp/bidding.js";
import { solveMainLp } from "../../../../../server/mechanism/lp/economies.js";
import { setUpTrial } from "../../../../../server/study/trial.js";

const pair = (name, items) => ({ name, valuation: { type: "xor", bids: [{ items, value: 10 }] } });
/** The LP gives each half her pair, for 15. Only one can have hers whole. */
const TRIANGLE = {
  items: ["A", "B", "C", "D"],
  bidders: [pair("Ann", ["A", "B"]), pair("Bo", ["B", "C"]), pair("Cy", ["A", "C"])],
};

test.each([
  ["more lots for the same amount", { items: [0, 1, 3], value: 10 }, false],
  ["other lots", { items: [0, 3], value: 5 }, true],
])("a late bid on %s: whether the solver is needed again", async (_, bid, needed) => {
  const bidding = new Bidding(await setUpTrial(TRIANGLE, { mechanism: "exact", basic: true }));
  const economy = new IntegerEconomy(await solveMainLp(bidding, false));
  economy.guess();
  expect([economy.value, economy.needsSolver()]).toEqual([10, true]);
  economy.noteSolver();
  expect(economy.needsSolver()).toBe(false);
  const before = bidding.book.columns.length;
  bidding.book.seats[0].addBid(bid);
  expect([bidding.book.columns.length, economy.needsSolver()]).toEqual([before + 1, needed]);
  bidding.close();
});
