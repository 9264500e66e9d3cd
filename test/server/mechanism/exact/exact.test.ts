import fc from "fast-check";
import { expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../../server/index.js";
import { welfareOf } from "../../../../server/mechanism/bids/solution.js";
import { solveEconomies } from "../../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { anyValuation, forAll, itemNames, marketOf, markets } from "../../../support/arbitraries.js";
import { fullLp, integerOptimum, optimumBy, trueValue } from "../../../support/brute-force.js";
import { expectFrequency, expectNear, optimumOf } from "../../../support/expectations.js";
import { basic, everyone } from "../../../support/strategies.js";

const packages = (items) => {
  const bid = fc.record({
    items: fc.subarray(items, { minLength: 2, maxLength: 3 }),
    value: fc.integer({ min: 30, max: 60 }),
  });
  return fc.record({ type: fc.constant("xor"), bids: fc.array(bid, { minLength: 2, maxLength: 4 }) });
};
const WITH_GAP = markets(5, 4, (items) => fc.oneof(packages(items), packages(items), anyValuation(items))).filter(
  (market) => fullLp(market) > integerOptimum(market) + 0.01,
);

test.each([
  ["sealed bids", () => ({})],
  ["sealed bids and GLPK", () => ({ solver: "glpk" })],
  ["bidders who list", () => ({ private: true })],
  ["those and GLPK", () => ({ private: true, solver: "glpk" })],
  ["bidders who answer only demand queries", (market) => ({ strategies: everyone(market, basic) })],
  ["one such bidder among the rest", () => ({ strategies: { bidder1: basic } })],
])("where the LP has a gap, welfare and payments equal brute force with %s", (_, optionsFor) =>
  forAll(30, WITH_GAP, async (market) => {
    const { result, transcript, receipts } = await runAuction(market, {
      mechanism: "exact",
      seed: 1,
      ...optionsFor(market),
    });
    expectNear(optimumOf(result), optimumBy(integerOptimum, market));
    expectNear(result.welfare, result.objective);
    result.bidders.forEach(({ items, value, share, payment, vcgPayment }, seat) => {
      expectNear([value, share, payment], [trueValue(market.bidders[seat].valuation, items), value, vcgPayment]);
    });
    expect((await verifyTranscript(transcript, receipts)).solvedAgain).toBeGreaterThan(0);
  }),
);

test.each([false, true])("on markets of every type, welfare and payments equal brute force, private: %s", (live) =>
  forAll(80, markets(5, 4), async (market) => {
    expectNear(
      optimumOf((await runAuction(market, { mechanism: "exact", private: live })).result),
      optimumBy(integerOptimum, market),
    );
  }),
);

test.each([
  ["regions", 14, 36],
  ["xos", 10, 16],
  ["budget-additive", 6, 12],
])("on a larger %s market, blocks, listing and branching agree", async (type, bidders, items) => {
  const market = generateMarket({ type, bidders, items });
  const listed = await runAuction(market, { mechanism: "exact", private: true });
  expectNear(optimumOf((await runAuction(market, { mechanism: "exact" })).result), optimumOf(listed.result), 1e-6);
  const branched = await runAuction(market, { mechanism: "exact", strategies: everyone(market, basic) });
  expectNear(optimumOf(branched.result), optimumOf(listed.result), 1e-6);
});

test.each([false, true])("the seed breaks ties, evenly and repeatably, private: %s", async (live) => {
  const market = marketOf(itemNames(2), Array(3).fill({ type: "additive", values: { item0: 5, item1: 5 } }));
  const winnerWith = async (seed) =>
    (await runAuction(market, { mechanism: "exact", private: live, seed })).result.bidders.findIndex(({ items }) =>
      items.includes("item0"),
    );
  const wins = [0, 0, 0];
  for (let seed = 0; seed < 150; seed++) wins[await winnerWith(seed)]++;
  for (const own of wins) expectFrequency(own, 150, 1 / 3);
  expect(await winnerWith(7)).toBe(await winnerWith(7));
});

test("luck never beats a bid that is higher by a hair", async () => {
  const market = marketOf(
    ["A"],
    [1000, 1000.00001].map((A) => ({ type: "additive", values: { A } })),
  );
  for (let seed = 0; seed < 12; seed++)
    expect((await runAuction(market, { mechanism: "exact", seed })).result.bidders[1].items).toEqual(["A"]);
});

test("when time runs out it reports a true gap, and given more it reaches the optimum", async () => {
  const market = generateMarket({ type: "regions", bidders: 14, items: 36 });
  const optimum = (await runAuction(market, { mechanism: "exact" })).result.objective;
  const trial = await setUpTrial(market, { mechanism: "exact", private: true });
  const gaps = [];
  // The clock is the solver's to read, so one that claims to have run out stands in for a hard market.
  const solveMip = async (problem) =>
    gaps.length === 0 ? { optimal: false, point: problem.start, bound: Infinity } : trial.solver.solveMip(problem);
  const { book, economies } = await solveEconomies({
    ...trial,
    solver: { ...trial.solver, solveMip },
    onTimeLimit: async (gap) => void gaps.push(gap),
  });
  expect(gaps).toHaveLength(1);
  expect(gaps[0].best).toBeLessThanOrEqual(optimum + 1e-9);
  expect(gaps[0].bound).toBeGreaterThan(optimum);
  expectNear(welfareOf(book, economies[0]), optimum);
});
