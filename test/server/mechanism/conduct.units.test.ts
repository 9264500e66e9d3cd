import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runAuction, simulate, verifyTranscript } from "../../../server/index.js";
import { solveOnce } from "../../../server/study/simulate.js";
import { ROUNDINGS } from "../../../shared/protocol/settings.js";
import { forAll, marketOf, marketsWithUnits } from "../../support/arbitraries.js";
import { fullLp, integerOptimum, optimumBy, total, trueValue, unitsOf } from "../../support/brute-force.js";
import { expectFrequency, expectNear, optimumOf } from "../../support/expectations.js";
import { additive, basic, everyone } from "../../support/strategies.js";

/** The same market with each unit as a lot of its own, for bidders who cannot tell them apart. */
function unitByUnit(market) {
  const lotOf = (unit) => unit.split("#")[0];
  return {
    items: market.items.flatMap(({ name, quantity = 1, reserve }) =>
      Array.from({ length: quantity }, (_, unit) => ({ name: `${name}#${unit}`, reserve })),
    ),
    bidders: market.bidders.map(({ name, valuation }) => ({
      name,
      valuation: { value: (units) => trueValue(valuation, units.map(lotOf)) },
    })),
  };
}

const count = (names, name) => names.filter((other) => other === name).length;

test.each(["lottery", "exact", "allocate"])(
  "under %s, quantities give the k, optimum and surpluses of the market unit by unit",
  (mechanism) =>
    forAll(40, marketsWithUnits([3, 2, 1], 4), fc.constantFrom("highs", "glpk"), async (market, solver) => {
      const { result, transcript, receipts } = await runAuction(market, { mechanism, solver, seed: 1 });
      const apart = (await runAuction(unitByUnit(market), { mechanism, seed: 1 })).result;
      expect(result.k).toBe(apart.k);
      const figures = (own) => optimumOf(own).slice(0, mechanism === "allocate" ? 1 : undefined);
      expectNear(figures(result), figures(apart));
      expectNear(result.objective, mechanism === "exact" ? integerOptimum(market) : fullLp(market, 1 / result.k));
      const all = [...result.bidders.flatMap(({ items }) => items), ...result.unsold.map(({ item }) => item)];
      expect(all.sort()).toEqual(unitsOf(market).sort());
      result.bidders.forEach(
        ({ items, value }, seat) => void expectNear(value, trueValue(market.bidders[seat].valuation, items)),
      );
      await verifyTranscript(transcript, receipts);
    }),
);

const packages = fc.array(
  fc.record({
    items: fc.record({ A: fc.integer({ min: 1, max: 3 }), B: fc.integer({ min: 1, max: 2 }) }, { requiredKeys: ["A"] }),
    value: fc.integer({ min: 30, max: 60 }),
  }),
  { minLength: 1, maxLength: 3 },
);
const WITH_GAP = fc
  .array(packages, { minLength: 3, maxLength: 4 })
  .map((lists) =>
    marketOf(
      [
        { name: "A", quantity: 5, reserve: 2 },
        { name: "B", quantity: 3, reserve: 0 },
      ],
      lists.map((bids) => ({ type: "xor", bids })),
    ),
  )
  .filter((market) => fullLp(market) > integerOptimum(market) + 0.01);

test.each([
  ["lists", () => ({})],
  ["branch and price", (market) => ({ strategies: everyone(market, basic) })],
  ["branch and price on GLPK", (market) => ({ solver: "glpk", strategies: everyone(market, basic) })],
])("where packages of units leave a gap, %s equal brute force", (_, optionsFor) =>
  forAll(25, WITH_GAP, async (market) => {
    const { result, transcript } = await runAuction(market, { mechanism: "exact", ...optionsFor(market) });
    expectNear(optimumOf(result), optimumBy(integerOptimum, market));
    await verifyTranscript(transcript);
  }),
);

test("10,000 units of a lot take the rounds and the queries that 10 do", async () => {
  const effort = async (scale) => {
    const bids = [
      [4, 41],
      [4, 39],
      [3, 27],
      [5, 44],
      [2, 15],
    ].map(([units, value]) => ({ type: "xor", bids: [{ items: { A: units * scale }, value: value * scale }] }));
    const { result, transcript } = await runAuction(marketOf([{ name: "A", quantity: 10 * scale }], bids), {
      mechanism: "exact",
    });
    return [result.objective / scale, result.rounds, result.queries, transcript.economies[0].prices.length];
  };
  expect(await effort(1000)).toEqual(await effort(1));
});

const PAIRS = marketOf(
  [{ name: "A", quantity: 3 }],
  [9, 8, 7].map((value) => additive("", { A: [value, value - 0.5] }).valuation),
);
// Each wants two of three units, so the LP leaves one of them a half chance.
const FRACTIONAL = marketOf(
  [{ name: "A", quantity: 3 }],
  [9, 8].map((value) => ({ type: "xor", bids: [{ items: { A: 2 }, value }] })),
);

test("each claimed unit is won with chance 1/k, independently, shared or not", async () => {
  const { draw } = await solveOnce({ ...FRACTIONAL, items: [{ name: "A", quantity: 5 }] }, { trials: 1, seed: 3 });
  const falls = new Map();
  for (let number = 0; number < 6000; number++) {
    const { awards } = await draw(number);
    expect(total(awards.map(({ won }) => won.length))).toBeLessThanOrEqual(5);
    for (const { reveals } of awards.filter((award) => award.reveals.length > 0)) {
      const [claims, fall] = [reveals.map(({ rank }) => rank).join(), reveals.map(({ won }) => Number(won)).join("")];
      if (!falls.get(claims)?.push(fall)) falls.set(claims, [fall]);
    }
  }
  expect([...falls.keys()].some((ranks) => ranks.includes("1"))).toBe(true);
  for (const own of falls.values())
    for (const fall of new Set(own)) expectFrequency(count(own, fall), own.length, 0.5 ** fall.length);
});

test("a draw aborts only past k claims for each unit", async () => {
  const aborts = async (market) => (await simulate(market, { k: 1, trials: 400, seed: 1 })).aborts;
  expect(await aborts(PAIRS)).toBe(0);
  expectFrequency(await aborts(FRACTIONAL), 400, 0.5);
});

describe.each(ROUNDINGS)("the %s rounding", (rounding) => {
  const study = (market, leftovers) =>
    simulate(market, { mechanism: "allocate", rounding, leftovers, trials: 300, seed: 1 });

  test("hands out no more units than there are, and leftovers only help", async () => {
    const [bare, full] = [await study(FRACTIONAL, false), await study(FRACTIONAL, true)];
    expect(full.itemsSold.mean).toBeLessThanOrEqual(3);
    expect(full.itemsSold.mean).toBeGreaterThanOrEqual(bare.itemsSold.mean);
    expect(full.welfare.mean).toBeGreaterThanOrEqual(bare.welfare.mean);
  });

  test("keeps a whole solution's guarantee", async () => {
    const { bidders } = await study({ ...PAIRS, bidders: PAIRS.bidders.slice(0, 2) }, false);
    expect(bidders.map(({ share }) => share)).toEqual([17.5, 8]);
    for (const { meanValue, valueMargin, guarantee } of bidders)
      expect(meanValue + 2 * valueMargin).toBeGreaterThanOrEqual(guarantee);
  });
});
