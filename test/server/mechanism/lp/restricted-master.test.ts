import fc from "fast-check";
import { expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../../server/index.js";
import { forAll, markets, valuationsOn } from "../../../support/arbitraries.js";
import { fullLp, integerOptimum, optimumBy } from "../../../support/brute-force.js";
import { expectNear, optimumOf } from "../../../support/expectations.js";
import { basic } from "../../../support/strategies.js";

const sketchersAndPackages = (items) => {
  const { ranked, additive, xor } = valuationsOn(items);
  return fc.oneof(ranked, ranked, additive, xor);
};

/** Her bids are honest, and her sketch is not. */
const sketching =
  (alter) =>
  ({ honest }) =>
  (query) => {
    const answer = honest(query);
    return answer?.sketch ? { ...answer, sketch: alter(answer.sketch) } : answer;
  };
const times = (factor) => sketching((parts) => parts.map((part) => part.with(2, factor * part[2])));

test.each([
  ["an honest sketch", ({ honest }) => honest],
  ["an inflated sketch", times(3)],
  ["a shaded sketch", times(0.5)],
  ["a sketch that is off by a hair", times(1 + 1e-7)],
  ["a sketch with parts left out", sketching((parts) => parts.slice(1))],
  ["a sketch with all in one role", sketching((parts) => parts.map((part) => part.with(0, 0)))],
  [
    "no bids on its bundles",
    ({ honest }) =>
      (query) =>
        query.kind === "bundles" ? null : honest(query),
  ],
])("%s beside packages changes no optimum and no payment", (_, strategy) =>
  forAll(15, markets(5, 4, sketchersAndPackages), async (market) => {
    const strategies = { bidder0: strategy, bidder1: market.bidders.length > 3 ? basic : strategy };
    const exact = await runAuction(market, { mechanism: "exact", strategies });
    expectNear(optimumOf(exact.result), optimumBy(integerOptimum, market));
    await verifyTranscript(exact.transcript);
    const { result } = await runAuction(market, { k: 2, strategies });
    expectNear(
      optimumOf(result),
      optimumBy((some) => fullLp(some, 1 / 2), market),
    );
  }),
);

test.each([
  ["agreed", 0.95],
  ["agreed", 1],
  ["identical", 0],
  ["identical", 1],
  ["single-bids", 0.9],
])("on %s at %d, bidders who only answer demand queries reach the same optimum", async (type, common) => {
  const market = generateMarket({ type, bidders: 5, items: 8, common });
  for (const mechanism of ["lottery", "exact"]) {
    const [full, plain] = [
      await runAuction(market, { mechanism, private: true }),
      await runAuction(market, { mechanism, basic: true }),
    ];
    expectNear(optimumOf(full.result), optimumOf(plain.result), 1e-7);
    await verifyTranscript(full.transcript, full.receipts);
  }
});

test.each(["lottery", "exact", "allocate"])("under %s, bidders who agree need few rounds", async (mechanism) => {
  const { transcript } = await runAuction(generateMarket({ type: "agreed", bidders: 20, items: 40 }), {
    mechanism,
    private: true,
  });
  expect(transcript.rounds.filter(({ step }) => !step).length).toBeLessThan(80);
});
