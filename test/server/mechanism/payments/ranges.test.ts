import { expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../../server/index.js";
import { conduct, solveEconomies, transcriptOf } from "../../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { rulesOf } from "../../../../shared/mechanisms/registry.js";
import { forAll, packageMarkets } from "../../../support/arbitraries.js";
import { integerOptimum, optimumBy } from "../../../support/brute-force.js";
import { xor } from "../../../support/strategies.js";
import { altered } from "../../../support/tampering.js";

const EXACT = { mechanism: "exact", seed: 1 };
const MARKET = generateMarket({ type: "single-bids", bidders: 30, items: 16, seed: 2, common: 0.5 });
const NO_TIME = { searchSeconds: 1e-9, acceptBest: true };

/** `optimum` is W and each W − W₋ᵢ. */
async function expectHonestAccount({ result, transcript, receipts }, [best, ...surpluses]) {
  const { objective, bound = objective, bidders } = result;
  expect(objective <= best + 1e-7 && best <= bound + 1e-7).toBe(true);
  for (const [seat, { items, share, payment, paymentRange }] of bidders.entries()) {
    expect(payment).toBeLessThanOrEqual(share);
    if (result.gap === undefined || items.length === 0) continue;
    const [least, most] = paymentRange;
    expect(least <= payment && payment <= most).toBe(true);
    // Where the best allocation gives her other lots, the figure can lie outside what anyone may be charged.
    if (!result.payment && objective > best - 1e-7)
      expect(least - 1e-7 <= share - surpluses[seat] && share - surpluses[seat] <= most + 1e-7).toBe(true);
  }
  await verifyTranscript(transcript, receipts);
}

test.each([
  ["a gap", { gap: 0.2 }],
  ["a gap, with basic bidders", { gap: 0.03, basic: true }],
  ["a gap, under core", { gap: 0.2, payment: "core" }],
  ["a gap, with live bidders", { gap: 0.2, private: true }],
  ["no time", NO_TIME],
  ["no time, with basic bidders under core", { ...NO_TIME, basic: true, payment: "core" }],
])("with %s, the bound and the ranges hold against brute force", async (_, options) => {
  let stopped = 0;
  await forAll(40, packageMarkets(5, 7), async (market) => {
    const run = await runAuction(market, { ...EXACT, ...options });
    expect(run.result.gap ?? 0).toBeLessThanOrEqual((options.gap ?? 1) + 1e-9);
    stopped += Number(run.result.gap !== undefined);
    await expectHonestAccount(run, optimumBy(integerOptimum, market));
  });
  expect(stopped).toBeGreaterThan(1);
});

test.each([
  [{ gap: 0.02 }],
  [{ gap: 0.02, basic: true }],
  [NO_TIME],
  [{ ...NO_TIME, private: true }],
  [{ ...NO_TIME, payment: "bid" }],
])("on a larger market with %o, they hold against the finished search", async (options) => {
  const { result } = await runAuction(MARKET, EXACT);
  const run = await runAuction(MARKET, { ...EXACT, ...options });
  expect(run.result.gap).toBeDefined();
  await expectHonestAccount(run, [result.objective, ...result.bidders.map((b) => b.share - b.vcgPayment)]);
});

test("nothing then claims that the outcome is the best, or that honesty was", async () => {
  const { result, receipts } = await runAuction(MARKET, { ...EXACT, ...NO_TIME });
  const rules = rulesOf(result);
  const said = [
    rules.words.does,
    rules.words.objective,
    rules.explainOutcome(result),
    ...receipts.map(rules.explainPayment),
  ];
  expect(result.gap).toBeGreaterThan(0);
  expect(said.join(" ")).not.toMatch(/No other way|Best possible|outbid|each bidder’s best play/);
  for (const receipt of receipts) expect(rules.explainPayment(receipt)).toMatch(/at most [\d.]+% below the best/);
});

test("a gap that the search does not need leaves the result proved", async () => {
  const market = generateMarket({ type: "additive", bidders: 3, items: 4 });
  expect((await runAuction(market, { ...EXACT, gap: 0.1 })).result.gap).toBeUndefined();
});

test("verify refuses a stated gap or range that is not the record's", async () => {
  const { transcript } = await runAuction(MARKET, { ...EXACT, ...NO_TIME });
  const winner = transcript.result.bidders.findIndex(({ paymentRange }) => paymentRange);
  for (const alter of [
    ({ result }) => Object.assign(result, { gap: result.gap / 2 }),
    ({ result }) => Object.assign(result, { gap: undefined, bound: undefined }),
    ({ result }) => result.bidders[winner].paymentRange.fill(1),
  ])
    await expect(verifyTranscript(altered(transcript, alter))).rejects.toThrow(/but the record gives/);
});

test.each([[{}], [{ private: true }], [{ basic: true }]])(
  "verify refuses a forged bound that the answers do not prove: %o",
  async (options) => {
    const trial = await setUpTrial(MARKET, { ...EXACT, ...options });
    const [main, ...rest] = (await solveEconomies(trial)).economies;
    // The host drops a winner, and says that little is lost.
    const [, ...allocation] = main.allocation;
    const bound = (await runAuction(MARKET, EXACT)).result.objective - 1;
    const economies = [{ ...main, allocation, bound }, ...rest.slice(1)];
    const { conclusion } = await conduct({ ...trial, economies });
    const transcript = transcriptOf({ ...trial, record: trial.oracle.record, economies, conclusion });
    await expect(verifyTranscript(transcript)).rejects.toThrow(/is not proved/);
  },
);

test.each(["vcg", "core"])(
  "under %s, a loser's bid sets the price although it is smaller than the gap",
  async (payment) => {
    const bidders = [xor("Big", ["H", 10_000]), xor("Ann", ["B", 100]), xor("Bo", ["B", 90])];
    const { result } = await runAuction({ items: ["H", "B"], bidders }, { ...EXACT, payment, gap: 0.01 });
    expect(result.bidders.map(({ owes }) => owes)).toEqual([0, 90, 0]);
  },
);

test("where a surplus is not proved, no tie moves a winner to lots that she would get below their reserve", async () => {
  const market = {
    items: ["A", "B"].map((name) => ({ name, reserve: 50 })),
    bidders: ["Ann", "Bo"].map((name) => xor(name, ["A", 130], ["B", 60])),
  };
  for (let seed = 0; seed < 8; seed++) {
    const trial = await setUpTrial(market, { ...EXACT, seed, gap: 0.5 });
    const [main, ...marginal] = (await solveEconomies(trial)).economies;
    const stopped = marginal.map((economy) => ({
      ...economy,
      allocation: main.allocation.filter(({ seat }) => seat !== economy.without),
      bound: 80,
    }));
    const { conclusion } = await conduct({ ...trial, economies: [main, ...stopped] });
    expect(conclusion.result.bidders.map(({ payment }) => payment)).toEqual([50, 50]);
  }
});

test("rounding to the currency takes nobody past her bid", async () => {
  const market = { currency: "JPY", items: ["A"], bidders: [xor("Ann", ["A", 100.5])] };
  const { result, transcript, receipts } = await runAuction(market, { ...EXACT, payment: "bid" });
  expect(result.bidders[0]).toMatchObject({ payment: 100.5, owes: 100 });
  await verifyTranscript(transcript, receipts);
});

test("beside huge bids, a search that stops 1 short of its bound does not claim to have finished", async () => {
  const G = 1e10;
  const lots = [{ name: "a", quantity: 2 }, "b", "c", { name: "d", reserve: 4, quantity: 2 }, "e"];
  const bidders = [
    [["e", 6]],
    [
      ["cd", 13],
      ["ace", 20],
    ],
    [
      ["be", 10],
      ["b", 7],
      ["ad", 13],
    ],
    [
      ["abc", 19],
      ["e", 10],
    ],
    [
      ["ad", 15],
      ["be", 11],
    ],
    [["e", 8]],
    [
      ["XZ", 13 * G],
      ["Y", 6 * G],
      ["X", 5 * G],
    ],
    [
      ["YZ", 11 * G],
      ["X", 10 * G],
    ],
    [["YZ", 13 * G]],
    [
      ["X", 6 * G],
      ["XY", 13 * G],
    ],
  ].map((bids, seat) => xor(`bidder${seat}`, ...bids));
  const market = { items: [...lots, { name: "X", reserve: 5 * G }, "Y", "Z"], bidders };
  const { transcript } = await runAuction(market, { ...EXACT, payment: "core", gap: 0.1 });
  await expect(verifyTranscript(transcript)).resolves.toMatchObject({ result: { gap: expect.any(Number) } });
});
