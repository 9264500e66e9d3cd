import { expect, test } from "vitest";
import { count, joined, listOf, nameKey } from "../../../shared/basics/text.js";

test.each([
  "Zoë  Lee",
  " Zoë\u00a0Lee",
  "Zo\u200bë Lee\ufeff",
  "Zoe\u200d\u0308 Lee",
  "Zoë \u2060 Lee\u3164",
  "Zoë\u2800Lee\u{e0041}",
])("%j has the key of the plain name", (name) => expect(nameKey(name)).toBe("Zoë Lee"));

test("names that look different have different keys", () => {
  const flag = (region) =>
    `🏴${[...region].map((letter) => String.fromCodePoint(0xe0000 + letter.charCodeAt(0))).join("")}\u{e007f}`;
  const names = ["Row 1 12", "Row 11 2", "Zoe", "Zoë", "m2", "m²", flag("gbeng"), flag("gbsct")];
  expect(new Set(names.map(nameKey)).size).toBe(names.length);
});

test("names with commas are not joined by commas", () => {
  expect(listOf(["2,000 × Ticket", "Bike"])).toBe("2,000 × Ticket and Bike");
  expect([joined(["A", "B"]), joined(["Oars, pair", "B"])]).toEqual(["A, B", "Oars, pair; B"]);
  expect(listOf(["Oars, pair", "B", "C"])).toBe("Oars, pair; B; and C");
});

test("counts are grouped as English groups them", () => {
  for (const number of [0, 2, 999, 1000, 12_345, -100_000, 1_234_567, 2 ** 53 - 1, 1234.5])
    expect(count(number, "lot")).toBe(`${number.toLocaleString("en")} lots`);
});
