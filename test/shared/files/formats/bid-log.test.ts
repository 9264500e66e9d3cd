import { expect, test } from "vitest";
import { read, refuses, valuesOf } from "../samples.js";

const VALUES = { Ann: { Lamp: 50, Desk: 30.5 }, Bo: { Lamp: 40 } };

test.each([
  "Date,Bidder,Item,Bid\n1 May,Ann,Lamp,50\n1 May,Bo,Lamp,40\n2 May,Ann,Desk,30.5\nTotal,,,120.5\n",
  "Bidder,Item,Bid\nAnn,Lamp,50\nBo,Lamp,40\nAnn,Desk,30.5\n",
  "Amount (€);Lot;Name\n50;Lamp;Ann\n40;Lamp;Bo\n30,50;Desk;Ann\n120,5;;Total\n",
  "Timestamp,Email Address,Your name,Item #,Item name,Value,Your bid\n1/2/26,a@x,Ann,1,Lamp,99,$50\n1/2/26,b@x,Bo,1,Lamp,99,$40\n1/3/26,A@x,Ann,2,Desk,70,$30.50\n",
  "Customer,Product,Qty,Price,Status\nAnn,Lamp,1,50,open\nBo,Lamp\u200b,1,40,open\nA\u200dnn,Desk,1,30.5,open\n",
])("a log gives each bidder the sum of her bids: %#", (text) => {
  const found = read(text);
  expect(found.format).toBe("bid-log");
  expect(valuesOf(found)).toEqual(VALUES);
  expect(found.market.bidders[0].valuation.type).toBe("additive");
});

test("lots may be numbers, and ignored columns are named", () => {
  const found = read("Name,Lot,Amount,Table\nAnn,1,10,7\n");
  expect(valuesOf(found)).toEqual({ Ann: { 1: 10 } });
  expect(found.warnings).toEqual(['f: these columns were ignored: "Table"']);
});

test("of a bidder's bids on one lot the highest counts, in whatever order they come", () => {
  const found = read("Bidder,Item,Bid\nAnn,Lamp,10\nAnn,Lamp,30\nAnn,Lamp,20\n");
  expect(valuesOf(found)).toEqual({ Ann: { Lamp: 30 } });
  expect(found.warnings).toEqual([expect.stringMatching(/line 3: "Ann" bids again on "Lamp".*2 in all/)]);
});

test("a column of starting prices sets the reserves", () => {
  expect(read("Bidder,Item,Starting bid,Bid\nAnn,Lamp,5,10\nBo,Lamp,,9\nBo,Desk,,9\n").market.items).toEqual([
    { name: "Lamp", reserve: 5 },
    { name: "Desk", reserve: 0 },
  ]);
});

const PER_UNIT = "Bidder,Item,Quantity,Bid per unit,Supply\n";

test.each(["Bid per unit", "Unit price (€)", "Price (each)"])(
  "under %j, a bid is for up to so many units",
  (heading) => {
    const found = read(`${PER_UNIT.replace("Bid per unit", heading)}Ann,Ticket,3,20,5\nBo,Ticket,,25,\nBo,Lamp,1,9,\n`);
    expect(valuesOf(found)).toEqual({ Ann: { Ticket: [20, 20, 20] }, Bo: { Ticket: 25, Lamp: 9 } });
    expect(found.market.items.map(({ quantity }) => quantity)).toEqual([5, undefined]);
    expect(found.warnings).toEqual([]);
  },
);

refuses([
  [`${PER_UNIT}Ann,Ticket,3,20,\n`, /line 2, column 3 .*column called "Supply"/],
  [`${PER_UNIT}Ann,Ticket,3,20,2\n`, /line 2, column 3 .*has only 2$/],
  [`${PER_UNIT}Ann,Ticket,0,20,2\n`, /line 2, column 3 .*at least 1/],
  [`${PER_UNIT}Ann,Ticket,1.5,20,2\n`, /line 2, column 3 .*whole number/],
  [`${PER_UNIT}Ann,Ticket,1,20,2\nBo,Ticket,1,20,3\n`, /line 3, column 5 .*a supply of 2/],
  [`${PER_UNIT}Ann,Ticket,1,20,2\nAnn,Ticket,1,15,2\n`, /line 3, .*replace the earlier one/],
  ["Bidder,Item,Bid,Limit\nAnn,Lamp,5,9\n", /cannot hold limits/],
  ["Bidder,Item,Bid\n", /no bids below its header/],
  ["Bidder,Item,Bid\nAnn,Lamp,\n", /line 2, column 3 .*no amount/],
  ["Bidder,Item,Bid\nAnn,,5\n", /line 2, column 2 .*cannot be empty/],
  ["Bidder,Item,Bid\nAnn,Lamp,5,50\n", /line 2, column 4: this column has no heading/],
  ["Bidder,Item,Bid\nAnn,Lamp,5\nBo,lamp,6\n", /line 3, .*the same lot as "Lamp"/],
  ["Bidder,Item,Bid\nAnn,Lamp,5\nAnn,Desk,5\nBo,Lamp + Desk,20\n", /line 4, .*several lots/],
  ["Bidder,Item,Bid,Quantity\nAnn,Lamp,5,2\n", /column 4 .*one unit/],
  ["Bidder,Item,Bid,Status\nAnn,Lamp,5,Cancelled\n", /does this bid stand/],
  ["Bidder,Item,Bid,Budget\nAnn,Lamp,5,9\n", /cannot hold limits/],
  ["Bidder,Item,Amount,Price\nAnn,Lamp,2,9\n", /is the bid here, or under "Amount"/],
  ["Bidder,Email,Item,Bid\nAnn,a@x,Lamp,5\nAnn,b@x,Desk,6\n", /line 3, .*"Ann" has "a@x" on line 2/],
  ["Bidder,Lot,Item,Bid\nAnn,1,Vase,5\nBo,2,Vase,6\n", /line 3, .*"Vase" has "1" on line 2/],
  ["Bidder,Item,Reserve,Bid\nAnn,Lamp,1,5\nBo,Lamp,2,6\n", /line 3, .*a reserve of 1/],
  ["Who,Item,Bid\nAnn,Lamp,5\n", /not clear which column names the bidders/],
  ["Bidder,Items,Bid\nAnn,2,5\n", /a column of its own/],
  [
    `Bidder,Item,Bid\n${Array.from({ length: 10_001 }, (_, at) => `Ann,i${at},1\n`).join("")}`,
    /line 10002: .*at most 10000 items/,
  ],
]);
