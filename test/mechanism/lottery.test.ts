import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generateMarket, runAuction, seededRandom, verifyTranscript } from "../../server/index.js";
import { solveEconomies } from "../../server/mechanism/conduct.js";
import { solveOnce } from "../../server/study/simulate.js";
import { setUpTrial } from "../../server/study/trial.js";
import { abortBound, chooseK } from "../../shared/draw/lottery.js";
import { checkReceipt } from "../../shared/draw/receipt.js";
import { forAll, itemNames, marketOf, markets } from "../support/arbitraries.js";
import { fullLp, optimumBy, total, trueValue } from "../support/brute-force.js";
import { expectFrequency, expectNear, optimumOf } from "../support/expectations.js";

test("k is the smallest whose abort bound is small enough", () => {
  const shapes = [
    [0, 3],
    [1, 5],
    [2, 6],
    [4, 9],
    [6, 10],
    [20, 60],
    [50, 100],
    [100, 300],
  ];
  expect(shapes.map(([seats, items]) => chooseK(seats, items))).toEqual([1, 1, 2, 4, 5, 7, 8, 10]);
  // Three seats: Pr[all three claim] = 1/27, and Pr[at least two] = 7/27.
  expectNear([abortBound(3, 2, 2), abortBound(3, 2, 1), abortBound(3, 2, 3)], [2 / 27, 14 / 27, 0], 1e-15);
});

test.each(["highs", "glpk"])("with %s, the optimum and the surpluses are those of the LP over all bundles", (solver) =>
  forAll(60, markets(5, 4), async (market) => {
    const { result, transcript } = await runAuction(market, { solver, seed: 1 });
    expectNear(
      optimumOf(result),
      optimumBy((some) => fullLp(some, 1 / result.k), market),
    );
    await verifyTranscript(transcript);
  }),
);

test.each(["ranked", "mixed", "xos"])(
  "on a %s market too large for brute force, the two solvers agree",
  async (type) => {
    const market = generateMarket({ type, bidders: 9, items: 24 });
    const [highs, glpk] = [await runAuction(market), await runAuction(market, { solver: "glpk" })];
    expectNear(optimumOf(highs.result), optimumOf(glpk.result), 1e-6);
    await verifyTranscript(highs.transcript);
  },
);

test.each(["highs", "glpk"])("with %s, a few additive bidders on many tied items pay second prices", async (solver) => {
  const random = seededRandom(2);
  const items = itemNames(70);
  const values = [0, 1, 2].map(() => items.map(() => Math.ceil(8 * random())));
  const market = marketOf(
    items,
    values.map((own) => ({ type: "additive", values: Object.fromEntries(items.map((item, at) => [item, own[at]])) })),
  );
  const itemByItem = ({ bidders }) =>
    total(items.map((item) => Math.max(...bidders.map(({ valuation }) => valuation.values[item])))) / 3;
  const { result, transcript } = await runAuction(market, { solver });
  expectNear(optimumOf(result), optimumBy(itemByItem, market));
  await verifyTranscript(transcript);
});

test.each(["lottery", "exact"])("under %s, 0 ≤ P ≤ V also against bidders who answer at random", (mechanism) =>
  forAll(60, markets(4, 4), fc.nat(), async (market, seed) => {
    const random = seededRandom(seed);
    const babble = () => {
      const items = [0, 1, 2, 3].filter(() => random() < 0.5);
      return { items, value: items.length > 0 ? 120 * random() : 0 };
    };
    const replies = {
      demand: babble,
      list: () => ({ bids: [babble()] }),
      gain: () => ({ gain: 200 * random() - 50 }),
      nonce: () => null,
      value: () => null,
    };
    const erratic = () => (query) => replies[query.kind]();
    const { result, transcript } = await runAuction(market, {
      mechanism,
      seed,
      strategies: { bidder0: erratic, bidder1: erratic },
    });

    // Computed from the record, where no clamp can hide a fault.
    const firstBids = transcript.rounds.flatMap(({ replies }) =>
      replies.flatMap(({ seat, answers }) =>
        answers
          .flatMap((answer) => [answer, ...(answer?.more ?? []), ...(answer?.bids ?? [])])
          .map((bid) => ({ seat, ...bid })),
      ),
    );
    const stated = ({ seat, items }) => {
      const same = (bid) => bid.seat === seat && String(bid.items) === String(items);
      return transcript.reductions.find(same)?.counted ?? firstBids.find(same).value;
    };
    const net = (part) =>
      part.probability * (stated(part) - total(part.items.map((item) => market.items[item].reserve)) / result.k);
    const [main, ...marginal] = transcript.economies.map(({ without, allocation }) => ({
      without,
      welfare: total(allocation.map(net)),
    }));
    for (const { without, welfare } of marginal) {
      const { share, vcgPayment, payment } = result.bidders[without];
      expectNear(vcgPayment, share - (main.welfare - welfare));
      expect(vcgPayment).toBeGreaterThanOrEqual(0);
      expect(vcgPayment).toBeLessThanOrEqual(share);
      expect(payment).toBeGreaterThanOrEqual(0);
    }
    await verifyTranscript(transcript);
  }),
);

// Three bidders who each want one pair of three items: the LP gives each her pair half of the time.
const TRIANGLE = marketOf(
  ["A", "B", "C"],
  [
    ["A", "B"],
    ["B", "C"],
    ["A", "C"],
  ].map((items) => ({ type: "xor", bids: [{ items, value: 9 }] })),
);

describe("the draw", () => {
  test("each claimant wins each item with probability 1/k, independently, alone or not", async () => {
    const { draw } = await solveOnce(TRIANGLE, { trials: 1, seed: 3 });
    const counts = { alone: [0, 0, 0, 0], contested: [0, 0, 0, 0] };
    for (let number = 0; number < 9000; number++) {
      const { awards } = await draw(number);
      const sold = awards.flatMap(({ won }) => won);
      expect(new Set(sold).size).toBe(sold.length);
      const [first, second] = awards[2].reveals;
      if (first) counts[first.rank + second.rank > 0 ? "contested" : "alone"][2 * first.won + second.won]++;
    }
    for (const own of Object.values(counts))
      for (const [at, chance] of [4 / 9, 2 / 9, 2 / 9, 1 / 9].entries()) expectFrequency(own[at], total(own), chance);
    expectFrequency(total(Object.values(counts).flat()), 9000, 1 / 2);
  });

  test.each(["settled", "flat"])("a forced abort allocates and charges nothing under the %s charge", async (charge) => {
    const runs = await Promise.all(
      [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => runAuction(TRIANGLE, { k: 1, seed, charge })),
    );
    const aborted = runs.filter(({ result }) => result.aborted);
    expect(aborted.length).toBeGreaterThan(0);
    for (const { result, transcript, receipts } of aborted) {
      expect(result.bidders).toMatchObject(
        Array(3).fill({ items: [], payment: 0, vcgPayment: 4.5 - (result.objective - 9) }),
      );
      expect(result.unsold.map(({ reason }) => reason)).toEqual(["aborted", "aborted", "aborted"]);
      await verifyTranscript(transcript, receipts);
    }
  });

  test("a truthful subadditive bidder's claim ends at what she won, and she never pays more", () =>
    forAll(120, markets(5, 3), fc.nat(), async (market, seed) => {
      const { result, receipts } = await runAuction(market, { seed });
      result.bidders.forEach(({ items, value, claim, payment, share, vcgPayment, complements }, seat) => {
        const worth = trueValue(market.bidders[seat].valuation, items);
        expectNear([value, payment], [worth, share && (vcgPayment * claim) / share], 1e-9);
        expect(checkReceipt(receipts[seat])).toEqual([]);
        if (complements) return;
        expectNear(claim, worth, 1e-9);
        expect(payment).toBeLessThanOrEqual(worth * (1 + 1e-12));
      });
    }));

  test("the flat charge is the VCG payment, whatever was won", async () => {
    const market = marketOf(
      ["A"],
      [10, 6].map((A) => ({ type: "additive", values: { A } })),
    );
    const runs = await Promise.all([1, 2, 3, 4, 5, 6].map((seed) => runAuction(market, { charge: "flat", seed })));
    expect(new Set(runs.map(({ result }) => `${result.bidders[0].value} for ${result.bidders[0].payment}`))).toEqual(
      new Set(["0 for 3", "10 for 3"]),
    );
  });
});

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

test.each([
  ["drops a column", (solution) => ({ ...solution, used: solution.used.slice(1) }), /only prove a bound/],
  ["oversells", (solution) => ({ ...solution, used: solution.used.map(([id, x]) => [id, 3 * x]) }), /infeasible/],
  [
    "returns no numbers",
    (solution) => ({ ...solution, prices: solution.prices.map(() => Number.NaN) }),
    /only prove a bound/,
  ],
])("a solver that %s is refused, not believed", async (_, corrupt, cause) => {
  const trial = await setUpTrial(TRIANGLE, {});
  const openLp = (shape) => {
    const session = trial.solver.openLp(shape);
    return { solve: async (...call) => (await session.solve(...call)).map(corrupt), close: () => session.close() };
  };
  await expect(solveEconomies({ ...trial, solver: { openLp } })).rejects.toThrow(cause);
});
