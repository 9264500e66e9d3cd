import fc from "fast-check";
import { expect, test } from "vitest";
import { runAuction } from "../../../../server/study/trial.js";
import { forAll } from "../../../support/arbitraries.js";
import { subsetsOf, total } from "../../../support/brute-force.js";
import { itemNames, read, refuses } from "../samples.js";

test("CATS bids that share a dummy are one bidder's, and a miscount is a warning", () => {
  const { market, warnings } = read("% made up\nGOODS 3\nbids 2\ndummy 1\n\n0\t5.5\t0\t3\t#\n1 7 1 #\n2 1e2 1 2 3#\n");
  expect(market.bidders.map(({ valuation }) => valuation.bids)).toEqual([
    [
      { items: ["good0"], value: 5.5 },
      { items: ["good1", "good2"], value: 100 },
    ],
    [{ items: ["good1"], value: 7 }],
  ]);
  expect(warnings[0]).toMatch(/announces 2 bids and holds 3/);
});

const cats = (goods, bids) =>
  `goods ${goods}\n${bids.map(([value, ...rest], at) => `${at} ${value} ${rest.join(" ")} #\n`).join("")}`;
const bidsOf = ({ market }) => market.bidders.map(({ valuation }) => valuation.bids.map(({ value }) => value));

test("SATS's negative dummies mark bidders", () => {
  const found = read("goods 2\nbids 3\ndummy 2\n0 10.0000 0 -1 #\n1 8.0000 1 -1 #\n2 7.0000 0 -2 #\n");
  expect(bidsOf(found)).toEqual([[10, 8], [7]]);
  expect(itemNames(found)).toEqual(["good0", "good1"]);
  expect(found.warnings).toEqual([]);
});

test("a dummy that two bidders share is a lot, and does not merge them", async () => {
  const found = read(
    cats(4, [
      [10, 0, 5],
      [10, 1, 4, 5],
      [9, 2, 6],
      [9, 3, 4, 6],
    ]),
  );
  expect(bidsOf(found)).toEqual([
    [10, 10],
    [9, 9],
  ]);
  expect(found.warnings).toEqual([
    expect.stringMatching(/line 3: .*payments assume 2 bidders/),
    expect.stringMatching(/kept as lots.*: dummy4$/),
  ]);
  expect((await runAuction(found.market, { mechanism: "exact" })).result.objective).toBeCloseTo(19);
});

test("rivals who share a dummy on every bid pay for keeping each other out", async () => {
  const { market } = read(
    cats(4, [
      [10, 0, 4, 5],
      [6, 1, 4, 5],
      [7, 2, 4, 6],
      [3, 3, 4, 6],
    ]),
  );
  const { result } = await runAuction(market, { mechanism: "exact" });
  expect(result.bidders.map(({ payment }) => payment)).toEqual([expect.closeTo(7), 0]);
});

test("a second dummy within one bidder's bids changes nothing", () => {
  const found = read(
    cats(3, [
      [1, 0, 3],
      [2, 1, 3, 4],
      [3, 2, 3, 4],
    ]),
  );
  expect(bidsOf(found)).toEqual([[1, 2, 3]]);
  expect(found.market.items).toHaveLength(3);
});

test("whatever the dummies, the same sets of bids can win as in the file", () => {
  const bid = fc.tuple(
    fc.subarray([0, 1, 2, 3, 4, 5], { minLength: 1, maxLength: 2 }),
    fc.subarray([-2, -1, 6, 7, 8], { maxLength: 3 }),
  );
  const winnable = (bids) =>
    subsetsOf(bids)
      .filter((set) => new Set(set.flatMap(({ needs }) => needs)).size === set.flatMap(({ needs }) => needs).length)
      .map((set) => total(set.map(({ value }) => value)))
      .sort((a, b) => a - b);
  return forAll(300, fc.array(bid, { minLength: 1, maxLength: 7 }), async (drawn) => {
    // Powers of two, so that a total names its set.
    const written = drawn.map((goods, at) => ({ value: 2 ** at, needs: goods.flat() }));
    const { market } = read(
      cats(
        6,
        written.map(({ value, needs }) => [value, ...needs]),
      ),
    );
    const found = market.bidders.flatMap(({ name, valuation }) =>
      valuation.bids.map(({ items, value }) => ({ value, needs: [name, ...items] })),
    );
    expect(winnable(found)).toEqual(winnable(written));
  });
});

refuses([
  ["goods 2\nbids 1\n0 5 1\n", /line 3: a bid must end with #/],
  ["goods 999999999\n", /at most 10000 items/],
  ["goods 2\n0 5 1 -x #\n", /line 2: expected a whole number/],
]);
