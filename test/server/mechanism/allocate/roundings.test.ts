import { describe, expect, test } from "vitest";
import { generateMarket, paperExample, roundings, runAuction, seededRandom } from "../../../../server/index.js";
import { Fractional } from "../../../../server/mechanism/allocate/fractional.js";
import { GuidingGraph, labelsOf } from "../../../../server/mechanism/allocate/guiding-graph.js";
import { prepareRounding } from "../../../../server/mechanism/allocate/roundings.js";
import { itemNames, marketOf } from "../../../support/arbitraries.js";
import { namesOf, subsetsOf, total, trueValue } from "../../../support/brute-force.js";
import { expectFrequency, expectNear } from "../../../support/expectations.js";

/** Random bundles and weights, scaled until the busiest item or bidder is just full. */
function randomSolution(random, bidders, items) {
  const all = [...Array(items).keys()];
  const raw = Array.from({ length: bidders }, () =>
    [0, 1, 2].map(() => ({ items: all.filter(() => random() < 0.7), probability: random() })),
  );
  const load = (bundles) => total(bundles.map(({ probability }) => probability));
  const most = Math.max(
    ...raw.map(load),
    ...all.map((item) => load(raw.flat().filter((bundle) => bundle.items.includes(item)))),
  );
  return raw.map((bundles) => bundles.map((bundle) => ({ ...bundle, probability: bundle.probability / most })));
}

/** Each bidder's mean value under a rounding, with four standard errors. */
function meanValues(name, solution, market, draws) {
  const random = seededRandom(1, name);
  const names = namesOf(market);
  const known = market.bidders.map(() => new Map());
  const samples = market.bidders.map(() => []);
  for (let draw = 0; draw < draws; draw++) {
    const bundles = roundings[name](solution, random);
    if (new Set(bundles.flat()).size < bundles.flat().length) throw new Error("an item went to two bidders");
    bundles.forEach((bundle, seat) => {
      if (!known[seat].has(String(bundle)))
        known[seat].set(
          String(bundle),
          trueValue(
            market.bidders[seat].valuation,
            bundle.map((item) => names[item]),
          ),
        );
      samples[seat].push(known[seat].get(String(bundle)));
    });
  }
  return samples.map((own) => {
    const mean = total(own) / draws;
    return { mean, margin: (4 * Math.sqrt(total(own.map((value) => (value - mean) ** 2)))) / draws + 1e-9 };
  });
}

function expectGuarantee(name, solution, market, fraction) {
  meanValues(name, solution, market, 3000).forEach(({ mean, margin }, seat) => {
    const values = solution[seat].map(
      ({ items, probability }) =>
        probability *
        trueValue(
          market.bidders[seat].valuation,
          items.map((item) => namesOf(market)[item]),
        ),
    );
    expect(mean + margin).toBeGreaterThanOrEqual(fraction * total(values));
  });
}

test.each([
  ["one-step", "additive", 4, 1],
  ["two-step", "xos", 4, 1 / 2],
  ["two-player", "xos", 2, 3 / 4],
  ["three-step", "xos", 4, 1 - 1 / Math.E],
  ["fair", "xos", 3, 1 - (2 / 3) ** 3],
  ["guiding-graph", "set-cover", 4, 1 / 2],
  ["guiding-graph", "xos", 4, 1 / 2],
])("%s keeps its guarantee for each %s bidder on random feasible solutions", (name, type, bidders, fraction) => {
  for (const seed of [1, 2, 3, 4])
    expectGuarantee(
      name,
      randomSolution(seededRandom(seed), bidders, 5),
      generateMarket({ type, bidders, items: 5, seed }),
      fraction,
    );
});

test("the guiding graph keeps 1/2 for set-cover bidders who are not XOS", () => {
  // The complements of the Fano plane's lines: covering all seven points takes three, and fractionally only 7/4.
  const items = itemNames(7);
  const sets = items.map((_, line) => items.filter((__, point) => ![0, 1, 3].includes((point - line + 7) % 7)));
  const valuation = { type: "set-cover", sets, unit: 1 };
  expect(trueValue(valuation, items)).toBe(3);
  expectGuarantee(
    "guiding-graph",
    Array(6).fill([{ items: [...items.keys()], probability: 1 / 6 }]),
    marketOf(items, Array(6).fill(valuation)),
    1 / 2,
  );
});

describe("a claimant's chance of an item", () => {
  const p = [0.1, 0.25, 0.45];
  const P = total(p);
  const twoStep = (i) =>
    total(
      subsetsOf([0, 1, 2].toSpliced(i, 1)).map(
        (others) =>
          p.reduce((product, own, l) => product * (l === i ? 1 : others.includes(l) ? own : 1 - own), 1) /
          (others.length + 1),
      ),
    );

  test.each([
    ["three-step", p, () => (1 - Math.exp(-P)) / P],
    ["fair", p, () => (1 - p.reduce((product, own) => product * (1 - own), 1)) / P],
    ["two-step", p, twoStep],
    ["two-player", [0.3, 0.7], () => 1 - 0.3 * 0.7],
    ["one-step", p, () => 1],
  ])("under %s is the paper's", (name, stakes, chanceOf) => {
    const draw = prepareRounding(
      name,
      stakes.map((probability) => [{ items: [0], probability }]),
    );
    const random = seededRandom(1, name);
    const wins = stakes.map(() => 0);
    for (let left = 150_000; left > 0; left--)
      for (const { winner } of draw(random)) if (winner !== undefined) wins[winner]++;
    for (const [i, own] of stakes.entries()) expectFrequency(wins[i], 150_000, own * chanceOf(i));
  });
});

describe("the guiding graph", () => {
  const graphs = function* (count) {
    const random = seededRandom(9);
    for (let left = count; left > 0; left--) {
      const fractional = new Fractional(randomSolution(random, 4, 4));
      yield new GuidingGraph(fractional, labelsOf(fractional), random);
    }
  };
  const BIDDERS = [0, 1, 2, 3];

  test("for any edge at u, the bundles at its two ends together cover its label", () => {
    let split = 0;
    for (const graph of graphs(1500)) {
      for (const bidder of BIDDERS) {
        const ends = [graph.origin, graph.across(graph.origin, bidder)];
        for (const item of graph.edge(graph.origin, bidder).label) {
          const hers = ends.filter((end) => graph.winner(end, item) === bidder).length;
          expect(hers).toBeGreaterThan(0);
          split += Number(hers === 1);
        }
      }
    }
    expect(split).toBeGreaterThan(500);
  });

  test("the winner is the one that the whole component and its centre give", () => {
    for (const graph of graphs(1500)) {
      const neighbours = (vertex) =>
        BIDDERS.filter((bidder) => graph.edge(vertex, bidder).label.has(0)).map((bidder) =>
          graph.across(vertex, bidder),
        );
      const distancesFrom = (start) => {
        const distances = new Map([[start, 0]]);
        for (const [vertex, distance] of distances)
          for (const next of neighbours(vertex)) if (!distances.has(next)) distances.set(next, distance + 1);
        return distances;
      };
      const eccentricity = (vertex) => Math.max(...distancesFrom(vertex).values());
      const component = [...distancesFrom(graph.origin).keys()];
      const radius = Math.min(...component.map(eccentricity));
      const centres = component.filter((vertex) => eccentricity(vertex) === radius);
      // An edge points at u if its far end is nearer than u to a centre.
      const pointsAtU = (bidder) =>
        graph.edge(graph.origin, bidder).label.has(0) &&
        centres.some(
          (centre) =>
            distancesFrom(centre).get(graph.across(graph.origin, bidder)) < distancesFrom(centre).get(graph.origin),
        );
      expect(graph.winner(graph.origin, 0)).toBe(BIDDERS.find(pointsAtU));
    }
  });

  test("a component 400,000 edges long overflows nothing", () => {
    let draws = 0;
    const solution = Array(2).fill([{ items: [0], probability: 0.5 }]);
    expect(roundings["guiding-graph"](solution, () => (++draws === 400_001 ? 0.9 : 0))).toEqual([[], [0]]);
  });
});

test.each(Object.keys(roundings))("%s rejects an infeasible solution with the reason", (name) => {
  const round =
    (...solution) =>
    () =>
      roundings[name](solution, seededRandom(1));
  const part = (items, probability) => ({ items, probability });
  expect(round([part([0], 0.6)], [part([0, 1], 0.5)])).toThrow(/item 0 is given out 1.1 times/);
  expect(round([part([0], 0.6), part([1], 0.5)])).toThrow(/bidder 0's probabilities add up to 1.1/);
  expect(round([part([0], -0.1)])).toThrow(/probability of -0.1/);
  expect(round([part([0, 0], 0.1)])).toThrow(/not a set of item numbers/);
});

describe("the paper's examples", () => {
  const welfare = (name, { market, solution }, draws) => {
    const means = meanValues(name, solution, market, draws);
    return { mean: total(means.map(({ mean }) => mean)), margin: total(means.map(({ margin }) => margin)) };
  };

  test.each([2, 3, 4])("§1.3: the clique for %i bidders has LP value 2n and optimum n + 1", async (n) => {
    const objective = async (mechanism) =>
      (await runAuction(paperExample("clique", n).market, { mechanism })).result.objective;
    expectNear([await objective("allocate"), await objective("exact")], [2 * n, n + 1]);
  });

  test("§2.1: one-step rounding collapses as its example grows, and two-step does not", () => {
    const kept = (name, n) => welfare(name, paperExample("one-step-trap", n), 40).mean / n ** 2;
    expect(kept("one-step", 4)).toBeGreaterThan(0.4);
    expect(kept("one-step", 20)).toBeLessThan(0.2);
    expect(kept("two-step", 20)).toBeGreaterThan(0.5);
  });

  test.each([2, 5])("§3.1: with m = %i, two-step gives 1 + 1/m and two-player at least 3/2", (m) => {
    const [twoStep, twoPlayer] = ["two-step", "two-player"].map((name) =>
      welfare(name, paperExample("two-step-trap", m), 8000),
    );
    expectNear(twoStep.mean, 1 + 1 / m, twoStep.margin);
    // Each loses her item with probability (1 − 1/m)/m, which is at most 1/4.
    expectNear(twoPlayer.mean, 2 * (1 - (m - 1) / m ** 2), twoPlayer.margin);
  });
});
