import { expect, test } from "vitest";
import { itemNames, read, refuses } from "../samples.js";

const CATALOGUE = 'Item,Description,Quantity,Reserve\nTicket,"Gala night,\nrow 2",40,15.5\nBike,,,\n';
const ITEMS = [
  { name: "Ticket", description: "Gala night,\nrow 2", quantity: 40, reserve: 15.5 },
  { name: "Bike", reserve: 0 },
];

test.each(
  Object.entries({
    clean: CATALOGUE,
    "with CRLF": CATALOGUE.replaceAll("\n", "\r\n"),
    "under a title": `Lots\n\n${CATALOGUE}Total,,41,\n`,
    "with the lots under Name": CATALOGUE.replace("Item", "Name"),
    "in another order": 'Starting bid (€);Qty;Lot;Details\n15,50;40;Ticket;"Gala night,\nrow 2"\n;1;Bike;\n',
    "with other columns":
      'Lot,Item,Donor,Estimate,Description,Quantity,Reserve\n1,Ticket,Ann,50,"Gala night,\nrow 2",40,15.5\n2,Bike,Bo,90,,,\n',
  }),
)("a catalogue gives an auction with no bidders: %s", (_, content) => {
  const { format, market } = read(content);
  expect({ format, market }).toEqual({ format: "catalogue", market: { items: ITEMS, bidders: [] } });
});

test.each([
  "Item\nTicket\nBike\n",
  "Spring sale\nItem\nTicket\nBike\n",
  "Item,Description\nTicket,Gala\nBike,1920\n",
  "Quantity,Item\n4,Ticket\n1,Bike\n",
  "Item,Reserve\nTicket,4\nBike,\n",
])("any column but the lots' may be missing: %j", (content) => {
  expect(itemNames(read(content))).toEqual(["Ticket", "Bike"]);
});

test.each([
  ["Lots\nBidder,A\nAnn,1\n", "sheet"],
  ["Name,Product\nAnn,5\n", "sheet"],
  ["Lots,2026\nBidder,A\nAnn,1\n", "sheet"],
  ["Lots,Spring\nBidder,A\nAnn,\n", "sheet"],
  ["Name,Item,Description,Bid\nAnn,Lamp,Brass,5\n", "bid-log"],
])("a table of bids is no catalogue: %j", (content, format) => expect(read(content).format).toBe(format));

const rows = (count) => `Item\n${Array.from({ length: count }, (_, at) => `lot${at}\n`).join("")}`;

test("it may have more rows than an auction has bidders", () => {
  expect(read(rows(2500)).market.items).toHaveLength(2500);
});

refuses([
  ["Item,Quantity\n", /no lots below its header/],
  ["Item,Quantity\nA,0\n", /line 2, column 2 \("Quantity"\): .*at least 1/],
  ['Item,Description,Quantity\nA,"two\nlines",1\nB,,2.5\n', /line 4, column 3 .*whole number/],
  ["Item,Quantity\nA,1\na,2\n", /line 3, .*also on line 2/],
  ["Item,Quantity\n,1\n", /line 2, column 1 .*cannot be empty/],
  ["Item,Description\nA,big, red\n", /line 2, column 3: this column has no heading/],
  [`Item,Description\nA,${"x".repeat(2001)}\n`, /line 2, column 2 .*at most 2,000 characters/],
  ["Item,Description,Price\nA,big,5\n", /line 1, column 3: what are the numbers/],
  ["Item,Reserve,Ann,Bo\nA,1,5,6\n", /lots seem to be in rows/],
  [rows(10_001), /line 10002: .*at most 10000 items/],
]);
