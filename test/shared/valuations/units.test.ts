import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BiddingProxy } from "../../../shared/bidding/proxy.js";
import { toMarket } from "../../../shared/files/market.js";
import { findComplement } from "../../../shared/valuations/complements.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { checkCeiling } from "../../../shared/valuations/valuation.js";
import { amount, forAll, itemNames, valuationsWithUnits } from "../../support/arbitraries.js";
import { bundlesOf, expectedValue, total, trueValue } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

const lotsOf = (quantities) => quantities.map((quantity, item) => ({ name: `item${item}`, quantity }));
const LOTS = lotsOf([3, 1, 2, 2]);
const UNITS = [0, 0, 0, 1, 2, 2, 3, 3];
const BUNDLES = bundlesOf(UNITS);
const named = (bundle) => bundle.map((item) => `item${item}`);
const load = (source, lots = LOTS, mechanism = "lottery") => new ValuationLoader(lots, mechanism).load(source);
const countIn = (bundle, item) => bundle.filter((other) => other === item).length;
const exactly = (length, arbitrary) => fc.array(arbitrary, { minLength: length, maxLength: length });
const price = fc.oneof({ weight: 7, arbitrary: amount.map((each) => each / 4) }, fc.constant(Infinity));
const priceLists = exactly(LOTS.length, price);
const cost = (bundle, prices) => total(bundle.map((item) => prices[item]));

const SPECS = valuationsWithUnits(LOTS);
const fromCounts = (counts) => Object.entries(counts).flatMap(([name, count]) => Array(count).fill(name));
const KINDS = [
  ...Object.entries(SPECS).map(([type, specs]) => [type, specs, (spec) => spec]),
  ["a function of names", SPECS.or, (spec) => ({ value: (bundle) => trueValue(spec, bundle) })],
  ["a function of counts", SPECS.xos, (spec) => ({ value: (_, counts) => trueValue(spec, fromCounts(counts)) })],
];

describe.each(KINDS)("%s over units", (_, specs, sourceOf) => {
  test("w, w* and demand equal brute force", () =>
    forAll(100, specs, fc.constantFrom(1, 1 / 2, 1 / 5), priceLists, async (spec, q, prices) => {
      const thinned = load(sourceOf(spec)).thinned(q);
      const truths = BUNDLES.map((bundle) => expectedValue(spec, named(bundle), () => q));
      expectNear(BUNDLES.map(thinned.value), truths, 1e-10);
      for (const scaled of [prices, prices.map((each) => (each * q) / 3)]) {
        const demand = thinned.demand(scaled);
        expect(BUNDLES).toContainEqual(demand);
        const best = Math.max(...BUNDLES.map((bundle, at) => truths[at] - cost(bundle, scaled)));
        expectNear(thinned.value(demand) - cost(demand, scaled), best, 1e-10);
      }
    }));

  test("demand under tiers equals brute force, and no unit past `units` adds anything or is demanded", () =>
    forAll(150, specs, exactly(LOTS.length, exactly(3, price)), async (spec, unsorted) => {
      const steps = unsorted.map((list) => list.toSorted((a, b) => a - b));
      const tiers = steps.flatMap((list, item) =>
        [1, 2].filter((after) => list[after] > list[after - 1]).map((after) => ({ item, after, price: list[after] })),
      );
      const utility = (bundle) =>
        trueValue(spec, named(bundle)) - total(bundle.map((item, at) => steps[item][at - bundle.indexOf(item)]));
      const valuation = load(sourceOf(spec));
      const demand = valuation.thinned(1).demand(
        steps.map(([first]) => first),
        tiers,
      );
      expectNear(utility(demand), Math.max(...BUNDLES.map(utility)), 1e-10);

      const useful = (bundle) => bundle.filter((item, at) => at - bundle.indexOf(item) < valuation.units(item));
      expect(useful(demand)).toEqual(demand);
      expectNear(
        BUNDLES.map(valuation.value),
        BUNDLES.map((bundle) => trueValue(spec, named(useful(bundle)))),
        1e-10,
      );
      expect([...LOTS.keys()].filter((item) => valuation.units(item) > 0)).toEqual(valuation.items);
      expect(LOTS.filter(({ quantity }, item) => valuation.units(item) > quantity)).toEqual([]);
    }));

  test("the expectation with some units sure and some pending equals brute force", () =>
    forAll(100, specs, exactly(UNITS.length, fc.constantFrom(0, 0.3, 1)), async (spec, chances) => {
      const withChance = (chance) => UNITS.filter((_, at) => chances[at] === chance);
      const truth = expectedValue(spec, named(UNITS), (_, at) => chances[at]);
      expectNear(load(sourceOf(spec)).expected(withChance(1), withChance(0.3), 0.3), truth, 1e-10);
    }));

  test("a list has every bundle above the floor that holds no useless unit", () =>
    forAll(100, specs, priceLists, amount, async (spec, prices, depth) => {
      const value = (bundle) => trueValue(spec, named(bundle));
      const utility = (bundle) => value(bundle) - cost(bundle, prices);
      const floor = Math.max(...BUNDLES.map(utility)) - depth / 3;
      const proxy = new BiddingProxy(load(sourceOf(spec)), { items: LOTS, k: 1, interest: null });
      const listed = proxy
        .answer({ kind: "list", prices, floor: floor - 1e-9, limit: 100 })
        .bids.map(({ items }) => items);
      const lean = (bundle) =>
        bundle.length > 0 && bundle.every((_, at) => value(bundle.toSpliced(at, 1)) < value(bundle) - 1e-9);
      expect(listed).toEqual(
        expect.arrayContaining(BUNDLES.filter((bundle) => utility(bundle) >= floor && lean(bundle))),
      );
      expect(BUNDLES).toEqual(expect.arrayContaining(listed));
    }));
});

describe("large quantities in a lottery", () => {
  const atLeast = (needed, claims, q) => {
    let [chance, fewer] = [(1 - q) ** claims, 0];
    for (let kept = 0; kept < needed; kept++) {
      fewer += chance;
      chance *= ((claims - kept) * q) / ((kept + 1) * (1 - q));
    }
    return 1 - fewer;
  };
  const q = 1 / 10;

  // Each is worth Σ worths[n] · P(she keeps more than n).
  test.each([
    [{ type: "additive", values: { item0: [30, 30, 18] } }, [30, 30, 18]],
    [{ type: "unit-demand", values: { item0: [30, 20] } }, [30]],
    [{ type: "ranked", values: { item0: [30, 20, 10] }, weights: [1, 0.5] }, [30, 10]],
    [{ type: "ranked", values: { item0: [30, 30] }, weights: [1, 0.5] }, [30, 15]],
    [{ type: "ranked", values: { item0: 30 }, weights: [1, 0.5] }, [30]],
    [{ type: "budget-additive", values: { item0: [30, 20, 10] }, budget: 45 }, [30, 15]],
    [{ type: "coverage", weights: { a: 30 }, covers: { item0: ["a"] } }, [30]],
    [{ type: "set-cover", sets: [["item0"]], unit: 30 }, [30]],
    [{ type: "xor", bids: [{ items: { item0: 4 }, value: 200 }] }, [0, 0, 0, 200]],
    [
      {
        type: "or",
        bids: [
          { items: { item0: 2 }, value: 70 },
          { items: ["item0"], value: 20 },
        ],
      },
      [20, 50, 20],
    ],
    [{ items: { item0: 2 }, value: (_, { item0 }) => 25 * item0 }, [25, 25]],
  ])("%j on a lot of 100,000 follows the binomial distribution", (source, worths) => {
    const valuation = load(source, lotsOf([100_000]));
    const truth = (claims) => total(worths.map((worth, held) => worth * atLeast(held + 1, claims, q)));
    const claiming = (claims) => Array(claims).fill(0);
    for (const claims of [1, 7, 60, 3000]) {
      expectNear(valuation.thinned(q).value(claiming(claims)), truth(claims), 1e-10);
      expectNear(valuation.expected([], claiming(claims), q), truth(claims), 1e-10);
    }
    for (const each of [0, 0.01, 1]) {
      const { length } = valuation.thinned(q).demand([each]);
      const best = Math.max(...Array.from({ length: 1000 }, (_, claims) => truth(claims) - each * claims));
      expectNear(truth(length) - each * length, best, 1e-10);
      expect(length).toBeGreaterThan(worths.length);
      expect(length).toBeLessThan(1000);
    }
  });

  test.each([[[1]], [[1, 1]], [[1, 1, 1, 1]], [[1, 0.7, 0.2]]])(
    "plain numbers ranked by %j on six lots of 5 agree with a table",
    (weights) => {
      const lots = lotsOf(Array(6).fill(5));
      const items = Object.fromEntries(lots.map(({ name }) => [name, 1]));
      const levels = exactly(6, fc.constantFrom(0, 0.05, 0.1, 0.2, 0.25, 0.3, 0.5));
      return forAll(60, exactly(6, amount), levels, async (worths, shares) => {
        const spec = {
          type: "ranked",
          weights,
          values: Object.fromEntries(lots.map(({ name }, at) => [name, worths[at]])),
        };
        const truth = load({ items, value: (bundle) => trueValue(spec, bundle) }, lots).thinned(1 / 4);
        const prices = worths.map((worth, at) => (worth * shares[at]) / 4);
        const utility = (bundle) => truth.value(bundle) - cost(bundle, prices);
        const demand = load(spec, lots)
          .thinned(1 / 4)
          .demand(prices);
        expectNear(utility(demand), utility(truth.demand(prices)), 1e-10);
        expect(Math.max(...lots.map((_, item) => countIn(demand, item)))).toBeLessThanOrEqual(5);
      });
    },
  );

  const names = itemNames(40);
  const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
  test.each([
    { type: "ranked", values: each(5), weights: [1, 1] },
    { type: "ranked", values: each([5, 4]), weights: [1, 1] },
    { type: "budget-additive", values: each(5), budget: 12 },
    { type: "coverage", weights: { a: 1 }, covers: each(["a"]) },
    { type: "xos", clauses: [each(5), { item0: 9 }] },
    { type: "xor", bids: [{ items: each(2), value: 5 }] },
    { type: "or", bids: [{ items: each(2), value: 5 }] },
  ])("$type on 40 lots of 40 is refused with its limit, and serves the exact mechanism", (spec) => {
    const lots = lotsOf(Array(40).fill(40));
    expect(() => load(spec, lots)).toThrow(/at most 4,194,304 combinations of counts.*"exact" can take it/);
    const twoOfEach = names.flatMap((_, item) => [item, item]);
    expect(load(spec, lots, "exact").value(twoOfEach)).toBe(trueValue(spec, named(twoOfEach)));
  });
});

test("budget-additive demand on long lists equals brute force", () => {
  const lots = lotsOf([16, 14, 2]);
  const bundles = bundlesOf(lots.flatMap(({ quantity }, item) => Array(quantity).fill(item)));
  const list = (length) =>
    exactly(
      length,
      amount.map((each) => each + 1),
    ).map((own) => own.sort((a, b) => b - a));
  const values = fc.record(Object.fromEntries(lots.map(({ name, quantity }) => [name, list(quantity)])));
  return forAll(60, values, fc.integer({ min: 50, max: 99 }), exactly(3, price), async (own, percent, prices) => {
    const spec = { type: "budget-additive", values: own, budget: (total(Object.values(own).flat()) * percent) / 150 };
    const utility = (bundle) => trueValue(spec, named(bundle)) - cost(bundle, prices);
    expectNear(utility(load(spec, lots).thinned(1).demand(prices)), Math.max(...bundles.map(utility)), 1e-9);
  });
});

test("a list of 10,000 values under a budget is answered", () => {
  const spec = { type: "budget-additive", values: { item0: Array(10_000).fill(10), item1: 7 }, budget: 80_007 };
  const demand = load(spec, lotsOf([10_000, 1]), "exact")
    .thinned(1)
    .demand([5, 4]);
  expect([countIn(demand, 0), countIn(demand, 1)]).toEqual([8000, 1]);
});

test("a value function on too many units is refused before it is called", () => {
  const value = () => expect.unreachable();
  expect(() => load({ value }, lotsOf([100_000]), "exact")).toThrow(/Give its items as counts/);
});

test("the ceiling counts every unit", () => {
  const valuation = load({ type: "additive", values: { item0: [5, 4, 3] } });
  expect(() => checkCeiling(valuation, 11)).toThrow(/worth 12/);
  expect(() => checkCeiling(valuation, 12)).not.toThrow();
});

test("units that are worth more together are complements", () => {
  const bids = (pair) => [
    { items: ["item0"], value: 3 },
    { items: { item0: 2 }, value: pair },
  ];
  for (const type of ["xor", "or"]) {
    expect(findComplement(load({ type, bids: bids(6) }))).toBeUndefined();
    expect(findComplement(load({ type, bids: bids(7) }))).toEqual([[0, 0], [0], [0]]);
  }
  expect(findComplement(load({ value: (_, { item0 }) => item0 ** 2 }))).toEqual([[0, 0], [0], [0]]);
});

describe("an auction file", () => {
  const ticket = (fields) => ({ items: [{ name: "Ticket", ...fields }], bidders: [] });
  const bidding = (valuation) => ({ ...ticket({ quantity: 3 }), bidders: [{ name: "North", valuation }] });
  const asking = (type, items) => bidding({ type, bids: [{ items, value: 9 }] });

  test("keeps its new fields, and gains none that it did not have", () => {
    const file = {
      ...ticket({ quantity: 3, reserve: 1, description: "Gala\nnight" }),
      currency: "EUR",
      description: "Winter",
    };
    expect(toMarket(file)).toStrictEqual(file);
    expect(toMarket(ticket({}))).toStrictEqual(ticket({ reserve: 0 }));
  });

  test.each([
    [ticket({ quantity: 0 }), "items[0].quantity: must be at least 1"],
    [ticket({ quantity: 2.5 }), "items[0].quantity: must be a whole number"],
    [ticket({ quantity: "4" }), 'items[0].quantity: must be a number, not the text "4"'],
    [
      { items: ["Bike", { name: "Ticket", quantity: 100_000 }], bidders: [] },
      "items: an auction can have at most 100,000 units, and this one has 100,001",
    ],
    [
      ticket({ description: "x".repeat(2001) }),
      "items[0].description: a description can have at most 2,000 characters",
    ],
    [ticket({ description: "\u001b[2J" }), "items[0].description: a description cannot hold control characters"],
    [{ ...ticket({}), currency: "EUO" }, "currency: must be an ISO 4217 code"],
    [
      bidding({ type: "additive", values: { Ticket: [3, 4] } }),
      "values.Ticket: each unit's value must be at most the one before it",
    ],
    [bidding({ type: "additive", values: { Ticket: [3, -1] } }), "values.Ticket[1]: cannot be negative"],
    [bidding({ type: "additive", values: { Ticket: "3" } }), 'values.Ticket: must be a number, not the text "3"'],
    [
      bidding({ type: "xos", clauses: [{ Ticket: [4, 3, 2, 1] }] }),
      'clauses[0].Ticket: this lists values for 4 units, and "Ticket" has only 3',
    ],
    [asking("xor", { Ticket: 4 }), 'bids[0].items.Ticket: this asks for 4 units, and "Ticket" has only 3'],
    [asking("or", { Ticket: 0 }), "bids[0].items.Ticket: must be at least 1"],
    [asking("or", { Ticket: 1.5 }), "bids[0].items.Ticket: must be a whole number"],
    [asking("or", { Tiket: 1 }), 'bids[0].items.Tiket: there is no item "Tiket". Did you mean "Ticket"?'],
    [asking("or", {}), "bids[0].items: a bid needs an item"],
  ])("is refused with the place of its fault (%#)", (file, message) => {
    expect(() => toMarket(file)).toThrow(message);
  });
});
