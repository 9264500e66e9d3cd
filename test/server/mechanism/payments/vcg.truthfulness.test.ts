import { describe, expect, test } from "vitest";
import { generateMarket } from "../../../../server/index.js";
import { solveEconomies } from "../../../../server/mechanism/conduct.js";
import { entriesOf } from "../../../../server/mechanism/draw/seal.js";
import { exact } from "../../../../server/mechanism/exact/exact.js";
import { roundInTwoSteps } from "../../../../server/mechanism/lottery/lottery.js";
import { vcg } from "../../../../server/mechanism/payments/vcg.js";
import { DirectOracle } from "../../../../server/study/direct-oracle.js";
import { STRATEGIES, scaled, switching } from "../../../../server/study/strategies.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { abortBound } from "../../../../shared/draw/lottery.js";
import { marketOf } from "../../../support/arbitraries.js";
import { total, trueValue, unitsOf } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const product = (lists) =>
  lists.reduce((tuples, list) => tuples.flatMap((tuple) => list.map((option) => [...tuple, option])), [[]]);

/** Every fall of the lottery's coins, with its probability. */
function* everyFall(entries, k, supply) {
  const options = entries.map(({ bundles }) => [
    ...bundles,
    { items: [], value: 0, probability: 1 - total(bundles.map((b) => b.probability)) },
  ]);
  const units = total(supply);
  for (const tentative of product(options.map((own) => own.filter(({ probability }) => probability > 1e-12)))) {
    for (const slots of product(Array(units).fill([...Array(k).keys()]))) {
      const probability = tentative.reduce((before, option) => before * option.probability, 1) / k ** units;
      yield {
        probability,
        coins: { tentative, slotOf: ({ item, unit = 0 }) => slots[total(supply.slice(0, item)) + unit] },
      };
    }
  }
}

/** What she gains and pays in every fall of the draw, with the real settlement. */
async function playOut(market, seat, strategy, { payYourBid, ...settings }) {
  const watch = {};
  const trial = await setUpTrial(market, {
    private: true,
    ...settings,
    seed: 1,
    strategies: { [market.bidders[seat].name]: (position) => strategy(position, Object.assign(watch, { position })) },
  });
  const { terms, players, oracle } = trial;
  const { book, economies } = await solveEconomies({
    ...trial,
    onProgress: (progress) => Object.assign(watch, { progress }),
  });
  const entries = entriesOf(book, economies, vcg, () => "salt").map((entry) =>
    payYourBid
      ? { ...entry, vcgPayment: total(entry.bundles.map(({ value, probability }) => value * probability)) }
      : entry,
  );
  const fallOf = (
    {
      awards: {
        [seat]: { won, payment },
      },
    },
    probability,
    bid,
  ) => {
    const names = won.map((item) => terms.items[item].name);
    return { probability, bid, payment, utility: trueValue(market.bidders[seat].valuation, names) - payment };
  };
  if (settings.mechanism === "exact")
    return {
      falls: [
        fallOf(await exact.draw({ ...trial, book, entries, economies, main: economies[0], drawSeed: "seed" }), 1),
      ],
    };

  const falls = [];
  for (const { probability, coins } of everyFall(entries, terms.k, book.supply)) {
    // Each fall starts her afresh, so that what she says cannot depend on coins of another fall.
    const fresh = new DirectOracle(terms, players.with(seat, strategy(watch.position, watch)), oracle.record.freezes);
    falls.push(
      fallOf(await roundInTwoSteps({ book, entries, oracle: fresh }, coins), probability, coins.tentative[seat].value),
    );
  }
  return { falls, entry: entries[seat], k: terms.k };
}

const utilityOf = async (...play) =>
  total((await playOut(...play)).falls.map(({ probability, utility }) => probability * utility));

const lateLies = [0.2, 4].flatMap((factor) => [
  ...[1, 2, 3, 4, 5, 6, 8].map((after) => [
    `×${factor} after ${after} queries`,
    ({ honest }) => switching(honest, after, scaled(honest, factor)),
  ]),
  [
    `×${factor} once economies have closed`,
    ({ honest }, watch) =>
      (query) =>
        (watch.progress?.closed > 0 ? scaled(honest, factor) : honest)(query),
  ],
]);

const DEVIATIONS = [
  ...Object.entries(STRATEGIES),
  ...lateLies,
  ["shades a little", ({ honest }) => scaled(honest, 0.95)],
  ["is silent throughout", () => () => undefined],
  [
    "is silent in settlement",
    ({ honest }) =>
      (query) =>
        query.kind === "gain" ? undefined : honest(query),
  ],
  [
    "denies gains once she has won",
    ({ honest }) =>
      (query) =>
        query.won?.length > 0 ? { gain: -5 } : honest(query),
  ],
];

const pairs = marketOf(
  ["A", "B", "C"],
  [
    [["A", "B"], 10],
    [["B", "C"], 9],
    [["A", "C"], 8],
  ].map(([items, value]) => ({
    type: "xor",
    bids: [
      { items, value },
      { items: [items[0]], value: 1 },
    ],
  })),
);
const withReserves = (market) => ({
  ...market,
  items: market.items.map((item, at) => ({ ...item, reserve: 15 * at })),
});
const MARKETS = [
  pairs,
  generateMarket({ type: "xos", bidders: 3, items: 3, seed: 4 }),
  withReserves(generateMarket({ type: "mixed", bidders: 3, items: 3 })),
  generateMarket({ type: "coverage", bidders: 2, items: 4 }),
  marketOf(
    [{ name: "Ticket", quantity: 3, reserve: 1 }],
    [
      { type: "additive", values: { Ticket: [9, 4] } },
      { type: "xor", bids: [{ items: { Ticket: 2 }, value: 15 }] },
      {
        type: "or",
        bids: [
          { items: { Ticket: 1 }, value: 5 },
          { items: { Ticket: 2 }, value: 11 },
        ],
        budget: 14,
      },
    ],
  ),
];

async function largestGain(settings) {
  let largest = { gain: -Infinity };
  for (const market of MARKETS) {
    for (const seat of market.bidders.keys()) {
      const everything = trueValue(market.bidders[seat].valuation, unitsOf(market));
      const allowance = settings.k
        ? abortBound(market.bidders.length, unitsOf(market).length, settings.k) * everything
        : 0;
      const honest = await utilityOf(market, seat, (position) => position.honest, settings);
      for (const [name, strategy] of DEVIATIONS) {
        const gain = (await utilityOf(market, seat, strategy, settings)) - honest - allowance;
        if (gain > largest.gain) largest = { gain, name, seat, market: market.name };
      }
    }
  }
  return largest;
}

describe.each([
  { mechanism: "lottery" },
  { mechanism: "lottery", charge: "flat" },
  { mechanism: "lottery", k: 2 },
  { mechanism: "exact" },
])("%j", (settings) => {
  test("no deviation gains more than the abort bound and the solver's tolerance allow", async () => {
    const largest = await largestGain(settings);
    expect(largest.gain, JSON.stringify(largest)).toBeLessThan(1e-8);
  });
});

test.each(["lottery", "exact"])("the same test fails under %s when bidders pay their bids", async (mechanism) => {
  expect((await largestGain({ mechanism, payYourBid: true })).gain).toBeGreaterThan(1);
});

test("under any deviation, she really pays in at least one draw in k, and never more than k times her bid's price", async () => {
  for (const market of MARKETS) {
    for (const seat of market.bidders.keys()) {
      for (const [name, strategy] of DEVIATIONS) {
        const { falls, entry, k } = await playOut(market, seat, strategy, { mechanism: "lottery" });
        if (entry.vcgPayment === 0) continue;
        const rate = entry.vcgPayment / total(entry.bundles.map(({ value, probability }) => value * probability));
        const drawn = falls.filter(({ bid }) => bid > 0);
        const chanceOf = (some) => total(some.map(({ probability }) => probability));
        expect(chanceOf(drawn.filter(({ payment }) => payment > 0)), name).toBeGreaterThan(chanceOf(drawn) / k - 1e-6);
        for (const { payment, bid } of drawn) expect(payment, name).toBeLessThanOrEqual(k * bid * rate * (1 + 1e-8));
        expectNear(total(falls.map(({ probability, payment }) => probability * payment)), entry.vcgPayment);
      }
    }
  }
});
