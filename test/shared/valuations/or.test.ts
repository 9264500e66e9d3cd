import loadHighs from "highs";
import { expect, test } from "vitest";
import { LIMITS } from "../../../shared/basics/limits.js";
import { randomInteger, sample, seededRandom } from "../../../shared/basics/random.js";
import { ValuationLoader } from "../../../shared/valuations/load.js";
import { itemNames } from "../../support/arbitraries.js";
import { bundlesOf, total, trueValue } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

const highs = await loadHighs();
const load = (spec, names, quantity, mechanism = "exact") =>
  new ValuationLoader(
    names.map((name) => ({ name, quantity })),
    mechanism,
  ).load(spec);

function randomOr(random, bidCount, names, mostOfLot) {
  const tied = random() < 0.5;
  const bids = Array.from({ length: bidCount }, () => {
    const items = Object.fromEntries(
      sample(random, names, 1 + randomInteger(random, 3)).map((name) => [name, 1 + randomInteger(random, mostOfLot)]),
    );
    const value = total(Object.values(items)) * (tied ? 10 : 5 + 10 * random());
    return { items, value, ...(random() < 0.5 && { group: `group${randomInteger(random, bidCount / 4)}` }) };
  });
  return {
    type: "or",
    bids,
    ...(random() < 0.6 && { budget: Math.round(bidCount * (2 + 8 * random())) }),
    ...(random() < 0.6 && { mostUnits: Math.round(bidCount * (0.2 + random())) }),
  };
}

/** The best utility as an integer program. `unitPrices` has, for each lot, the price of each of its units. */
function bestUtility({ bids, budget = 1e6, mostUnits = 1e6 }, names, unitPrices) {
  const over = (amountOf) => bids.map((bid, at) => `+ ${Number(amountOf(bid))} x${at}`).join(" ");
  const units = unitPrices.map((list, lot) => list.map((price, unit) => ({ name: `u${lot}_${unit}`, price })));
  const groups = new Set(bids.flatMap(({ group }) => group ?? []));
  const program = [
    `Maximize\n o: w ${units
      .flat()
      .map(({ name, price }) => `- ${price} ${name}`)
      .join(" ")}`,
    "Subject To",
    `${over(({ value }) => value)} - w >= 0`,
    `${over(({ items }) => total(Object.values(items)))} <= ${mostUnits}`,
    ...names.map(
      (name, lot) =>
        `${over(({ items }) => items[name] ?? 0)} ${units[lot].map((unit) => `- ${unit.name}`).join(" ")} <= 0`,
    ),
    ...[...groups].map((name) => `${over(({ group }) => group === name)} <= 1`),
    `Bounds\n w <= ${budget}`,
    ...units.flat().map(({ name }) => `${name} <= 1`),
    `Binary\n${bids.map((_, at) => `x${at}`).join(" ")}\nEnd`,
  ];
  return highs.solve(program.join("\n"), { output_flag: false, mip_rel_gap: 0 }).ObjectiveValue;
}

test.each([
  [40, 1],
  [15, 4],
  [6, 12],
])("with the most bids allowed, on %i lots of %i, demand under tiers equals an integer program's", (lots, quantity) => {
  const random = seededRandom(lots, "or");
  const names = itemNames(lots);
  for (let trial = 0; trial < 12; trial++) {
    const spec = randomOr(random, LIMITS.orBids, names, Math.min(3, quantity));
    const prices = names.map(() => [0, 5, 10 * random()][trial % 3]);
    const tiers = prices.map((price, item) => ({
      item,
      after: 1 + randomInteger(random, quantity),
      price: price + (trial % 2) * 4 * random(),
    }));
    const unitPrices = tiers.map(({ item, after, price }) =>
      Array.from({ length: quantity }, (_, unit) => (unit < after ? prices[item] : price)),
    );
    const valuation = load(spec, names, quantity);
    const demand = valuation.thinned(1).demand(prices, tiers);
    const cost = total(demand.map((item, at) => unitPrices[item][at - demand.indexOf(item)]));
    expectNear(valuation.value(demand) - cost, bestUtility(spec, names, unitPrices), 1e-4);
  }
});

test("with 14 bids, values and lists equal brute force", () => {
  const random = seededRandom(14, "or");
  const names = itemNames(4);
  const bundles = bundlesOf(names.flatMap((_, item) => [item, item, item]));
  for (let trial = 0; trial < 25; trial++) {
    const spec = randomOr(random, 14, names, 2);
    const valuation = load(spec, names, 3);
    const truths = new Map(
      bundles.map((bundle) => [
        bundle.join(),
        trueValue(
          spec,
          bundle.map((item) => names[item]),
        ),
      ]),
    );
    const value = (bundle) => truths.get(bundle.join());
    expectNear(bundles.map(valuation.value), bundles.map(value), 1e-10);

    const prices = names.map(() => randomInteger(random, 12));
    const utility = (bundle) => value(bundle) - total(bundle.map((item) => prices[item]));
    const floor = Math.max(...bundles.map(utility)) - randomInteger(random, 20);
    const listed = [[]];
    expect(valuation.enumerate(prices, floor, (bundle) => listed.push(bundle) > 0)).toBe(true);
    const lean = (bundle) => bundle.every((_, at) => value(bundle.toSpliced(at, 1)) < value(bundle) - 1e-9);
    expect(listed).toEqual(
      expect.arrayContaining(bundles.filter((bundle) => utility(bundle) >= floor && lean(bundle))),
    );
  }
});

test("the limit counts only bids that are linked, also in a lottery", () => {
  const names = itemNames(200);
  const bids = names.slice(100).map((name, at) => ({ items: [names[at], name], value: 8 }));
  expectNear(
    load({ type: "or", bids }, names, 1, "lottery")
      .thinned(1 / 2)
      .value([...names.keys()]),
    200,
  );
  expect(() => load({ type: "or", bids, budget: 20 }, names, 1)).toThrow(`at most ${LIMITS.orBids} bids`);
});

test("packages of one lot that tie in countless ways are answered, and listed", () => {
  const bids = Array.from({ length: 50 }, (_, at) => ({ items: { item0: 2 * at + 2 }, value: 10 * (2 * at + 2) }));
  // Every total is even, so the last of 1,001 units is of no use.
  const valuation = load({ type: "or", bids }, ["item0"], 1001);
  expect(valuation.value(Array(1001).fill(0))).toBe(10_000);
  expect(valuation.thinned(1).demand([4], [{ item: 0, after: 801, price: 17 }])).toHaveLength(800);
  const sizes = [];
  expect(valuation.enumerate([4], 6 * 996, ({ length }) => sizes.push(length) > 0)).toBe(true);
  expect(sizes.sort((a, b) => a - b)).toEqual([996, 998, 1000]);
});
