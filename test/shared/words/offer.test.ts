import { expect, onTestFinished, test } from "vitest";
import { adoptLocale } from "../../../shared/basics/locale.js";
import { offerInWords, takenInWords } from "../../../shared/words/offer.js";

const OFFER = {
  fixed: 2500,
  mostUnits: 600_000,
  discounts: [
    { from: 10, percent: 5 },
    { from: 2, percent: 2.5 },
    { from: 20, percent: 4 },
  ],
  bids: [
    { items: ["North"], price: 85000, group: "sites" },
    { items: ["Gloves"], price: 0.042, most: 200_000, fixed: 90 },
    { items: ["North", "South"], price: 150_000, group: "sites" },
    { items: { Mops: 10, Pails: 1 }, price: 31.125, least: 2, most: 5 },
    { items: ["Soap"], price: 3, least: 40, most: 40 },
  ],
};

test("every part of an offer is read back, and no price is rounded", () => {
  expect(offerInWords(OFFER)).toEqual([
    "At most one of these: North for 85,000.00; or else North and South together for 150,000.00.",
    "Gloves at 0.042 each, for up to 200,000 units, plus a fixed charge of 90.00.",
    "10 × Mops and Pails together for 31.125 each time, 2 to 5 times.",
    "Soap at 3.00 each, for exactly 40 units.",
    "If anything is awarded, a fixed charge of 2,500.00 is added once.",
    "At most 600,000 units can be awarded in all.",
    "A discount comes off the whole price, fixed charges included: 2.5% from 2 units on, or else 5% from 10 units on.",
  ]);
  expect(offerInWords({ bids: [], fixed: 5 })).toEqual(["Nothing is offered."]);
});

test("an award is told by the bids that make it up", () => {
  expect(
    takenInWords(OFFER, [
      [0, 1],
      [1, 1500],
      [3, 2],
    ]),
  ).toEqual([
    "North for 85,000.00",
    "1,500 × Gloves at 0.042 each, plus a fixed charge of 90.00",
    "10 × Mops and Pails together, 2 times at 31.125 each",
  ]);
});

test.each([
  ["de-DE", "Gloves at 1.234,042 each, for up to 200.000 units."],
  ["en-IN", "Gloves at 1,234.042 each, for up to 2,00,000 units."],
  ["not a locale", "Gloves at 1,234.042 each, for up to 200,000 units."],
])("amounts and counts follow the locale %s", (locale, words) => {
  onTestFinished(() => adoptLocale(undefined));
  adoptLocale(locale);
  expect(offerInWords({ bids: [{ items: ["Gloves"], price: 1234.042, most: 200_000 }] })).toEqual([words]);
});
