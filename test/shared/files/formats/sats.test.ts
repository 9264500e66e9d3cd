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

const QUANTITIES = [{ quantities: [{ "generic definition": { band: "A" }, quantity: 2 }], value: "5.0" }];

refuses([
  [JSON.stringify(QUANTITIES), /SATS export bids on quantities/],
  [
    JSON.stringify([
      { bidder: 0, bids: [] },
      { bidder: 1, bids: QUANTITIES },
    ]),
    /SATS export bids on quantities/,
  ],
  ['[{"licenses": [0],\n "value": "much"}]', /line 2, column 2: \[0\].value: "much" is not a number/],
  ['[{"licenses": [0], "value": "-1"}]', /is negative/],
  ['[{"licenses": [0.5], "value": "1"}]', /licenses\[0\]: must be a whole number/],
  ['[{"bidder": 1, "bids": []},\n{"bidder": 1, "bids": []}]', /line 2, .*bidder 1 is given twice/],
]);
