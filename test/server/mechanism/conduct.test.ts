import { describe, expect, test } from "vitest";
import { runAuction, verifyTranscript } from "../../../server/index.js";
import { marketOf } from "../../support/arbitraries.js";
import { total } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

describe.each(["lottery", "exact", "allocate"])("edge cases under %s", (mechanism) => {
  const single = (...values) =>
    marketOf(
      ["A"],
      values.map((A) => ({ type: "additive", values: { A } })),
    );
  const run = async (market) => {
    const { result, transcript } = await runAuction(market, { mechanism, seed: 1 });
    await verifyTranscript(transcript);
    return result;
  };
  const charged = (price, { k }) => (mechanism === "allocate" ? 0 : price / k);

  test("no bidders, or only zeros, sell nothing", async () => {
    for (const market of [single(), single(0, 0)])
      expect(await run(market)).toMatchObject({ objective: 0, revenue: 0, unsold: [{ item: "A", reason: "no-bid" }] });
  });

  test("a lone bidder pays the reserve, and gets nothing that is worth less to her", async () => {
    const items = [
      { name: "A", reserve: 4 },
      { name: "B", reserve: 9 },
    ];
    const result = await run(marketOf(items, [{ type: "additive", values: { A: 10, B: 8 } }]));
    expect(result).toMatchObject({ objective: 6, bidders: [{ items: ["A"], payment: charged(4, result) }] });
  });

  test("in a tie, the winner pays her whole bid", async () => {
    const result = await run(single(7, 7, 7));
    expectNear(
      [result.objective, total(result.bidders.map(({ vcgPayment }) => vcgPayment))],
      [7 / result.k, charged(7, result)],
    );
  });

  test.each([1e-4, 1, 1e10])("values near %d give the same result to scale", async (unit) => {
    const result = await run(single(0.9 * unit, 0.7 * unit, 0.2 * unit));
    expectNear(
      [result.objective, result.bidders[0].vcgPayment],
      [(0.9 * unit) / result.k, charged(0.7 * unit, result)],
      1e-12 * unit,
    );
  });

  test("a huge bid does not blur the price that small rivals set for it", async () => {
    const result = await run(single(1e10, 0.07, 0.05));
    expectNear(result.bidders[0].vcgPayment, charged(0.07, result), 1e-5);
  });

  test.each([
    [1e12, 1],
    [1e10, 0.005],
    [1e9, 1e-3],
  ])("a bid of %d on one lot does not blur a contest near %d for another", async (huge, small) => {
    const values = [{ B: huge }, { A: 0.6 * small }, { A: small }];
    const result = await run(
      marketOf(
        ["A", "B"],
        values.map((own) => ({ type: "additive", values: own })),
      ),
    );
    const [giant, loser, winner] = result.bidders;
    expectNear(
      [giant.vcgPayment, loser.share, winner.share, winner.vcgPayment],
      [0, 0, small / result.k, charged(0.6 * small, result)],
      1e-9 * small,
    );
  });

  test("the largest possible bid does not get a rival's lot for nothing", async () => {
    const grab = () => (query) => (query.kind === "demand" ? { items: [0], value: 1e16 } : null);
    const { result } = await runAuction(single(100, 60), { mechanism, strategies: { bidder1: grab } });
    expect(result.bidders[1].vcgPayment).toBe(charged(100, result));
  });

  test("a bid just above a huge reserve is handled", async () => {
    const result = await run(
      marketOf(
        [{ name: "A", reserve: 1e10 }],
        [1e10 + 7, 1e10 + 3].map((A) => ({ type: "additive", values: { A } })),
      ),
    );
    expectNear([result.objective, result.bidders[0].vcgPayment], [7 / result.k, charged(1e10 + 3, result)], 1e-3);
  });
});
