import { expect, test } from "vitest";
import { readValuation } from "../../../shared/files/read.js";
import { itemNames, MARKET, read, refuses, SHEET } from "./samples.js";

const additive = (values) => ({ type: "additive", values });

test("a sheet's names lose stray invisible characters, and keep their joiners", () => {
  const names = ["👩\u200d💻", "کتاب\u200cها", "❤\ufe0f"];
  expect(
    itemNames(read(`Bid\u200bder,${names},\u202aBig\u00a0 ha\u00adll\u202c,\u200b\nAnn,1,2,3,4,\u2060\n`)),
  ).toEqual([...names, "Big hall"]);
});

test("a bid table's bidder is one person, however she is spaced", () => {
  const { market } = read("Bidder,Bid,A,B\nAnn Lee,5,1,0\nAnn\u00a0 Lee\u200d,6,0,1\n");
  expect(market.bidders).toMatchObject([{ name: "Ann Lee", valuation: { bids: [{ value: 5 }, { value: 6 }] } }]);
});

test("an auction file with lookalikes opens as it is written, with a warning", () => {
  const file = {
    items: ["A", "A\u200b"].map((name) => ({ name, reserve: 0 })),
    bidders: [
      { name: "Ann Lee", valuation: additive({ A: 1, "A\u200b": 2 }) },
      { name: "Ann  Lee", valuation: additive({ "A\u200b": 3 }) },
    ],
  };
  const { market, warnings } = read(JSON.stringify(file));
  expect(market).toEqual(file);
  expect(warnings).toEqual([
    expect.stringMatching(/items 1 and 2 both look like "A"/),
    expect.stringMatching(/bidders 1 and 2/),
  ]);
  expect(readValuation(JSON.stringify(file), { bidder: "Ann  Lee", items: file.items }).valuation).toEqual(
    additive({ "A\u200b": 3 }),
  );
});

test.each([
  (lot) => additive({ [lot]: 1 }),
  (lot) => ({ type: "coverage", weights: { need: 1 }, covers: { [lot]: ["need"] } }),
  (lot) => ({ type: "xos", clauses: [{ [lot]: 1 }] }),
  (lot) => ({ type: "set-cover", sets: [[lot]], unit: 1 }),
  (lot) => ({ type: "sum", parts: [{ type: "xor", bids: [{ items: [lot], value: 1 }] }] }),
])("a valuation finds a lot by a name that looks the same: %#", (valuationOn) => {
  const [lot, typed] = ["Big hall", "Big\u00a0hall\u200b"];
  const file = { items: [lot], bidders: [{ name: "Ann", valuation: valuationOn(typed) }] };
  expect(read(JSON.stringify(file)).market.bidders[0].valuation).toEqual(valuationOn(lot));
  expect(
    readValuation(JSON.stringify(valuationOn(typed)), { bidder: "Ann", items: [{ name: lot }] }).valuation,
  ).toEqual(valuationOn(lot));
});

test("a bidder finds her row by a name that looks the same", () => {
  expect(readValuation(SHEET, { bidder: "B\u200bo", items: MARKET.items }).valuation).toEqual(
    MARKET.bidders[1].valuation,
  );
});

refuses([
  ["Bidder,A\nAnn,1\nA\u200dnn,2\n", /line 3, .*is also on line 2/],
  ["Bidder,A,A\u200c\nAnn,1,2\n", /two items are called/],
  ["Bidder,A\n\u3164,1\n", /a name cannot be empty/],
  [
    JSON.stringify({ items: ["A"], bidders: [{ name: "Ann", valuation: additive({ A: 1, "A\u200b": 2 }) }] }),
    /"A" is given twice/,
  ],
]);
