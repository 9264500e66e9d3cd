import { describe, expect, test } from "vitest";
import { MARKET, read, refuses, SHEET } from "../samples.js";

describe("a sheet reads the same", () => {
  const german = SHEET.replaceAll(",", ";").replace("12.5", "12,5");
  test.each(
    Object.entries({
      clean: SHEET,
      "with a byte-order mark": Buffer.from(`\ufeff${SHEET}`),
      "in UTF-16 LE": Buffer.from(`\ufeff${SHEET}`, "utf16le"),
      "in UTF-16 BE": Buffer.from(`\ufeff${SHEET}`, "utf16le").swap16(),
      "in UTF-16 with no mark": Buffer.from(SHEET, "utf16le"),
      "in Windows-1252": Buffer.from(SHEET.replace("1200", "\x801200"), "latin1"),
      "with decomposed accents": SHEET.normalize("NFD"),
      "with CRLF": SHEET.replaceAll("\n", "\r\n"),
      "with semicolons and decimal commas": german,
      "with German thousands": german.replace("1200", "1.200"),
      "with a sep= line": `sep=;\n${german}`,
      "with tabs": SHEET.replaceAll(",", "\t"),
      "with quoted decimal commas": SHEET.replace("12.5", '"12,5"'),
      "with currency and thousands": SHEET.replace("1200", '"$1,200.00"'),
      "with headings in capitals": SHEET.replace("Bidder", "BIDDER")
        .replace("Most items", "MAX_ITEMS")
        .replace("Reserve", "reserve"),
      "with empty rows and columns": SHEET.replaceAll("\n", ",,\n\n,,,,\n"),
      "with spaces": SHEET.replaceAll(",", " , "),
      "under a title": `Spring sale, 2026\n\n${SHEET}`,
      "under a title, with an empty corner": `Spring sale,,,,\n${SHEET.replace("Bidder", "")}`,
      "with ids and notes": SHEET.replace(/^(?=.)/gm, "7,")
        .replace("7,Bidder", "ID,Name")
        .replaceAll("\n", ",checked\n")
        .replace("checked", "Notes"),
      "with a line break in a heading": SHEET.replace("Most items", '"Most\nitems"'),
      "in a code fence": `\`\`\`csv\n${SHEET}\`\`\`\n`,
      "with an average and a starting price": `${SHEET.replace("Reserve", "Starting price")}Average,5.5,601,,\n`,
      "under a title with a year": `Class 7B,2026\n${SHEET.replace("Bidder", "Name")}`,
      "with a total row": `${SHEET}Total,16.5,1202,,\n`,
    }),
  )("%s", (_, content) => expect(read(content)).toMatchObject({ format: "sheet", market: MARKET }));
});

test("a row with no values is an open seat", () => {
  expect(read("Name,A\nAnn,\n")).toMatchObject({
    market: { bidders: [{ name: "Ann" }] },
    warnings: [expect.stringMatching(/line 2/)],
  });
});

test("item names that objects inherit are ordinary names", () => {
  const { market } = read("Bidder,constructor,toString\nAnn,4,\n");
  expect(Object.entries(market.bidders[0].valuation.values)).toEqual([["constructor", 4]]);
});

test("--decimal settles what a file leaves open", () => {
  const values = ["point", "comma"].map(
    (decimal) => read("Bidder;A\nAnn;1.250\n", { decimal }).market.bidders[0].valuation.values.A,
  );
  expect(values).toEqual([1.25, 1250]);
});

refuses([
  ["Bidder,A\nAnn,1\nann,2\n", /line 3, column 1 .*"ann" is also on line 2/],
  ["Bidder,A,a\nAnn,1,2\n", /line 1, column 3: two items are called "a"/],
  ["Bidder,A\nAnn,-4\n", /line 2, column 2 \("A"\): "-4" is negative/],
  ["Bidder,A\nAnn,lots\n", /"lots" is not a number/],
  ["Bidder,A\nAnn,1,5\n", /line 2, column 3: this column has no heading/],
  ['Bidder,A\nAnn,"1,250"\n', /could mean 1.25 or 1250/],
  ["Bidder;A\nAnn;1.250\n", /could mean 1.25 or 1250/],
  ["Bidder,A,Budget,Most items\nAnn,1,5,1\n", /not both/],
  ["A,B\n1,2\n", /not clear which column names the bidders/],
  ["Lot,Ann,Bo\nApple,10,7\n", /lots seem to be in rows/],
  ["Name,A,Limit\nAnn,100,120\n", /on money or on lots/],
  ["Ann,1,2\nBo,3,4\n", /header row seems to be missing/],
]);
