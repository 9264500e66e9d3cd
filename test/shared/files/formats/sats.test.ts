import { expect, test } from "vitest";
import { readValuation } from "../../../../shared/files/read.js";
import { itemNames, read, refuses } from "../samples.js";

const BIDS = [
  { licenses: [10, 2], value: "10.2500" },
  { licenses: [], value: "0.0000" },
  { licenses: [2], value: "1.125" },
];
const XOR = {
  type: "xor",
  bids: [
    { items: ["good2", "good10"], value: 10.25 },
    { items: ["good2"], value: 1.125 },
  ],
};

test("a list of bidders gives each her exclusive bids", () => {
  const text = JSON.stringify([
    { bidder: 0, bids: BIDS },
    { bidder: 3, bids: [{ licenses: [0], value: 7 }] },
  ]);
  const found = read(text);
  expect(found).toMatchObject({ format: "sats", warnings: [] });
  expect(itemNames(found)).toEqual(["good0", "good2", "good10"]);
  expect(found.market.bidders).toEqual([
    { name: "bidder0", valuation: XOR },
    { name: "bidder3", valuation: { type: "xor", bids: [{ items: ["good0"], value: 7 }] } },
  ]);
});

test("a bare list of bids is one bidder, whom a bot can play", () => {
  const { market } = read(JSON.stringify(BIDS));
  expect(market.bidders).toEqual([{ name: "bidder0", valuation: XOR }]);
  expect(readValuation(JSON.stringify(BIDS), { bidder: "Ann", items: market.items }).valuation).toEqual(XOR);
});

const part = (quantity, band, region) => ({ "generic definition": { band, region }, quantity });
const exported = (...quantities) => JSON.stringify([{ quantities, value: "5.0" }]);

test("an export of quantities takes its supply from the user, by band or by band and region", () => {
  const bids = [
    { quantities: [], value: "0.0" },
    { quantities: [part(2, "A", 10), part(1, "A", 2), part(3, "B")], value: "5.5" },
  ];
  const text = JSON.stringify([
    { bidder: 0, bids: [] },
    { bidder: 1, bids },
  ]);
  const { market } = read(text, { supply: { A: 4, "A/2": 1, B: 3 } });
  expect(market.items).toEqual([
    { name: "A/2", reserve: 0 },
    { name: "A/10", reserve: 0, quantity: 4 },
    { name: "B", reserve: 0, quantity: 3 },
  ]);
  const valuation = { type: "xor", bids: [{ items: { "A/10": 2, "A/2": 1, B: 3 }, value: 5.5 }] };
  expect(market.bidders[1].valuation).toEqual(valuation);
  expect(readValuation(JSON.stringify(bids), { bidder: "Ann", items: market.items }).valuation).toEqual(valuation);
});

test.each([
  [[part(4, "A")], /line 1, .*\[0\].quantities\[0\].quantity: this is for 4 units, and "A" has only 3/],
  [[part(0, "A")], /line 1, .*quantity: must be at least 1/],
  [[part(1.5, "A")], /line 1, .*quantity: must be a whole number/],
  [[part(1, "A"), part(1, "A")], /quantities\[1\]: "A" is listed twice/],
  [[part(1, "A"), part(1, "B")], /how many units there are of "B". Give that with --supply/],
])("bad quantities %# are refused with the place", (parts, message) => {
  expect(() => read(exported(...parts), { supply: { A: 3 } })).toThrow(message);
});

refuses([
  ['[{"licenses": [0],\n "value": "much"}]', /line 2, column 2: \[0\].value: "much" is not a number/],
  ['[{"licenses": [0], "value": "-1"}]', /is negative/],
  ['[{"licenses": [0.5], "value": "1"}]', /licenses\[0\]: must be a whole number/],
  ['[{"bidder": 1, "bids": []},\n{"bidder": 1, "bids": []}]', /line 2, .*bidder 1 is given twice/],
]);
