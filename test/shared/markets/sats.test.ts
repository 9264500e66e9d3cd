import { expect, test } from "vitest";
import { generateMarket, runAuction, seededRandom, verifyTranscript } from "../../../server/index.js";
import { complementNames, toMarket } from "../../../shared/files/market.js";
import { randomValuation } from "../../../shared/markets/generate.js";
import { randomLots } from "../../../shared/markets/lots.js";
import { isNewValuation } from "../../../shared/protocol/features.js";

test.each([
  ["gsvm", 10, 473.6037836],
  ["lsvm", 2, 450.3156301],
])("%s with seed %i has its published optimum", async (type, seed, optimum) => {
  const { result, transcript, receipts } = await runAuction(generateMarket({ type, seed }), {
    mechanism: "exact",
    seed: 1,
  });
  expect(result.welfare).toBeCloseTo(optimum, 6);
  await verifyTranscript(transcript, receipts);
});

test.each(["gsvm", "lsvm"])("every %s bidder fits a lottery, shows complements and needs protocol 2", (type) => {
  const market = toMarket(generateMarket({ type }), "lottery");
  expect(complementNames(market)).toEqual(market.bidders.map(({ name }) => name));
  expect(market.bidders.every(({ valuation }) => isNewValuation(valuation))).toBe(true);
});

test.each(["gsvm", "lsvm"])("a random %s valuation fits any lots", (type) => {
  const [random, items] = [seededRandom(1), Array.from({ length: 40 }, (_, at) => `lot${at}`)];
  const valuation = randomValuation(random, type, randomLots(random, items));
  expect(complementNames(toMarket({ items, bidders: [{ name: "Ann", valuation }] }, "lottery"))).toEqual(["Ann"]);
});

test.each([1.5, "x", "9223372036854775808"])("the seed %s is refused", (seed) => {
  expect(() => generateMarket({ type: "gsvm", seed })).toThrow(/whole number that fits in 64 bits/);
});
