import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readAuctionWith } from "../../../shared/files/reader.js";
import { needsHeavyReaders } from "../../../shared/files/source.js";
import { MARKET, SHEET } from "./samples.js";

const workbook = readFileSync("test/fixtures/files/openpyxl.xlsx");
const cyrillic = iconv.encode("Bidder,Стол\nИван,1\n", "windows-1251");

test("only workbooks and code pages need the heavy readers", () => {
  expect([workbook, cyrillic, Buffer.from(SHEET), SHEET].map((content) => needsHeavyReaders(content))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("without them, Western text is still read, and the rest is told what to do", () => {
  expect(readAuctionWith({}, Buffer.from(SHEET, "latin1"), {}).market).toEqual(MARKET);
  expect(() => readAuctionWith({}, workbook, {})).toThrow(/cannot read workbooks.*Save the sheet as CSV/);
  expect(() => readAuctionWith({}, cyrillic, {})).toThrow(/encoding could not be told. Save it as UTF-8/);
});
