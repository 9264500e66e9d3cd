import { expect, test } from "vitest";
import { generateMarket, runAuction, tryDeviations, verifyTranscript } from "../../../../server/index.js";
import { conduct, solveEconomies, transcriptOf } from "../../../../server/mechanism/conduct.js";
import { core } from "../../../../server/mechanism/payments/core.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { checkReceipt } from "../../../../shared/draw/receipt.js";
import { rulesOf } from "../../../../shared/mechanisms/registry.js";
import { forAll, marketsWithUnits, packageMarkets } from "../../../support/arbitraries.js";
import { integerOptimum, leastCost, optimumBy, subsetsOf, total } from "../../../support/brute-force.js";
import { expectNear, optimumOf } from "../../../support/expectations.js";
import { xor } from "../../../support/strategies.js";
import { altered } from "../../../support/tampering.js";

const CORE = { mechanism: "exact", payment: "core", seed: 1 };
const LOCALS = { items: ["A", "B"], bidders: [xor("West", ["A", 8]), xor("East", ["B", 7]), xor("Whole", ["AB", 10])] };
const paymentsIn = ({ result }) => result.bidders.map(({ payment }) => payment);

/** Returns whether VCG was outside the core. */
async function expectCorePoint(market, options) {
  const { result, transcript, receipts } = await runAuction(market, { ...CORE, ...options });
  const [best, ...vcg] = optimumBy(integerOptimum, market);
  expectNear(optimumOf(result), [best, ...vcg]);
  const seats = [...market.bidders.keys()];
  const coalitions = subsetsOf(seats)
    .slice(1)
    .map((members) => ({
      members,
      most: best - integerOptimum({ ...market, bidders: market.bidders.filter((_, seat) => !members.includes(seat)) }),
    }));
  const surpluses = result.bidders.map(({ share, payment }) => share - payment);
  for (const { members, most } of coalitions)
    expect(total(members.map((seat) => surpluses[seat]))).toBeLessThan(most + 1e-8);
  expectNear(
    total(surpluses),
    -leastCost(
      seats.map(() => -1),
      coalitions,
    ),
  );
  const away = seats.map((seat) => surpluses[seat] - vcg[seat]);
  const face = [...coalitions, { members: seats, least: total(surpluses) - 1e-9 }];
  expectNear(leastCost(away, face), total(seats.map((seat) => away[seat] * surpluses[seat])), 1e-5);
  await verifyTranscript(transcript, receipts);
  return total(vcg) > total(surpluses) + 1e-6;
}

test.each([
  ["sealed bids", {}],
  ["bidders who list", { private: true }],
  ["basic bidders", { basic: true }],
  ["GLPK", { solver: "glpk" }],
])("against all coalitions, payments are in the core, least, and nearest to VCG's, with %s", async (_, options) => {
  let beyondVcg = 0;
  await forAll(25, packageMarkets(5, 6), async (market) => {
    beyondVcg += Number(await expectCorePoint(market, options));
  });
  expect(beyondVcg).toBeGreaterThan(3);
});

test("the same holds with quantities, for every type", () =>
  forAll(25, marketsWithUnits([3, 2, 1], 4), async (market) => void (await expectCorePoint(market, {}))));

test("two local bidders match the whole bid, each equally far from VCG", async () => {
  const run = await runAuction(LOCALS, CORE);
  expectNear(paymentsIn(run), [5.5, 4.5, 0]);
  expect(run.result.bidders.map(({ vcgPayment }) => vcgPayment)).toEqual([3, 2, 0]);
  expect(run.result).toMatchObject({ payment: "core" });
  expect(run.result.bidders[0].split).toBeUndefined();
  expect(rulesOf(run.result).explainOutcome(run.result)).toMatch(/best only under VCG/);
});

test("a huge bid elsewhere does not blur them", async () => {
  const market = { items: ["A", "B", "C"], bidders: [...LOCALS.bidders, xor("Giant", ["C", 1e11])] };
  expectNear(paymentsIn(await runAuction(market, CORE)), [5.5, 4.5, 0, 0], 1e-9);
});

test("under bid, each winner pays her bid, also when a tie decides", async () => {
  expect(paymentsIn(await runAuction(LOCALS, { ...CORE, payment: "bid" }))).toEqual([8, 7, 0]);
  const tied = { items: ["A"], bidders: [xor("One", ["A", 0.3]), xor("Two", ["A", 0.3])] };
  for (const seed of [1, 2, 3, 4]) {
    const run = await runAuction(tied, { ...CORE, payment: "bid", seed });
    expect(paymentsIn(run).sort()).toEqual([0, 0.3]);
    await verifyTranscript(run.transcript, run.receipts);
  }
});

test("shading pays under core and bid, and not under VCG", async () => {
  const gainUnder = async (payment) =>
    (await tryDeviations(LOCALS, "West", { ...CORE, payment, trials: 1 })).find(({ strategy }) => strategy === "shade");
  const found = [await gainUnder("vcg"), await gainUnder("core"), await gainUnder("bid")];
  // She bids 5.6 for 8. East's VCG payment then rises by 2.4, and under core West is spared half of that.
  expectNear(
    found.map(({ gain }) => gain.mean),
    [0, 1.2, 2.4],
  );
  expectNear(
    found.map(({ expectedGain }) => expectedGain),
    [0, 1.2, 2.4],
  );
});

test("a VCG result says when losers offered more than was collected", async () => {
  const { result } = await runAuction(LOCALS, { mechanism: "exact" });
  expect(result.losersOffered).toEqual({ amount: 10, names: ["Whole"] });
  expect(rulesOf(result).explainOutcome(result)).toMatch(/Whole won nothing, yet offered 10\.00/);
  const plain = { items: ["A"], bidders: [xor("One", ["A", 5]), xor("Two", ["A", 4])] };
  expect((await runAuction(plain, { mechanism: "exact" })).result.losersOffered).toBeUndefined();
});

test("another mechanism refuses a payment rule", () =>
  expect(runAuction(LOCALS, { payment: "core" })).rejects.toThrow(/needs the mechanism exact/));

test("where bidders sketch substitutes, core payments are VCG's", async () => {
  const { result } = await runAuction(generateMarket({ type: "ranked", bidders: 6, items: 12 }), CORE);
  expectNear(
    paymentsIn({ result }),
    result.bidders.map(({ vcgPayment }) => vcgPayment),
  );
});

/** A transcript whose hashes and figures all follow from economies that a host has altered. */
async function forged(alter) {
  const trial = await setUpTrial(LOCALS, CORE);
  const economies = alter((await solveEconomies(trial)).economies);
  const { conclusion } = await conduct({ ...trial, economies });
  return transcriptOf({ ...trial, record: trial.oracle.record, economies, conclusion });
}
const withDiscounts = (economies, discounts) => economies.with(-1, { ...economies.at(-1), discounts });

test.each([
  ["VCG's payments, with the challenge left out", (all) => all.slice(0, 3), /not just those/],
  [
    "VCG's payments, said to be upheld",
    (all) => withDiscounts([...all.slice(0, 3), { ...all[0] }], [5, 5, 0]),
    /not optimal/,
  ],
  [
    "more than the least",
    (all) => withDiscounts([...all.slice(0, -1), { ...all.at(-1), allocation: all[0].allocation }], [1, 1, 0]),
    /not the least/,
  ],
  ["a challenge that claims nothing", (all) => all.with(-1, { ...all.at(-1), witness: true }), /not the least/],
  [
    "a group whose bids do not fit together",
    (all) =>
      all.toSpliced(3, 0, { ...all[0], witness: true, allocation: [...all[0].allocation, ...all[1].allocation] }),
    /infeasible/,
  ],
])("verify refuses %s", async (_, alter, reason) =>
  expect(verifyTranscript(await forged(alter))).rejects.toThrow(reason),
);

test("payments in the core that are least in total, but shared unevenly, are refused", async () => {
  const { book, economies } = await solveEconomies(await setUpTrial(LOCALS, CORE));
  expectNear(economies.at(-1).discounts, [2.5, 2.5, 0]);
  expect(() => core.check(book, withDiscounts(economies, [3, 2, 0]))).toThrow(/nearest/);
});

test("verify accepts what the forger left alone, and refuses a changed payment", async () => {
  const transcript = await forged((all) => all);
  await verifyTranscript(transcript);
  const shifted = altered(transcript, ({ result: { bidders } }) => {
    bidders[0].payment += 0.5;
    bidders[1].payment -= 0.5;
  });
  await expect(verifyTranscript(shifted)).rejects.toThrow(/payment is stated as 6/);
});

test("a receipt shows her a payment that is not the fixed one, and a rule that is not the announced one", async () => {
  const [receipt] = (await runAuction(LOCALS, CORE)).receipts;
  expect(checkReceipt(receipt, { payment: "core" })).toEqual([]);
  expect(checkReceipt(receipt, { payment: "vcg" })).toEqual(["the rules are not the ones announced"]);
  const raised = altered(receipt, ({ result }) => Object.assign(result, { payment: 6, owes: 6 }));
  expect(checkReceipt(raised)).toContain("your payment is not the one that was fixed");
  expect(checkReceipt(altered(raised, ({ entry }) => Object.assign(entry, { payment: 6 })))).toEqual([
    "your bundles are not the ones that were fixed",
  ]);
});

test.each([10, 1e9, 1e12])(
  "a contest of %d on other lots does not move small winners out of the core",
  async (huge) => {
    const small = [xor("a", ["A", 10]), xor("b", ["B", 10]), xor("c", ["C", 10])];
    const losers = [xor("ab", ["AB", 15]), xor("bc", ["BC", 15]), xor("ac", ["AC", 14])];
    const giants = [xor("x", ["X", 0.8 * huge]), xor("y", ["Y", 0.7 * huge]), xor("xy", ["XY", huge])];
    const run = await runAuction({ items: [..."ABCXY"], bidders: [...small, ...losers, ...giants] }, CORE);
    expectNear(paymentsIn(run).slice(0, 3), [7, 8, 7]);
    expectNear(
      paymentsIn(run)
        .slice(6, 8)
        .map((payment) => payment / huge),
      [0.55, 0.45],
    );
    await verifyTranscript(run.transcript, run.receipts);
  },
);
