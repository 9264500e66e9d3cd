import { expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../server/index.js";
import { toMarket } from "../../../shared/files/market.js";
import { FIELD_MARKETS, MARKET_TYPES } from "../../../shared/markets/generate.js";

test.each(MARKET_TYPES)("generated %s markets are valid at any size, and follow their seed", (type) => {
  for (const [bidders, items] of [
    [1, 1],
    [10, 2],
    [12, 300],
  ]) {
    const market = toMarket(generateMarket({ type, bidders, items }), "lottery");
    expect([market.bidders.length, market.items.length]).toEqual([bidders, items]);
  }
  const [a, again, b] = [1, 1, 2].map((seed) => JSON.stringify(generateMarket({ type, bidders: 3, items: 9, seed })));
  expect([a === again, a === b]).toEqual([true, false]);
});

test.each(FIELD_MARKETS)("a generated %s is valid at any size, and has an outcome that verifies", async (type) => {
  for (const [bidders, items] of [
    [0, 1],
    [1, 1],
    [2, 2],
    [3, 5],
    [30, 70],
  ])
    toMarket(generateMarket({ type, bidders, items }), "exact");
  const { result, transcript } = await runAuction(generateMarket({ type, bidders: 4, items: 6 }), {
    mechanism: "exact",
  });
  expect(result.cost ?? result.objective).toBeGreaterThan(0);
  await verifyTranscript(transcript);
});

test.each(["agreed", "additive"])("along the dial, %s bidders' values of a lot draw together", (type) => {
  const spreadAt = (common) => {
    const { bidders } = generateMarket({ type, bidders: 20, items: 4, common });
    const values = bidders.map(({ valuation }) => valuation.values.lot1);
    return Math.max(...values) - Math.min(...values);
  };
  expect(spreadAt(0)).toBeGreaterThan(10);
  expect(spreadAt(0.5)).toBeCloseTo(spreadAt(0) / 2, 1);
  expect(spreadAt(1)).toBe(0);
});
