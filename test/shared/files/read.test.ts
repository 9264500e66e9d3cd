import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LotwiseError } from "../../../shared/basics/errors.js";
import { readValuation } from "../../../shared/files/read.js";
import { forAll } from "../../support/arbitraries.js";
import { MARKET, read, refuses, SHEET } from "./samples.js";

test("a bot finds its valuation alone in a file, or by its name in an auction", () => {
  const options = { bidder: "Bo", items: MARKET.items };
  expect(readValuation(SHEET, options).valuation).toEqual(MARKET.bidders[1].valuation);
  expect(readValuation(JSON.stringify(MARKET.bidders[0].valuation), options).valuation).toEqual(
    MARKET.bidders[0].valuation,
  );
  expect(() => readValuation(SHEET, { ...options, bidder: "Di" })).toThrow(/no values for "Di"/);
});

test("a damaged file is read or refused, and never throws anything else", () => {
  const samples = ["harbour-berths.json", "market-stalls.csv", "bus-routes.csv"].map((file) =>
    readFileSync(`examples/${file}`),
  );
  const others = [
    "goods 2\nbids 1\ndummy 1\n0 5 1 2 #\n",
    "Bidder,Item,Bid\nZoë,Lamp,50\nBo,Lamp,40\n",
    '[{"bidder":0,"bids":[{"licenses":[0],"value":"10.0000"}]}]',
    readFileSync("test/fixtures/files/xlsxwriter.xlsx"),
  ].map((content) => Buffer.from(content));
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('\0\n",;-.9#[{}e\xff', "latin1"))), {
    maxLength: 6,
  });
  return forAll(1500, fc.constantFrom(...samples, ...others), damage, fc.nat(60), async (sample, edits, cut) => {
    const bytes = Buffer.from(sample.subarray(0, cut > 30 ? undefined : -cut || undefined));
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    try {
      expect(read(bytes).market.items.length).toBeGreaterThan(0);
    } catch (error) {
      if (!(error instanceof LotwiseError)) throw error;
    }
  });
});

refuses([
  [Buffer.from("PK\x03\x04zip"), /Save the sheet as CSV/],
  [" \n", /the file is empty/],
  [new Uint8Array(17 * 2 ** 20), /limit of 16 MiB/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /an .xls workbook, or one with a password/],
]);
