import { expect, test } from "vitest";
import { read } from "../samples.js";

const sheetOf = (bidders) =>
  `Bidder,A\nReserve,1\n${Array.from({ length: bidders }, (_, at) => `b${at},2\n`).join("")}Total,9\n`;

test("the most bidders fit, beside a reserve and a total", () => {
  expect(read(sheetOf(2000)).market.bidders).toHaveLength(2000);
});

test("reading stops at the first bidder too many, and never meets a later fault", () => {
  expect(() => read(`${sheetOf(2001)}"unclosed`)).toThrow("f: line 2003: an auction can have at most 2000 bidders");
});

test("reading stops at a header that is too wide", () => {
  expect(() => read(`Bidder${",x".repeat(10_010)}\n"unclosed`)).toThrow(/at most 10000 items/);
});

test("a bidder's many rows count once", () => {
  expect(read(`Bidder,Bid,A\n${"Ann,1,1\n".repeat(2500)}`).market.bidders).toHaveLength(1);
});
