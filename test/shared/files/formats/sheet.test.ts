import { describe, expect, test } from "vitest";
import { readValuation } from "../../../../shared/files/read.js";
import { MARKET, read, refuses, SHEET, valuesOf } from "../samples.js";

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

describe("lots in quantity", () => {
  const sheet = "Bidder,Ticket,Bike,Most items\nAnn,30.5 + 30.5 + 18,90,\nBo,25,,\nCy,4 @ 20,70,3\nQuantity,40,,\n";
  test.each(
    Object.entries({
      clean: sheet,
      "as a run": sheet.replace("30.5 + 30.5 + 18", "2 at $30.50+$18"),
      "with decimal commas": sheet.replaceAll(",", ";").replaceAll(".", ","),
      "with an exponent and a sign": sheet.replace("18", "1.8e+1").replace("25", "+25"),
      "with an empty corner": sheet.replace("Bidder", "").replace("Quantity,40", "QTY,40.0"),
    }),
  )("%s", (_, content) =>
    expect(read(content).market).toEqual({
      items: [
        { name: "Ticket", reserve: 0, quantity: 40 },
        { name: "Bike", reserve: 0 },
      ],
      bidders: [
        { name: "Ann", valuation: { type: "additive", values: { Ticket: [30.5, 30.5, 18], Bike: 90 } } },
        { name: "Bo", valuation: { type: "additive", values: { Ticket: 25 } } },
        {
          name: "Cy",
          valuation: { type: "ranked", values: { Ticket: [20, 20, 20, 20], Bike: 70 }, weights: [1, 1, 1] },
        },
      ],
    }),
  );

  test("a row of lists is not taken for the header, and its numbers settle the decimal mark", () => {
    expect(valuesOf(read("Who\tA\nAnn\t1.250 + 2,5\nQuantity\t2\n"))).toEqual({ Ann: { A: [1250, 2.5] } });
  });

  test("the user may give the supply, but never against the file or in vain", () => {
    const own = "Bidder,A\nAnn,3 + 2\n";
    expect(read(own, { supply: { A: 5 } }).market.items).toEqual([{ name: "A", reserve: 0, quantity: 5 }]);
    expect(() => read(`${own}Quantity,4\n`, { supply: { A: 5 } })).toThrow(
      /line 3, .*4 units, and --supply gives it 5/,
    );
    expect(() => read(own, { supply: { A: 5, B: 2 } })).toThrow(/--supply names "B"/);
    expect(() => read(own, { supply: { A: 0 } })).toThrow(/supply.A: must be at least 1/);
    expect(() => read('{"items": ["A"], "bidders": []}', { supply: { A: 5 } })).toThrow(/cannot change "A"/);
  });

  test("a bidder's sheet takes the quantities from her auction", () => {
    const own = (text) => readValuation(text, { bidder: "Ann", items: [{ name: "Ticket", reserve: 0, quantity: 3 }] });
    expect(own("Bidder,Ticket\nAnn,3 @ 9\n")).toEqual({
      valuation: { type: "additive", values: { Ticket: [9, 9, 9] } },
      warnings: [],
    });
    expect(own("Bidder,Ticket\nAnn,9\nQuantity,2\n").warnings).toEqual([expect.stringMatching(/how many you want/)]);
    expect(() => own("Bidder,Ticket\nAnn,4 @ 9\n")).toThrow(/line 2, column 2 .*has only 3$/);
    expect(() => own("Bidder,Tickets\nAnn,2 @ 9\n")).toThrow(/no item "Tickets". Did you mean "Ticket"/);
  });
});

refuses([
  ["Bidder,A\nAnn,1\nQuantity,0\n", /line 3, column 2 \("A"\): "0" is not a quantity: it must be at least 1/],
  ["Bidder,A\nAnn,1\nQuantity,2.5\n", /line 3, column 2 .*whole number/],
  ["Bidder,A\nAnn,1\nQuantity,100001\n", /line 3, column 2 .*at most 100,000 units/],
  ["Bidder,A\nQuantity,2\nUnits,3\n", /line 3: the quantity row is also on line 2/],
  ["Bidder,A\nAnn,5 + 6\nQuantity,2\n", /line 2, column 2 .*6 follows 5/],
  ["Bidder,A\nAnn,2 @ 5 + 4\nQuantity,2\n", /line 2, column 2 .*3 units, and "A" has only 2$/],
  ["Bidder,A\nAnn,5 + 4\n", /line 2, column 2 .*row called "Quantity"/],
  ["Bidder,A\nAnn,0 @ 5\nQuantity,2\n", /line 2, column 2 .*at least 1/],
  ["Bidder,A\nAnn,30 x 4\nQuantity,40\n", /line 2, column 2 .*2 @ 30/],
  ["Bidder,A\nAnn,30 +\nQuantity,40\n", /line 2, column 2 .*not a number/],
  [
    `Bidder,A\nQuantity,100000\n${Array.from({ length: 30 }, (_, at) => `b${at},100000 @ 1\n`).join("")}`,
    /line 23, .*at most 2,000,000 values/,
  ],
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
