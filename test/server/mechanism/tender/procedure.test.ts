import { describe, expect, test } from "vitest";
import { runAuction, verifyTranscript } from "../../../../server/index.js";
import { conduct, solveEconomies, transcriptOf } from "../../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { forAll } from "../../../support/arbitraries.js";
import { leastCost, subsetsOf, total } from "../../../support/brute-force.js";
import { expectFrequency, expectNear } from "../../../support/expectations.js";
import { altered, copy, leavesOf, nudge } from "../../../support/tampering.js";
import { contractsOf, costOf, leastCostOf, meets, rules, SUPPLIERS, tenders } from "../../../support/tenders.js";

const tenderOf = (items, offers, more = {}) => ({
  side: "buy",
  items,
  bidders: offers.map((offer, at) => ({ name: SUPPLIERS[at], offer: Array.isArray(offer) ? { bids: offer } : offer })),
  ...more,
});

test.each(["highs", "glpk"])(
  "with %s, the award is the cheapest of all, or the refusal names a least cause",
  async (solver) => {
    const seen = { awarded: 0, lots: 0, rules: 0 };
    await forAll(solver === "highs" ? 300 : 100, tenders(), async (tender) => {
      const least = leastCostOf(tender);
      const run = await runAuction(tender, { seed: 1, solver }).catch((error) => error);
      if (least === Infinity) {
        expect(run.code, run.message).toBe("no-award");
        const clashing = run.rules.map((at) => tender.rules[at]);
        expect(leastCostOf(tender, clashing)).toBe(Infinity);
        for (const at of clashing.keys()) expect(leastCostOf(tender, clashing.toSpliced(at, 1))).toBeLessThan(Infinity);
        expect(run.lots.length > 0).toBe(clashing.length === 0);
        seen[clashing.length > 0 ? "rules" : "lots"]++;
        return;
      }
      if (run instanceof Error) throw run;
      const { cost, bidders } = run.result;
      expectNear([cost, costOf(tender, bidders)], [least, least]);
      expect(meets(tender, bidders)).toBe(true);
      for (const [at, { award, price, payment }] of bidders.entries()) {
        const same = ({ award: other }) =>
          String(Object.entries(other).sort()) === String(Object.entries(award).sort());
        expectNear([price, payment], Array(2).fill(contractsOf(tender.bidders[at].offer).find(same).price));
      }
      await verifyTranscript(copy(run.transcript), run.receipts);
      seen.awarded++;
    });
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(3);
  },
);

test("under VCG a winner is paid what she saves, and under core the most that no coalition undercuts", async () => {
  let limited = 0;
  await forAll(120, tenders(true), async (tender) => {
    const savedBy = (members) => leastCostOf(tender, tender.rules, members) - leastCostOf(tender);
    const surplusesUnder = async (payment) => {
      const { result, transcript, receipts } = await runAuction(tender, { payment, seed: 1 });
      await verifyTranscript(transcript, receipts);
      return result.bidders.map((bidder) => bidder.payment - bidder.price);
    };
    const [vcg, core] = [await surplusesUnder("vcg"), await surplusesUnder("core")];
    expectNear(
      vcg,
      [0, 1, 2].map((seat) => savedBy([seat])),
    );
    const coalitions = subsetsOf([0, 1, 2])
      .slice(1)
      .map((members) => ({ members, most: savedBy(members) }));
    for (const { members, most } of coalitions)
      expect(total(members.map((seat) => core[seat]))).toBeLessThan(most + 1e-8);
    expectNear(total(core), -leastCost([-1, -1, -1], coalitions));
    limited += Number(total(core) < total(vcg) - 1e-6);
  });
  expect(limited).toBeGreaterThan(0);
});

test("a scenario's rules are added to the tender's", () =>
  forAll(40, tenders(true), rules(["A", "B", "C"], SUPPLIERS, false), async (tender, added) => {
    const { result, transcript } = await runAuction({ ...tender, scenarios: [{ name: "What if", rules: added }] });
    const least = leastCostOf(tender, [...tender.rules, ...added]);
    if (least === Infinity)
      expect(result.scenarios[0]).toMatchObject({ cost: null, cause: expect.stringMatching(/rule/) });
    else expectNear(result.scenarios[0].cost, least);
    await verifyTranscript(transcript);
  }));

test("an offer of just the ceiling is bought, in decimal", async () => {
  const tender = tenderOf([{ name: "A", quantity: 3, ceiling: 1.1 }], [[{ items: { A: 3 }, price: 3.3 }]]);
  for (let seed = 0; seed < 12; seed++)
    expect((await runAuction(tender, { seed })).result).toMatchObject({ cost: 3.3, bidders: [{ award: { A: 3 } }] });
});

test("the seed breaks a tie evenly", async () => {
  const tender = tenderOf([{ name: "A", quantity: 5000 }], Array(2).fill([{ items: ["A"], price: 0.42, most: 5000 }]));
  let first = 0;
  for (let seed = 0; seed < 80; seed++)
    first += Number((await runAuction(tender, { seed })).result.bidders[0].price > 0);
  expectFrequency(first, 80, 1 / 2);
});

test.each([1e6, 1e9])("among %d units, no unit slips past a fixed charge or a band", async (quantity) => {
  const tender = tenderOf(
    [{ name: "A", quantity }],
    [
      [{ items: ["A"], price: 0.001, most: quantity - 3 }],
      [{ items: ["A"], price: 0.002, most: quantity, fixed: 500 }],
      [{ items: ["A"], price: 40, most: 10 }],
    ],
  );
  const { result, transcript } = await runAuction(tender);
  expect(result.bidders.map(({ award }) => award.A)).toEqual([quantity - 3, undefined, 3]);
  await verifyTranscript(transcript);
});

test("what is due is rounded in decimal, half up", async () => {
  const tender = tenderOf([{ name: "A", quantity: 3 }], [[{ items: ["A"], price: 0.335, most: 3 }]], {
    currency: "EUR",
  });
  expect((await runAuction(tender)).result.bidders[0]).toMatchObject({ price: 1.005, due: 1.01 });
});

const PLAIN = tenderOf(
  [
    { name: "A", ceiling: 10 },
    { name: "B", quantity: 2, ceiling: 10 },
  ],
  [
    [
      { items: ["A"], price: 4 },
      { items: ["B"], price: 7, most: 2 },
    ],
    [{ items: ["B"], price: 6, most: 2 }],
  ],
);

test.each([
  [{ bidders: [{ name: "N", valuation: { type: "additive", values: {} } }] }, {}, /bidders\[0\].valuation: a supplier/],
  [
    tenderOf(PLAIN.items, [[{ items: ["A"], price: 1, least: 3, most: 2 }]]),
    {},
    /bids\[0\].least: least \(3\) is above/,
  ],
  [
    { rules: [{ count: "winners", most: 1, bidders: ["Nort"] }] },
    {},
    /rules\[0\].bidders\[0\]: .*Did you mean "North"/,
  ],
  [{ items: ["A", PLAIN.items[1]] }, { payment: "vcg" }, /items\[0\].ceiling: .*needs a ceiling/],
  [{ rules: [{ count: "spend", most: 9 }] }, { payment: "core" }, /rules\[0\].count: .*allows no rule on spend/],
  [{}, { payment: "vcg", review: true }, /review: .*allows no review/],
  [{}, { mechanism: "lottery" }, /needs the mechanism exact/],
  [{}, { private: true }, /sealed/],
  [{}, { maxBid: 15 }, /bidder "North": the whole offer can come to 18/],
])("bad terms %# are refused with their place and cause", (change, options, message) =>
  expect(runAuction({ ...PLAIN, ...change }, options)).rejects.toThrow(message),
);

describe("a tender's transcript", async () => {
  const tender = {
    ...PLAIN,
    rules: [{ count: "winners", most: 2 }],
    scenarios: [{ name: "One", rules: [{ count: "winners", most: 1 }] }],
  };
  const { transcript, receipts } = await runAuction(tender, { seed: 1 });

  test("fails when any one figure or word in it is altered", async () => {
    for (const path of leavesOf(copy(transcript)))
      await expect(verifyTranscript(altered(transcript, (t) => nudge(t, path))), path.join(".")).rejects.toMatchObject({
        name: "LotwiseError",
      });
  });

  test("tells a supplier nothing of a rival, a rule or a ceiling", () => {
    expect(JSON.stringify(receipts[0])).not.toMatch(/South|winners|ceiling/);
  });

  test.each([
    [
      "a dearer award",
      ([main, scenario]) => [{ ...main, allocation: scenario.allocation }, scenario],
      /main economy is not optimal/,
    ],
    [
      "a scenario called impossible",
      ([main, scenario]) => [main, { ...scenario, allocation: [], unmet: "no" }],
      /can be met/,
    ],
    ["a scenario that breaks its rule", ([main]) => [main, { ...main, scenario: 0 }], /breaks the rule/],
  ])("does not pass with %s, even if it is hashed correctly", async (_, alter, reason) => {
    const trial = await setUpTrial(tender, { seed: 1 });
    const economies = alter((await solveEconomies(trial)).economies);
    const { conclusion } = await conduct({ ...trial, economies });
    await expect(
      verifyTranscript(transcriptOf({ ...trial, record: trial.oracle.record, economies, conclusion })),
    ).rejects.toThrow(reason);
  });
});

test("with no time, it takes the first award that it finds, and its bound holds", () =>
  forAll(40, tenders(), async (tender) => {
    const least = leastCostOf(tender);
    if (least === Infinity) return;
    const { result, transcript } = await runAuction(tender, { searchSeconds: 1e-9, acceptBest: true });
    expect((result.bound ?? result.cost) <= least + 1e-7 && least <= result.cost + 1e-7).toBe(true);
    await verifyTranscript(copy(transcript));
  }));
