import { expect, test } from "vitest";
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

refuses([
  ["Bidder,Bid,A\nAnn,5,2\n", /line 2, column 3 \("A"\): "2" is not 0 or 1/],
  ["Bidder,Bid,A,B\nAnn,5,1\n", /shorter than the header/],
  ["Bidder,Bid,A\nAnn,5,1\nann,6,1\n", /line 3, .*the same bidder as "Ann"/],
]);
