import { expect, test } from "vitest";
import { readOfferWith } from "../../../../shared/files/reader.js";
import { read } from "../samples.js";

const quotes = (text, more = {}) => read(text, { buy: true, ...more });
const withColumn = (heading, gloves, aprons) =>
  `Item,Quantity,Ceiling,North Ltd,South Ltd,${heading}\nGloves,5000000,,0.42,0.40,${gloves}\nAprons,1,9,8.5,$-,${aprons}\n`;
const MARKET = {
  side: "buy",
  items: [
    { name: "Gloves", reserve: 0, quantity: 5_000_000 },
    { name: "Aprons", reserve: 0, ceiling: 9 },
  ],
  bidders: [
    {
      name: "North Ltd",
      offer: {
        bids: [
          { items: ["Gloves"], price: 0.42, most: 5_000_000 },
          { items: ["Aprons"], price: 8.5 },
        ],
      },
    },
    { name: "South Ltd", offer: { bids: [{ items: ["Gloves"], price: 0.4, most: 5_000_000 }] } },
  ],
};

test.each([
  withColumn("Last year", 0.3, 7),
  withColumn("Target", 0.3, 7),
  withColumn("2025 price", 0.3, 7),
  withColumn("Unit", "pair", "piece"),
  withColumn("North total", 2_100_000, 8.5),
  withColumn("Cheapest quote", 0.4, 8.5),
  `${withColumn("Notes", "", "")}Total,,,8.92,0.40,\n`,
])("a cell is a price for each unit, and a figure to compare with is no supplier: %j", (text) => {
  expect(quotes(text).market).toEqual(MARKET);
});

test.each([
  [withColumn("West", 0, 7), /line 2, column 6 \("West"\): a price of 0 would win the lot/],
  [withColumn("Budget", 1, 9), /"Budget" does not look like a supplier's name/],
  [withColumn("Summa", 2_100_000, 8.5), /another column times the quantities/],
  [`${withColumn("West", 1, 7)}Delivery charge,,,20,30,0\n`, /line 4: is "Delivery charge" a lot/],
  ["Supplier,Gloves,Aprons\nNorth,1,2\nSouth,2,1\n", /suppliers seem to be in rows/],
  ["Item,North,north\nGloves,1,2\n", /two suppliers are called/],
  ['{"items":["A"],"bidders":[]}', /this is a sale/],
])("%j is refused with its cause", (text, message) => expect(() => quotes(text)).toThrow(message));

test("without --buy, quotes are never sold to the dearest", () => {
  expect(() => read(withColumn("West", 1, 7))).toThrow(/--buy/);
  expect(() => read("Item,North,South\nGloves,1,2\n")).toThrow(/--buy/);
});

test("a list of lots is a tender with no suppliers yet", () => {
  expect(
    quotes("Lane,Loads per year\nLeeds to York,200\n", { roles: { "Loads per year": "quantity" } }).market,
  ).toEqual({
    side: "buy",
    items: [{ name: "Leeds to York", reserve: 0, quantity: 200 }],
    bidders: [],
  });
});

test("a supplier's bid sheet takes its quantities and its currency from the tender", () => {
  const own = (text) => readOfferWith({}, text, { bidder: "South Ltd", items: MARKET.items, currency: "EUR" }).offer;
  expect(own("Item,Your price per unit\nGloves,0.40\nAprons,\n")).toEqual(MARKET.bidders[1].offer);
  expect(own(withColumn("West", 1, 7).replace("$", "€"))).toEqual(MARKET.bidders[1].offer);
  expect(() => own("Item,Price\nGloves,£4\n")).toThrow(/the auction is in EUR/);
  expect(() => own("Item,Price\nGlove,4\n")).toThrow(/no item "Glove". Did you mean "Gloves"/);
});
