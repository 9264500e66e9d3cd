import { expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../../server/index.js";
import { BidBook } from "../../../../server/mechanism/bids/bid-book.js";
import { totalWeight } from "../../../../server/mechanism/bids/solution.js";
import { conduct, transcriptOf } from "../../../../server/mechanism/conduct.js";
import { WinnerDetermination } from "../../../../server/mechanism/model/winner-determination.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { forAll, itemNames, marketsWithUnits, valuationsWithUnits } from "../../../support/arbitraries.js";
import { bundlesOf, integerOptimum, optimumBy, total, trueValue, unitsOf } from "../../../support/brute-force.js";
import { expectNear, optimumOf } from "../../../support/expectations.js";
import { additive, xor } from "../../../support/strategies.js";
import { copy } from "../../../support/tampering.js";
import { combinations, meets, rules } from "../../../support/tenders.js";

const EXACT = { mechanism: "exact", seed: 1 };
const TYPES = ["additive", "unit-demand", "ranked", "budget-additive", "coverage", "xos", "xor", "or"];

test.each(TYPES)("blocks of type %s give the optimum of brute force, with and without each seat", (type) =>
  forAll(
    40,
    marketsWithUnits([3, 2, 1], 3, (lots) => valuationsWithUnits(lots)[type]),
    async (market) => {
      const { terms, solver } = await setUpTrial(market, EXACT);
      const model = new WinnerDetermination(new BidBook(terms));
      for (const without of [null, 0, 1]) {
        const { packing } = await model.optimum(solver, { without });
        const bidders = market.bidders.filter((_, seat) => seat !== without);
        expectNear(totalWeight(packing), integerOptimum({ ...market, bidders }));
      }
    },
  ),
);

/** The first seat answers live, from a function. */
const mixed = ({ bidders: [first, ...rest], ...market }) => {
  const value = (bundle) => trueValue(first.valuation, bundle);
  return {
    ...market,
    bidders: [{ name: first.name, valuation: { items: market.items.map(({ name }) => name), value } }, ...rest],
  };
};

test.each([
  ["vcg", "highs"],
  ["core", "highs"],
  ["bid", "highs"],
  ["vcg", "glpk"],
])("under %s with %s, sealed seats, live ones and a mix all get the same", (payment, solver) =>
  forAll(30, marketsWithUnits([1, 1, 1, 1], 4), async (market) => {
    const surpluses = [];
    for (const [input, live] of [
      [market, false],
      [market, true],
      [mixed(market), false],
    ]) {
      const { result, transcript, receipts } = await runAuction(input, { ...EXACT, payment, solver, private: live });
      expectNear(optimumOf(result), optimumBy(integerOptimum, market));
      await verifyTranscript(copy(transcript), receipts);
      surpluses.push(result.bidders.map((bidder) => bidder.share - bidder.payment));
    }
    for (const other of surpluses) expectNear(other, surpluses[0]);
  }),
);

test("from a block, no winner is handed a unit that adds nothing", () =>
  forAll(80, marketsWithUnits([3, 2, 1], 3), async (market) => {
    const { result } = await runAuction({ ...market, rules: [{ count: "winners", most: 3 }] }, EXACT);
    for (const [seat, { items, value }] of result.bidders.entries()) {
      const { valuation } = market.bidders[seat];
      expectNear(value, trueValue(valuation, items));
      if (["budget-additive", "coverage", "additive"].includes(valuation.type))
        for (const at of items.keys()) expect(trueValue(valuation, items.toSpliced(at, 1))).toBeLessThan(value);
    }
  }));

test("under the organiser's rules, a sale of any types has the optimum of trying every allocation", () =>
  forAll(60, marketsWithUnits([2, 2, 1], 3), rules(itemNames(3), ["bidder0", "bidder1"], true), async (plain, own) => {
    const market = { ...plain, rules: own };
    const bestOf = (absent) => {
      let best = 0;
      const options = market.bidders.map((_, seat) => (seat === absent ? [[]] : bundlesOf(unitsOf(market))));
      for (const bundles of combinations(options)) {
        const count = (bundle, name) => bundle.filter((item) => item === name).length;
        const shares = bundles.map((bundle) => ({
          award: Object.fromEntries(bundle.map((name) => [name, count(bundle, name)])),
        }));
        if (market.items.some(({ name, quantity }) => count(bundles.flat(), name) > quantity) || !meets(market, shares))
          continue;
        const reserves = total(market.items.map(({ name, reserve }) => reserve * count(bundles.flat(), name)));
        best = Math.max(
          best,
          total(bundles.map((bundle, seat) => trueValue(market.bidders[seat].valuation, bundle))) - reserves,
        );
      }
      return best;
    };
    const { result, transcript, receipts } = await runAuction(market, EXACT);
    expectNear(optimumOf(result), [bestOf(), ...market.bidders.map((_, seat) => bestOf() - bestOf(seat))]);
    await verifyTranscript(copy(transcript), receipts);
  }));

test.each([
  ["a package, in decimal", { type: "xor", bids: [{ items: { T: 3 }, value: 3.3 }] }],
  ["single units", { type: "additive", values: { T: [1.1, 1.1, 1.1] } }],
  ["a budget", { type: "budget-additive", values: { T: [1.1, 1.1, 1.1], U: 1 }, budget: 3.3 }],
  ["a unit beside better ones", { type: "additive", values: { T: [9, 2, 1.1] } }],
])("a sealed bid of just the reserve on %s wins, whatever the seed", async (_, valuation) => {
  const items = [
    { name: "T", quantity: 3, reserve: 1.1 },
    { name: "U", reserve: 5 },
  ];
  const live = { name: "Bo", valuation: { items: ["U"], value: (bundle) => 6 * bundle.length } };
  for (let seed = 0; seed < 6; seed++) {
    const bidders = [{ name: "Ann", valuation }, ...(seed % 2 === 0 ? [] : [live])];
    const { result, transcript } = await runAuction({ currency: "EUR", items, bidders }, { ...EXACT, seed });
    expect(result.bidders[0]).toMatchObject({ items: ["T", "T", "T"], owes: 3.3 });
    await verifyTranscript(copy(transcript));
  }
});

test("in an auction that was opened under the earlier rule, it does not", async () => {
  for (let seed = 0; seed < 8; seed++) {
    const trial = await setUpTrial(
      { items: [{ name: "A", reserve: 5 }], bidders: [additive("Ann", { A: 5 })] },
      { ...EXACT, seed },
    );
    const terms = { ...trial.terms, sellsAtReserve: undefined };
    const { conclusion, economies } = await conduct({ ...trial, terms, fix: async () => undefined });
    expect(conclusion.result.bidders[0]).toMatchObject({ items: [], lost: "under-reserve" });
    await verifyTranscript(copy(transcriptOf({ ...trial, terms, record: trial.oracle.record, economies, conclusion })));
  }
});

const CHAIN = itemNames(151);
/** Each bid shares a lot with the next, so at most every other one can be taken. */
const chained = {
  type: "or",
  bids: CHAIN.slice(1).map((item, at) => ({ items: [CHAIN[at], item], value: 10 + (at % 2) })),
};

test("the limit on linked bids binds only a live seat", async () => {
  const market = { items: CHAIN, bidders: [{ name: "Dealer", valuation: chained }, xor("Ann", [["item1"], 30])] };
  const live = { name: "Ann", valuation: { items: ["item1"], value: (bundle) => 30 * bundle.length } };
  for (const bidders of [market.bidders, [market.bidders[0], live]]) {
    const { result, transcript, receipts } = await runAuction({ ...market, bidders }, EXACT);
    expect(result.bidders.map(({ value, payment, frozen }) => [value, payment, frozen])).toEqual([
      [74 * 11, 0, []],
      [30, 11, []],
    ]);
    await verifyTranscript(copy(transcript), receipts);
  }
  await expect(runAuction(market, { ...EXACT, private: true })).rejects.toThrow(/can link at most 60 bids/);
});

test("an answer that the server gave for a sealed seat must follow from her bids", async () => {
  const live = { name: "Bo", valuation: { items: ["A"], value: (bundle) => 30 * bundle.length } };
  const marketWith = (A) => ({ items: ["A"], bidders: [additive("Ann", { A }), live] });
  const { transcript } = await runAuction(marketWith(10), EXACT);
  const trial = await setUpTrial(marketWith(100), EXACT);
  const { record } = trial.oracle;
  record.rounds.push(...transcript.rounds.filter(({ step }) => !step));
  const { conclusion, economies } = await conduct({ ...trial, economies: transcript.economies });
  await expect(verifyTranscript(transcriptOf({ ...trial, record, economies, conclusion }))).rejects.toThrow(
    /given for "Ann" does not follow from her sealed bids/,
  );
});

test("under core the bills cover the losing offer, unless that would pass a bid", async () => {
  const owed = async (bid) => {
    const bidders = [...[..."ABC"].map((lot) => xor(lot, [lot, bid])), xor("Whole", ["ABC", 100])];
    const run = await runAuction({ currency: "JPY", items: [..."ABC"], bidders }, { ...EXACT, payment: "core" });
    await verifyTranscript(run.transcript, run.receipts);
    return run.result.bidders.map(({ owes }) => owes);
  };
  expect([await owed(50), await owed(33.5)]).toEqual([
    [34, 34, 34, 0],
    [33, 33, 33, 0],
  ]);
});

test("among substitutes, core payments are VCG's with no further search", async () => {
  const market = generateMarket({ type: "agreed", bidders: 5, items: 6 });
  const [sealed, live] = [
    await runAuction(market, { ...EXACT, payment: "core" }),
    await runAuction(market, { ...EXACT, payment: "core", private: true }),
  ];
  expect(sealed.transcript.economies.some(({ discounts }) => discounts)).toBe(false);
  expectNear(...[sealed, live].map(({ result }) => result.bidders.map(({ share, payment }) => share - payment)));
  await verifyTranscript(sealed.transcript, sealed.receipts);
});
