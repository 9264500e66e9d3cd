import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../shared/basics/random.js";
import { BiddingProxy } from "../../../shared/bidding/proxy.js";
import { showsComplements } from "../../../shared/valuations/complements.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { amount, forAll, itemNames, valuationsOn } from "../../support/arbitraries.js";
import { expectedValue, subsetsOf, total, trueValue } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

const NAMES = itemNames(6);
const BUNDLES = subsetsOf([...NAMES.keys()]);
const named = (bundle) => bundle.map((item) => `item${item}`);
const load = (source, names = NAMES, mechanism = "lottery") =>
  new ValuationLoader(
    names.map((name) => ({ name })),
    mechanism,
  ).load(source);
const cost = (bundle, prices) => total(bundle.map((item) => prices[item]));
const perItem = (arbitrary) => fc.array(arbitrary, { minLength: NAMES.length, maxLength: NAMES.length });
const priceLists = perItem(fc.oneof({ weight: 5, arbitrary: amount.map((price) => price / 4) }, fc.constant(Infinity)));

const KINDS = [
  ...Object.entries(valuationsOn(NAMES)).map(([type, specs]) => [type, specs, (spec) => spec]),
  ["a value function", valuationsOn(NAMES).xor, (spec) => ({ value: (bundle) => trueValue(spec, bundle) })],
];

describe.each(KINDS)("%s", (_, specs, sourceOf) => {
  test("w, w* and demand equal brute force, with some items unavailable", () =>
    forAll(80, specs, fc.constantFrom(1, 1 / 2, 1 / 3, 1 / 7), priceLists, async (spec, q, prices) => {
      const valuation = load(sourceOf(spec));
      const thinned = valuation.thinned(q);
      const truth = (bundle) => expectedValue(spec, named(bundle), () => q);
      expectNear(
        BUNDLES.map(valuation.value),
        BUNDLES.map((bundle) => trueValue(spec, named(bundle))),
        1e-10,
      );
      expectNear(BUNDLES.map(thinned.value), BUNDLES.map(truth), 1e-10);
      const utility = (bundle) => truth(bundle) - cost(bundle, prices);
      expectNear(utility(thinned.demand(prices)), Math.max(...BUNDLES.map(utility)), 1e-10);
    }));

  test("the expectation with some items sure and some pending equals brute force", () =>
    forAll(60, specs, perItem(fc.constantFrom(0, 0.2, 1)), async (spec, chances) => {
      const truth = expectedValue(spec, NAMES, (name) => chances[NAMES.indexOf(name)]);
      const withChance = (chance) => [...NAMES.keys()].filter((item) => chances[item] === chance);
      expectNear(load(sourceOf(spec)).expected(withChance(1), withChance(0.2), 0.2), truth, 1e-10);
    }));

  test("a list covers every bundle above the floor", () =>
    forAll(60, specs, priceLists, amount, async (spec, prices, depth) => {
      const utility = (bundle) => trueValue(spec, named(bundle)) - cost(bundle, prices);
      const floor = Math.max(...BUNDLES.map(utility)) - depth / 3;
      const proxy = new BiddingProxy(load(sourceOf(spec)), {
        items: NAMES.map((name) => ({ name })),
        k: 1,
        interest: null,
      });
      const { bids } = proxy.answer({ kind: "list", prices, floor: floor - 1e-9, limit: 100 });
      expectNear(
        bids.map(({ value }) => value),
        bids.map(({ items }) => trueValue(spec, named(items))),
      );
      for (const bundle of BUNDLES.filter((each) => utility(each) >= floor)) {
        const inside = bids.filter(({ items }) => items.every((item) => bundle.includes(item)));
        expectNear(Math.max(0, ...inside.map(({ value }) => value)), trueValue(spec, named(bundle)));
      }
    }));
});

describe("valuations that are searched, not tabled", () => {
  const random = seededRandom(5);
  const cents = (most) => Math.ceil(100 * most * random()) / 100;
  const table = (names, make) => Object.fromEntries(names.map((name) => [name, make()]));
  const needs = itemNames(10);
  const WIDE = [
    [19, (names) => ({ type: "budget-additive", values: table(names, () => cents(50)), budget: 120 })],
    [
      15,
      (names) => ({
        type: "coverage",
        weights: table(needs, () => cents(50)),
        covers: table(names, () => needs.filter(() => random() < 0.3)),
      }),
    ],
  ];

  test.each(WIDE)("on %i items, demand equals that of the full table", (count, make) => {
    const names = itemNames(count);
    const spec = make(names);
    const [searched, tabled] = [load(spec, names), load({ value: (bundle) => trueValue(spec, bundle) }, names)];
    for (const q of [1, 1 / 4]) {
      const [ours, truth] = [searched.thinned(q), tabled.thinned(q)];
      for (const level of [0, 0.05, 0.2, 0.4, 0.6, 0.9]) {
        const prices = names.map((_, item) => level * truth.value([item]) * (0.6 + 0.8 * random()));
        const utility = (bundle) => truth.value(bundle) - cost(bundle, prices);
        expectNear(utility(ours.demand(prices)), utility(truth.demand(prices)), 1e-9);
      }
    }
  });

  test("two overlapping bids on 60 items have the w* of inclusion–exclusion", () => {
    const names = itemNames(60);
    const thinned = load(
      {
        type: "xor",
        bids: [
          { items: names.slice(0, 40), value: 9 },
          { items: names.slice(25), value: 5 },
        ],
      },
      names,
    ).thinned(0.9);
    expectNear(thinned.value([...names.keys()]), 9 * 0.9 ** 40 + 5 * (0.9 ** 35 - 0.9 ** 60), 1e-12);
    expect(thinned.demand(names.map(() => 0))).toHaveLength(60);
  });
});

describe("refusals", () => {
  const names = itemNames(80);
  const values = Object.fromEntries(names.map((name, at) => [name, at + 1]));
  const LOTTERY_ONLY = [
    [
      { type: "xos", clauses: Array(200).fill(Object.fromEntries(Object.entries(values).slice(0, 22))) },
      /tables would take more than/,
    ],
    [{ type: "xos", clauses: [values, { item0: 500 }] }, /at most 22 items, and this one has 80/],
    [{ type: "budget-additive", values, budget: 100 }, /at most 22 items, or 32/],
    [{ type: "xor", bids: names.slice(1).map((name) => ({ items: ["item0", name], value: 1 })) }, /at most 18 bids/],
  ];

  test.each(LOTTERY_ONLY)(
    "a valuation too large for a lottery names the limit, and still serves the exact mechanism",
    (spec, limit) => {
      expect(() => load(spec, names)).toThrow(limit);
      expect(() => load(spec, names)).toThrow(/"exact" can take it/);
      expect(load(spec, names, "exact").value([...names.keys()])).toBe(trueValue(spec, names));
    },
  );

  test.each([
    [{ type: "set-cover", sets: [names], unit: 1 }, /at most 22 items/],
    [
      { type: "coverage", weights: { a: 1 }, covers: Object.fromEntries(names.map((name) => [name, ["a"]])) },
      /at most 60 items/,
    ],
    [{ value: () => 0 }, /a value function .* at most 22 items/],
    [{ items: ["item0"], value: () => 3 }, /value\(\[\]\) must be 0/],
    [{ items: ["item0"], value: (bundle) => -bundle.length }, /value\(\["item0"\]\) is -1/],
    [{ items: ["item0", "item1"], value: (bundle) => bundle.length % 2 }, /may not lower the value/],
    [
      {
        type: "sum",
        parts: [
          { type: "additive", values },
          { type: "additive", values },
        ],
      },
      /parts may not share items/,
    ],
  ])("what cannot be answered exactly is refused on loading", (source, cause) => {
    expect(() => load(source, names, "exact")).toThrow(cause);
  });
});

test("complements are noticed, and substitutes are not taken for them", () => {
  const bids = (both) => [
    { items: ["item0"], value: 3 },
    { items: ["item1"], value: 4 },
    { items: ["item0", "item1"], value: both },
  ];
  expect([7, 7.5].map((both) => showsComplements(load({ type: "xor", bids: bids(both) })))).toEqual([false, true]);
});
