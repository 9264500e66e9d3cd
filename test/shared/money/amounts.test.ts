import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAmount, readAmount, wholeNumberOf } from "../../../shared/money/amounts.js";
import { OneCurrency } from "../../../shared/money/currency-signs.js";

test("amounts read as people type them", () => {
  const texts = ["12,5", "12.5", "1 234,50", "1'234.5", "1.234.567", "0,125", "€ 7", ",5", "1,2345", "1,23,456"];
  expect(texts.map((text) => readAmount(text))).toEqual([
    12.5, 12.5, 1234.5, 1234.5, 1234567, 0.125, 7, 0.5, 1.2345, 123456,
  ]);
});

test("invisible characters in an amount do not count", () => {
  expect(readAmount("\u200f1\u202f200,50\u200e")).toBe(1200.5);
});

test.each(
  Object.entries({
    "12€50": 12.5,
    "CHF 12.50": 12.5,
    "12 EUR": 12,
    "12 kr": 12,
    "R$ 12,50": 12.5,
    US$12: 12,
    "12.-": 12,
    "1250,-": 1250,
    "1.250,-": 1250,
    "$-": 0,
    "١٢٫٥": 12.5,
    "Rs.50": 50,
    "$.50": 0.5,
    "１２０円": 120,
  }),
)("%s is %d", (text, amount) => expect(readAmount(text)).toBe(amount));

test.each([
  ["25¹", /Take out the mark/],
  ["75¢", /as in 0.75/],
  ["$100 $150", /not a number/],
  ["100 150 20", /not a number/],
  ["1.200 €", /could mean 1.2 or 1200/],
  ["($5)", /negative/],
  ["12k", /in full/],
  ["½", /not a number/],
  ["$5 EUR", /not a number/],
  ["10-20", /not a number/],
  ["5%", /not a number/],
])("%s is refused", (text, message) => expect(() => readAmount(text)).toThrow(message));

test("amounts of one file or form are in one currency", () => {
  const style = { currency: new OneCurrency() };
  expect(["$5", "6", "7 USD"].map((text) => readAmount(text, style))).toEqual([5, 6, 7]);
  expect(() => readAmount("CA$8", style)).toThrow(/two currencies: "CA\$8" is in CA\$, and other amounts are in USD/);
  expect(() => readAmount("£5", { currency: new OneCurrency("EUR") })).toThrow(/the auction is in EUR/);
});

test("a count has thousands marks of one kind, and no decimals", () => {
  expect(["2,000", "2.000", "2 000", "2.5", "1,000.000"].map(wholeNumberOf)).toEqual([
    2000,
    2000,
    2000,
    undefined,
    undefined,
  ]);
});

const LOCALES =
  "en-US en-GB en-IN en-ZA de-DE de-CH de-AT fr-FR fr-CA nl-NL sv-SE nb-NO pl-PL pt-BR es-ES es-MX it-IT tr-TR ru-RU ja-JP ko-KR he-IL ar-EG fa-IR bn-BD";
const formatted = fc
  .record({
    cents: fc.oneof(
      fc.nat(99_999),
      fc.nat(99_999_999_999),
      fc.nat(9999).map((units) => 100 * units),
    ),
    locale: fc.constantFrom(...LOCALES.split(" ")),
    currency: fc.constantFrom(undefined, "USD", "EUR", "GBP", "CHF", "SEK", "BRL", "INR", "JPY", "PLN", "KWD"),
    currencyDisplay: fc.constantFrom("symbol", "narrowSymbol", "code"),
    minimumFractionDigits: fc.constantFrom(0, 2, 3),
    useGrouping: fc.boolean(),
  })
  .map(({ cents, locale, ...options }) => {
    const style = options.currency ? "currency" : "decimal";
    return [cents / 100, (cents / 100).toLocaleString(locale, { ...options, style, maximumFractionDigits: 3 })];
  });

test("no cell yields a number other than the one that was formatted into it, and most are read", () => {
  const samples = fc.sample(formatted, { seed: 22, numRuns: 6000 });
  const outcomes = samples.map(([amount, text]) => {
    try {
      return [text, readAmount(text), amount];
    } catch (error) {
      // What is in doubt has the right amount among its readings.
      if (/could mean/.test(error.message)) expect(Object.values(parseAmount(text)), text).toContain(amount);
      return undefined;
    }
  });
  const read = outcomes.filter(Boolean);
  expect(read.filter(([, found, amount]) => found !== amount)).toEqual([]);
  expect(read.length).toBeGreaterThan(0.75 * samples.length);
});

test("nor does one with a note, a second amount or a unit beside it", () => {
  const additions = fc.constantFrom(
    "¹",
    "²",
    "*",
    " (2)",
    " or 30",
    " $5",
    "¢",
    "k",
    "%",
    " x2",
    "/2",
    "-30",
    " max",
    "+",
  );
  for (const [[, text], addition] of fc.sample(fc.tuple(formatted, additions), { seed: 23, numRuns: 4000 }))
    expect(() => readAmount(text + addition), text + addition).toThrow();
});
