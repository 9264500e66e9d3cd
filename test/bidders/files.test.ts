import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LotwiseError } from "../../shared/errors.js";
import { readAmount } from "../../shared/files/numbers.js";
import { readAuction, readValuation } from "../../shared/files/read.js";
import { toCsv } from "../../shared/files/write-csv.js";
import { forAll } from "../support/arbitraries.js";

const read = (content, options = {}) => readAuction(content, { fileName: "f", ...options });

const SHEET = "Bidder,Café,Shed,Budget,Most items\nAnn,12.5,1200,,\nBo,3,,40,\nCy,1,2,,1\nReserve,,5,,\n";
const MARKET = {
  items: [
    { name: "Café", reserve: 0 },
    { name: "Shed", reserve: 5 },
  ],
  bidders: [
    { name: "Ann", valuation: { type: "additive", values: { Café: 12.5, Shed: 1200 } } },
    { name: "Bo", valuation: { type: "budget-additive", values: { Café: 3 }, budget: 40 } },
    { name: "Cy", valuation: { type: "ranked", values: { Café: 1, Shed: 2 }, weights: [1] } },
  ],
};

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

test("a legacy code page is named, and can be chosen", () => {
  const bytes = Buffer.from("Bidder,\xa3\xf3d\x9f\nAnn,1\n", "latin1");
  expect(read(bytes).warnings[0]).toMatch(/read as Windows-1252/);
  expect(read(bytes, { encoding: "windows-1250" })).toMatchObject({
    warnings: [],
    market: { items: [{ name: "Łódź" }] },
  });
});

test("a row with no values is an open seat", () => {
  expect(read("Name,A\nAnn,\n")).toMatchObject({
    market: { bidders: [{ name: "Ann" }] },
    warnings: [expect.stringMatching(/line 2/)],
  });
});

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

test("item names that objects inherit are ordinary names", () => {
  const { market } = read("Bidder,constructor,toString\nAnn,4,\n");
  expect(Object.entries(market.bidders[0].valuation.values)).toEqual([["constructor", 4]]);
});

const json = (valuation, items = '["Alpha", "Beta"]') =>
  `{ "items": ${items},\n "bidders": [\n  { "name": "Ann", "valuation": ${valuation} } ] }`;

test.each([
  [
    json('{ "type": "additive", "values": { "Alpah": 1 } }'),
    /^f: line 3, column 67: bidder "Ann", .*values.Alpah: there is no item "Alpah". Did you mean "Alpha"\?/,
  ],
  [json('{ "type": "additive", "value": {} }'), /line 3, .*unknown field "value"/],
  [json('{ "type": "additive", "values": { "Beta": -1 } }'), /line 3, .*values.Beta: cannot be negative/],
  [json('{ "type": "additive", "values": { "Beta": "1" } }'), /must be a number, not the text "1"/],
  [json('{ "type": "additive", "values": { "Beta": 1e400 } }'), /values.Beta: must be/],
  [json('{ "type": "additive", "values": { "Beta": 1, "Beta": 2 } }'), /line 3, .*"Beta" is given twice/],
  [json('{ "type": "additive", "values": { "__proto__": 1 } }'), /reserved name/],
  [json('{ "type": "addictive" }'), /type: must be one of additive, unit-demand/],
  [json('{ "type": "ranked", "values": {}, "weights": [1, 2] }'), /weights: each weight must be at most/],
  [json('{ "type": "coverage", "weights": {}, "covers": { "Beta": ["x"] } }'), /the need "x" has no weight/],
  [json('{ "type": "xos", "clauses": [] }', '["A", "A"]'), /line 1, .*two items are called "A"/],
  [json("{}", '[{ "name": "A", "reserv": 1 }]'), /unknown field "reserv"/],
  [json("{}", '["A\\u001b[2J"]'), /control characters/],
  ['{ "items": ["A",] }', /line 1, column 17: this is not valid JSON/],
  [`{ "items": ${"[".repeat(100_000)}`, /nested at most 32/],
  [JSON.stringify({ items: Array.from({ length: 10_001 }, (_, at) => `i${at}`), bidders: [] }), /at most 10000 items/],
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
  ["Name,Lot,Amount\nAnn,1,10\n", /column 2: .* a column of its own/],
  ["Bidder,Lot,Bid\nAnn,1,10\n", /a column of its own/],
  ["Name,A,Limit\nAnn,100,120\n", /on money or on lots/],
  ['{ "type": "additive", "values": {} }', /one valuation, .* not an auction/],
  ["Ann,1,2\nBo,3,4\n", /header row seems to be missing/],
  ['Bidder,A\n"Ann,1\n', /line 2: a quotation mark is not closed/],
  ["Bidder,Bid,A\nAnn,5,2\n", /line 2, column 3 \("A"\): "2" is not 0 or 1/],
  ["Bidder,Bid,A,B\nAnn,5,1\n", /shorter than the header/],
  ["goods 2\nbids 1\n0 5 1\n", /line 3: a bid must end with #/],
  ["goods 999999999\n", /at most 10000 items/],
  [Buffer.from("PK\x03\x04zip"), /Save the sheet as CSV/],
  [" \n", /the file is empty/],
  [new Uint8Array(17 * 2 ** 20), /limit of 16 MiB/],
])("bad file %# is refused with the place and the cause", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("--decimal settles what a file leaves open", () => {
  const values = ["point", "comma"].map(
    (decimal) => read("Bidder;A\nAnn;1.250\n", { decimal }).market.bidders[0].valuation.values.A,
  );
  expect(values).toEqual([1.25, 1250]);
});

test("amounts read as people type them", () => {
  const texts = ["12,5", "12.5", "1 234,50", "1'234.5", "1.234.567", "0,125", "€ 7", ",5", "1,2345", "1,23,456"];
  expect(texts.map((text) => readAmount(text))).toEqual([
    12.5, 12.5, 1234.5, 1234.5, 1234567, 0.125, 7, 0.5, 1.2345, 123456,
  ]);
});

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
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('\0\n",;-.9#[{}e\xff', "latin1"))), {
    maxLength: 6,
  });
  return forAll(
    1500,
    fc.constantFrom(...samples, Buffer.from("goods 2\nbids 1\ndummy 1\n0 5 1 2 #\n")),
    damage,
    fc.nat(60),
    async (sample, edits, cut) => {
      const bytes = Buffer.from(sample.subarray(0, cut > 30 ? undefined : -cut || undefined));
      for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
      try {
        expect(read(bytes).market.items.length).toBeGreaterThan(0);
      } catch (error) {
        if (!(error instanceof LotwiseError)) throw error;
      }
    },
  );
});

test("text that a spreadsheet would run stays text, and numbers stay numbers", () => {
  expect(
    toCsv(
      ["a", "b"],
      [
        ["=1+1", -2],
        ["@x", 0.5],
      ],
    ),
  ).toBe('\ufeffa,b\r\n"\'=1+1",-2\r\n"\'@x",0.5\r\n');
});
