import fc from "fast-check";
import { expect, test } from "vitest";
import { runAuction, seededRandom, verifyTranscript } from "../../../../server/index.js";
import { forAll, itemNames, marketOf } from "../../../support/arbitraries.js";
import { expectNear } from "../../../support/expectations.js";
import { additive, basic, everyone, xor } from "../../../support/strategies.js";

/** The best total of xor bids, in whole cents and so with no rounding. */
const bestCents = ([first, ...rest], taken = []) =>
  !first
    ? 0n
    : first.valuation.bids
        .filter(({ items }) => !items.some((item) => taken.includes(item)))
        .map(({ items, value }) => BigInt(Math.round(100 * value)) + bestCents(rest, [...taken, ...items]))
        .concat(bestCents(rest, taken))
        .sort((a, b) => Number(b - a))[0];

function expectExactSurpluses({ bidders }, result, slack) {
  const best = bestCents(bidders);
  expectNear(
    result.bidders.map(({ share, payment }) => share - payment),
    bidders.map((_, seat) => Number(best - bestCents(bidders.toSpliced(seat, 1))) / 100),
    slack,
  );
}

test.each(["lottery", "exact"].flatMap((mechanism) => ["highs", "glpk"].map((solver) => [mechanism, solver])))(
  "under %s with %s, an uncontested 10¹² pays nothing beside a contest of cents",
  async (mechanism, solver) => {
    const bidders = [additive("Giant", { A: 1e12 }), additive("Low", { B: 0.01 }), additive("High", { B: 0.02 })];
    const { result, transcript } = await runAuction({ items: ["A", "B"], bidders }, { mechanism, solver, seed: 1 });
    expectNear(
      result.bidders.map(({ vcgPayment }) => result.k * vcgPayment),
      [0, 0, 0.01],
      1e-12,
    );
    await verifyTranscript(transcript);
  },
);

const ITEMS = itemNames(5);
const small = fc.array(
  fc.record({
    items: fc.subarray(ITEMS, { minLength: 1, maxLength: 3 }),
    value: fc.integer({ min: 1, max: 9 }).map((cents) => cents / 100),
  }),
  { minLength: 1, maxLength: 3 },
);
const huge = fc
  .tuple(fc.constantFrom(...ITEMS), fc.constantFrom(1e6, 1e9, 1e12 - 100, 1e12))
  .map(([item, value]) => [{ items: [item], value }]);
const LOPSIDED = fc
  .tuple(fc.array(huge, { minLength: 1, maxLength: 2 }), fc.array(small, { minLength: 3, maxLength: 5 }))
  .map((lists) =>
    marketOf(
      ITEMS,
      lists.flat().map((bids) => ({ type: "xor", bids })),
    ),
  );

test.each([
  ["HiGHS", () => ({})],
  ["GLPK", () => ({ solver: "glpk" })],
  ["live bidders", () => ({ private: true })],
  ["branch and price", (market) => ({ strategies: everyone(market, basic) })],
])("with %s, packages worth cents are priced exactly beside huge bids", (_, optionsFor) =>
  forAll(40, LOPSIDED, async (market) => {
    const { result, transcript } = await runAuction(market, { mechanism: "exact", seed: 1, ...optionsFor(market) });
    expectExactSurpluses(market, result, 1e-3);
    await verifyTranscript(transcript);
  }),
);

function nearTies(seed, worth, grain) {
  const [random, items] = [seededRandom(seed), itemNames(12)];
  const valuations = Array.from({ length: 14 }, () => {
    const own = [...new Set([0, 1, 2].map(() => items[Math.floor(12 * random())]))];
    return { type: "xor", bids: [{ items: own, value: worth * own.length + grain * Math.floor(30 * random()) }] };
  });
  return marketOf(items, valuations);
}

test.each(["highs", "glpk"])("%s tells near ties apart on bids of 3·10⁸", async (solver) => {
  for (let seed = 0; seed < 8; seed++) {
    const market = nearTies(seed, 1e8, 1);
    expectExactSurpluses(market, (await runAuction(market, { mechanism: "exact", solver })).result, 1e-3);
  }
});

test("where GLPK cannot tell them apart, it refuses and names the other solver", () =>
  expect(runAuction(nearTies(1, 1e9, 0.01), { mechanism: "exact", solver: "glpk" })).rejects.toThrow(
    /too large for GLPK.*HiGHS/,
  ));

test("breaking a tie of two huge bids costs no cent elsewhere, and either can win", async () => {
  const bidders = [xor("One", ["D", 1e12]), xor("Two", ["D", 1e12]), xor("Cy", ["B", 0.06]), xor("Ed", ["A", 0.06])];
  const market = { items: [..."ABCD"], bidders: [...bidders, xor("Di", ["AC", 0.07], ["AB", 0.09])] };
  const giants = new Set();
  for (let seed = 0; seed < 8; seed++) {
    const { result } = await runAuction(market, { mechanism: "exact", seed });
    expect(result.bidders.slice(2).map(({ items }) => items.join(""))).toEqual(["B", "", "AC"]);
    giants.add(result.bidders[0].items.length);
  }
  expect(giants.size).toBe(2);
});
