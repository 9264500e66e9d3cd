import { describe, expect, test } from "vitest";
import {
  classifyValuation,
  compareMechanisms,
  generateMarket,
  runAuction,
  simulate,
  supportingPrices,
  tryDeviations,
} from "../../server/index.js";
import { classOfType, isWithin } from "../../server/study/guarantees.js";
import { Tally } from "../../server/study/tally.js";
import { toMarket } from "../../shared/files/market.js";
import { MARKET_TYPES } from "../../shared/markets/generate.js";
import { anyValuation, forAll, itemNames, marketOf } from "../support/arbitraries.js";
import { subsetsOf, total, trueValue } from "../support/brute-force.js";
import { expectFrequency, expectNear } from "../support/expectations.js";

const MARKET = generateMarket({ type: "xos", bidders: 4, items: 7, seed: 3 });
const single = (...values) =>
  marketOf(
    ["A"],
    values.map((A) => ({ type: "additive", values: { A } })),
  );

test("in the lottery, mean values and payments are the shares and the VCG payments", async () => {
  const progress = [];
  const { bidders } = await simulate(MARKET, { trials: 6000, seed: 1, onProgress: (done) => progress.push(done) });
  for (const { meanValue, share, valueMargin, meanPayment, vcgPayment, paymentMargin } of bidders) {
    expectNear(meanValue, share, 2 * valueMargin + 1e-9);
    expectNear(meanPayment, vcgPayment, 2 * paymentMargin + 1e-9);
    expect(valueMargin).toBeLessThanOrEqual(0.1 * share);
  }
  expect(progress.at(-1)).toBe(6000);
});

test("an exact tie is drawn anew in each trial", async () => {
  const { bidders } = await simulate(single(1, 1), { mechanism: "exact", trials: 300, seed: 1 });
  expectFrequency(300 * bidders[0].meanValue, 300, 1 / 2);
});

test("the confidence interval is 1.96 standard errors", () => {
  const tally = new Tally();
  for (const value of [2, 4, 4, 4, 5, 5, 7, 9]) tally.add(value);
  expectNear(Object.values(tally.estimate), [5, 1.96 * Math.sqrt(32 / 7 / 8)], 1e-12);
});

test("the comparison has every mechanism and rounding, and none beats the exact one", async () => {
  const { simulations } = await compareMechanisms(MARKET, { trials: 200, seed: 1 });
  expect(simulations.map(({ mechanism, rounding }) => rounding ?? mechanism)).toEqual([
    "exact",
    "lottery",
    "one-step",
    "two-step",
    "three-step",
    "fair",
    "guiding-graph",
  ]);
  for (const { welfare } of simulations) expect(welfare.mean).toBeLessThanOrEqual(simulations[0].objective + 1e-9);
  const { share, guarantee, covered } = simulations.at(-1).bidders[0];
  expect([guarantee, covered]).toEqual([share / 2, true]);
});

test("exaggerating wins the item under allocate, and costs her under the others", async () => {
  const inflating = async (mechanism) =>
    (await tryDeviations(single(8, 10), "bidder0", { mechanism, trials: 50, seed: 1 })).find(
      ({ strategy }) => strategy === "inflate",
    );
  expect(await inflating("allocate")).toMatchObject({ gain: { mean: 8 }, expectedGain: null });
  expect(await inflating("exact")).toMatchObject({ gain: { mean: -2 }, expectedGain: -2 });
  expect(await inflating("lottery")).toMatchObject({ expectedGain: -1 });
});

test("the library takes a value function, repeats itself for a seed, and names bad input", async () => {
  const bidders = MARKET.bidders.map(({ name, valuation }) => ({
    name,
    valuation: { value: (bundle) => trueValue(valuation, bundle) },
  }));
  expectNear((await runAuction({ ...MARKET, bidders })).result.objective, (await runAuction(MARKET)).result.objective);
  expect(await runAuction(MARKET, { seed: "a" })).toEqual(await runAuction(MARKET, { seed: "a" }));
  await expect(runAuction(marketOf(["A"], [undefined]))).rejects.toThrow(/bidder "bidder0": .* needs a valuation/);
  await expect(runAuction(MARKET, { mechanisms: "exact" })).rejects.toThrow(/unknown field "mechanisms"/);
  await expect(runAuction(MARKET, { strategies: { bidder1: "shaed" } })).rejects.toThrow(/Did you mean "shade"/);
  await expect(simulate(MARKET, { trials: 0 })).rejects.toThrow(/trials: must be at least 1/);
});

test.each(MARKET_TYPES)("generated %s markets are valid at any size, and follow their seed", (type) => {
  for (const [bidders, items] of [
    [1, 1],
    [10, 2],
    [12, 300],
  ]) {
    const market = toMarket(generateMarket({ type, bidders, items }), "lottery");
    expect([market.bidders.length, market.items.length]).toEqual([bidders, items]);
  }
  const [a, again, b] = [1, 1, 2].map((seed) => JSON.stringify(generateMarket({ type, bidders: 3, items: 9, seed })));
  expect([a === again, a === b]).toEqual([true, false]);
});

describe("classes of valuations", () => {
  test.each([
    [1, "submodular"],
    [1.01, "xos"],
    [1.5, "xos"],
    [1.51, "subadditive"],
    [2, "subadditive"],
    [2.01, "none"],
  ])("§1.1: with w(S) = %d the three-item example is %s", async (whole, expected) => {
    const valuation = { value: ({ length }) => (length === 3 ? whole : Math.sign(length)) };
    expect((await classifyValuation(valuation, itemNames(3))).class).toBe(expected);
    const prices = await supportingPrices(valuation, itemNames(3));
    expect(prices !== null).toBe(whole <= 1.5);
    if (whole === 1.5) expectNear(Object.values(prices), [0.5, 0.5, 0.5]);
  });

  const items = itemNames(5);
  const bundles = subsetsOf(items);
  const union = (a, b) => [...new Set([...a, ...b])];

  test("the class agrees with the definitions, each witness holds, and XOS clauses give back the valuation", () =>
    forAll(250, anyValuation(items), async (spec) => {
      const w = (bundle) => trueValue(spec, bundle);
      const { class: found, witness, clauses } = await classifyValuation(spec, items);
      const values = new Map(bundles.map((bundle) => [String(bundle), w(bundle)]));
      const at = (bundle) => values.get(String(bundle.toSorted()));
      const always = (holds) =>
        bundles.every((a) =>
          bundles.every((b) => holds(at(union(a, b)), at(a.filter((item) => b.includes(item))), at(a) + at(b))),
        );
      expect(["additive", "submodular", "subadditive"].map((name) => isWithin(found, name))).toEqual([
        always((both, common, apart) => Math.abs(both + common - apart) < 1e-9),
        always((both, common, apart) => both + common <= apart + 1e-9),
        always((both, _, apart) => both <= apart + 1e-9),
      ]);
      expect(isWithin(found, classOfType(spec))).toBe(true);

      const weighed = (terms) => total(terms.map(({ items: own, weight }) => weight * w(own)));
      const uses = (terms, item) =>
        total(terms.filter(({ items: own }) => own.includes(item)).map(({ weight }) => weight));
      expect(witness === null).toBe(found === "additive");
      if (witness) {
        expect(weighed(witness.more)).toBeGreaterThan(weighed(witness.less));
        for (const item of items) expect(uses(witness.less, item)).toBeGreaterThan(uses(witness.more, item) - 1e-9);
      }
      if (found === "xos")
        expectNear(
          bundles.map((bundle) => trueValue({ type: "xos", clauses }, bundle)),
          bundles.map(w),
        );
    }));
});
