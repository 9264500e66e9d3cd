import { expect, test } from "vitest";
import { readValuation } from "../../../../shared/files/read.js";
import { read, refuses } from "../samples.js";

test("a bid table takes its columns in any order, and ignores a bid on nothing", () => {
  const { market, format, warnings } = read("A,bid,B,bidder\n1,5,0,Ann\n0,9,0,Bo\n1,8.5,1,Ann\n");
  expect(format).toBe("bid-table");
  expect(market.bidders.map(({ valuation }) => valuation.bids)).toEqual([
    [
      { items: ["A"], value: 5 },
      { items: ["A", "B"], value: 8.5 },
    ],
    [],
  ]);
  expect(warnings).toEqual(["f: line 3: a bid on no items was ignored (1 in all)"]);
});

test("a lot may be called Product", () => {
  expect(read("Bidder,Bid,Product,Service\nAnn,5,1,0\n").format).toBe("bid-table");
});

const COUNTS = "Bidder,Bid,Product,Bike\nAnn,90,4,x\nAnn,30,1,0\n";
const BIDS = [
  { items: { Product: 4, Bike: 1 }, value: 90 },
  { items: ["Product"], value: 30 },
];

test("counts are packages of several units, within the row of quantities", () => {
  expect(read(`${COUNTS}Quantity,,6,\n`).market).toEqual({
    items: [
      { name: "Product", reserve: 0, quantity: 6 },
      { name: "Bike", reserve: 0 },
    ],
    bidders: [{ name: "Ann", valuation: { type: "xor", bids: BIDS } }],
  });
});

test("a bidder's table takes the quantities from her auction", () => {
  const items = [{ name: "Seat", reserve: 0, quantity: 4 }];
  expect(readValuation("Bidder,Bid,Seat\nAnn,90,4\n", { bidder: "Ann", items }).valuation.bids).toEqual([
    { items: { Seat: 4 }, value: 90 },
  ]);
});

test("of a large lot, 1.000 is not taken for a tick", () => {
  const { market } = read("Bidder;Bid;A\nAnn;5,5;1.000\nQuantity;;2.000\n");
  expect(market.bidders[0].valuation.bids).toEqual([{ items: { A: 1000 }, value: 5.5 }]);
});

refuses([
  ["Bidder,Bid,A\nAnn,5,2\n", /line 2, column 3 \("A"\): this is for 2 units, and "A" has only 1. .*"Quantity"/],
  ["Bidder,Bid,A\nAnn,5,4\nQuantity,,3\n", /line 2, column 3 .*4 units, and "A" has only 3$/],
  ["Bidder,Bid,A\nAnn,5,1.5\nQuantity,,3\n", /line 2, column 3 .*whole number/],
  ["Bidder,Bid,A\nAnn,5,some\n", /line 2, column 3 .*"some" is not 0, 1 or a number/],
  ["Bidder,Bid,A\nAnn,5,1\nQuantity,,0\n", /line 3, column 3 .*at least 1/],
  ["Bidder,Bid,A\nQuantity,3,1\n", /line 2, column 2 .*must be empty/],
  ["Bidder,Bid,A,B\nAnn,5,1\n", /shorter than the header/],
  ["Bidder,Bid,A\nAnn,5,1\nann,6,1\n", /line 3, .*the same bidder as "Ann"/],
]);
