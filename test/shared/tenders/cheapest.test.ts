import fc from "fast-check";
import { expect, test } from "vitest";
import { draftOfOffer, readOffer } from "../../../client/web/supplier/offer-draft.js";
import { cheapestWay } from "../../../shared/tenders/cheapest.js";
import { compareQuotes, outlayOf } from "../../../shared/tenders/comparison.js";
import { oddPrices } from "../../../shared/tenders/odd-prices.js";
import { faultOfTaken, OfferReader, priceOfTaken, unitsTaken } from "../../../shared/tenders/offer.js";

const ITEMS = [4, 3, 1].map((quantity, at) => ({ name: "ABC"[at], reserve: 0, quantity }));
const reader = new OfferReader(ITEMS);
const some = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const small = (max) => fc.integer({ min: 1, max });
const bids = fc
  .record({
    items: fc.constantFrom(["A"], ["A"], ["B"], ["C"], ["A", "B"], { A: 2 }, { A: 2, C: 1 }),
    price: small(30),
    least: small(2),
    more: fc.nat(2),
    fixed: some(small(9)),
    group: some(fc.constantFrom("g", "h")),
  })
  .map(({ more, ...bid }) => ({ ...bid, most: bid.least + more }));
const offers = fc.record({
  bids: fc.array(bids, { maxLength: 5 }),
  fixed: some(small(9)),
  mostUnits: some(small(8)),
  discounts: some(fc.array(fc.record({ from: small(6), percent: small(20) }), { minLength: 1, maxLength: 2 })),
});

/** By the units that it comes to, the least price over every way to take her bids. */
function priceList(offer) {
  const loaded = reader.read(offer);
  const ways = loaded.bids.reduce(
    (all, _, bid) => all.flatMap((way) => [way, ...[1, 2, 3, 4].map((times) => [...way, [bid, times]])]),
    [[]],
  );
  const prices = new Map();
  for (const way of ways.filter((each) => !faultOfTaken(loaded, each))) {
    const key = String(unitsTaken(loaded, way));
    prices.set(key, Math.min(prices.get(key) ?? Infinity, priceOfTaken(loaded, way)));
  }
  return prices;
}

test("what a set of lots comes to is the least over every way to take her bids", () => {
  const wanted = fc
    .tuple(fc.nat(4), fc.nat(3), fc.nat(1))
    .map((units) => [...units.entries()].filter(([, count]) => count > 0));
  let supplied = 0;
  for (const [offer, sets] of fc.sample(fc.tuple(offers, fc.array(wanted, { minLength: 12 })), {
    seed: 21,
    numRuns: 150,
  })) {
    const [loaded, prices] = [reader.read(offer), priceList(offer)];
    for (const units of sets) {
      const { taken, proven } = cheapestWay(loaded, new Map(units));
      expect([proven, taken && priceOfTaken(loaded, taken)]).toEqual([true, prices.get(String(units))]);
      supplied += Number(taken?.length > 0);
    }
  }
  expect(supplied).toBeGreaterThan(100);
});

test("an offer that goes through the supplier's form asks the same for everything", () => {
  for (const offer of fc.sample(offers, { seed: 22, numRuns: 150 }))
    expect(priceList(readOffer(draftOfOffer(offer, ITEMS), ITEMS).offer)).toEqual(priceList(offer));
});

const single = (lot, price, most = 1) => ({ items: [lot], price, most });

test("single quotes are for whole lots, with each supplier's charge once", () => {
  const items = ITEMS.with(2, { ...ITEMS[2], ceiling: 50 });
  const bidders = [
    {
      name: "Ash",
      offer: { fixed: 7, bids: [single("A", 10, 4), single("B", 5, 3), { items: ["B", "C"], price: 1 }] },
    },
    { name: "Birch", offer: { bids: [single("A", 1, 3), single("B", 6, 3)] } },
    { name: "Cedar" },
  ];
  const { quotes, cheapest, singles, ceilings } = compareQuotes(items, bidders);
  expect(quotes[0]).toMatchObject([{ whole: { price: 40 } }, { perUnit: 1 }, { packages: 0 }]);
  expect([cheapest, singles, ceilings]).toEqual([
    [0, 0, undefined],
    { total: 7 + 40 + 15 + 50, allowed: true },
    undefined,
  ]);
  expect(compareQuotes(ITEMS, bidders).singles).toEqual({ lacking: ["C"] });
  expect(outlayOf({ bidders: [{ price: 1.1 }, { price: 2, due: 2.2 }], unbought: { C: 1 } }, items)).toBe(53.3);
});

test("a slipped decimal is queried, and lots that are simply unlike are not", () => {
  const lanes = Array.from({ length: 40 }, (_, at) => ({ name: `L${at}`, reserve: 0 }));
  const priced = (slips) => ({ bids: lanes.map(({ name }, at) => single(name, (500 + 7 * at) * (slips[at] ?? 1))) });
  expect([...oddPrices(priced({}), lanes)]).toEqual([]);
  expect([...oddPrices(priced({ 3: 10, 4: 10, 9: 0.1 }), lanes).keys()]).toEqual([3, 4, 9]);
  const mixed = [{ name: "North" }, { name: "South" }, { name: "Gloves", quantity: 500_000 }];
  const offer = (gloves) => ({
    bids: [single("North", 85_000), single("South", 70_000), single("Gloves", gloves, 500_000)],
  });
  expect([...oddPrices(offer(0.042), mixed)]).toEqual([]);
  expect([...oddPrices(offer(0.42), mixed, offer(0.042))]).toEqual([[2, "far above your price in the round before"]]);
});
