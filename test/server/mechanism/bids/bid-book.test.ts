import fc from "fast-check";
import { expect, test } from "vitest";
import { generateMarket, runAuction, seededRandom, verifyTranscript } from "../../../../server/index.js";
import { forAll, itemNames, markets } from "../../../support/arbitraries.js";
import { total } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";
import { additive } from "../../../support/strategies.js";

const EXACT = { mechanism: "exact", private: true, seed: 1 };
const pricesShownTo = (seat, { rounds }) =>
  rounds.flatMap(({ replies }) =>
    replies
      .filter((reply) => reply.seat === seat)
      .flatMap(({ queries }) => queries.flatMap(({ prices }) => prices ?? [])),
  );

test.each(["highs", "glpk"])("with %s, the loser of one lot is not shown what the winner bid", async (solver) => {
  const market = { items: ["A"], bidders: [additive("Ann", { A: 100 }), additive("Bo", { A: 30 })] };
  expect(Math.max(...pricesShownTo(1, (await runAuction(market, { ...EXACT, solver })).transcript))).toBe(30);
});

test("a loser who wanted nothing at lower prices cannot bid the winner up", async () => {
  const market = {
    items: ["A"],
    bidders: [additive("Ann", { A: 100 }), additive("Bo", { A: 30 }), additive("Mal", {})],
  };
  const answers = { demand: { items: [], value: 0 }, list: { bids: [{ items: [0], value: 99.99 }] }, nonce: null };
  const strategies = { Mal: () => (query) => answers[query.kind] };
  const { result, transcript, receipts } = await runAuction(market, { ...EXACT, strategies });
  expect(result.bidders[0]).toMatchObject({ items: ["A"], payment: 30 });
  expect(transcript.reductions).toEqual([{ seat: 2, items: [0], stated: 99.99, counted: 0 }]);
  await verifyTranscript(transcript, receipts);
});

test("a bid above her earlier answers counts up to them, and the record says so", async () => {
  const market = { items: ["A", "B"], bidders: [additive("Ann", { A: 100, B: 100 }), additive("Mal", {})] };
  let asked = 0;
  const late = () => (query) =>
    query.kind === "demand"
      ? asked++ === 0
        ? { items: [0], value: 40 }
        : { items: [], value: 0 }
      : query.kind === "list"
        ? { bids: [{ items: [0, 1], value: 199 }] }
        : null;
  const { result, transcript } = await runAuction(market, { ...EXACT, strategies: { Mal: late } });
  expect(result.bidders).toMatchObject([{ payment: 40 }, { reducedBids: 1 }]);
  expect(transcript.reductions).toMatchObject([{ seat: 1, items: [0, 1], stated: 199 }]);
  expect(transcript.reductions[0].counted).toBeLessThanOrEqual(40);
  await expect(verifyTranscript({ ...transcript, reductions: [] })).rejects.toThrow(/reductions/);
});

test("honest bids are never reduced", () =>
  forAll(80, markets(5, 4), fc.constantFrom("lottery", "exact"), async (market, mechanism) => {
    expect((await runAuction(market, { mechanism })).transcript.reductions).toEqual([]);
  }));

test("small raises do not hold the search open, and she pays what her rivals lose", async () => {
  const [items, random] = [itemNames(24), seededRandom(1)];
  const rivals = ["Ann", "Bo", "Cy"].map((name) =>
    additive(name, Object.fromEntries(items.map((item) => [item, Math.ceil(100 * random())]))),
  );
  const known = [];
  const drip = () => (query) => {
    if (query.kind !== "demand") return query.kind === "list" ? { bids: [] } : null;
    const priceOf = (bundle) => total(bundle.map((item) => query.prices[item]));
    const utility = Math.max(0, ...known.map(({ items, value }) => value - priceOf(items)));
    const bundle = [...items.keys()].filter(() => random() < 0.8);
    known.push({ items: bundle, value: known.length === 0 ? 2400 : priceOf(bundle) + utility + 0.01 });
    return known.at(-1);
  };
  const { result } = await runAuction(
    { items, bidders: [additive("Mal", {}), ...rivals] },
    { ...EXACT, strategies: { Mal: drip } },
  );
  const [mal] = result.bidders;
  expect(result.rounds).toBeLessThan(80);
  expect(mal.items.length).toBeGreaterThan(0);
  expectNear(
    mal.payment,
    total(mal.items.map((item) => Math.max(...rivals.map(({ valuation }) => valuation.values[item])))),
  );
});

test("the bid limit freezes only a bidder who has contradicted herself", async () => {
  const market = generateMarket({ type: "additive", bidders: 4, items: 20 });
  const { result } = await runAuction(market, { ...EXACT, bidLimit: 1, strategies: { bidder1: "contradict" } });
  expect(result.bidders.map(({ frozen }) => frozen)).toEqual([[{ stage: "bidding", reason: "bid-limit" }], [], [], []]);
});

test.each(["lottery", "exact", "allocate"])(
  "under %s, bids at the end of the range of doubles stop nothing",
  async (mechanism) => {
    for (const tiny of [5e-324, 1e-310, 1e-250, 1e-150]) {
      const market = { items: ["A"], bidders: [additive("Ann", { A: 100 }), additive("Bo", { A: tiny })] };
      const { result, transcript } = await runAuction(market, { mechanism, seed: 1 });
      expectNear([result.objective, result.bidders[0].vcgPayment], [100 / result.k, 0], 1e-100);
      await verifyTranscript(transcript);
    }
  },
);
