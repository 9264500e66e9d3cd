import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll } from "../../../support/arbitraries.js";
import { itemNames, read, refuses, valuesOf } from "../samples.js";

test.each([
  'Bidder, "Hall, big", Yard\nAnn, 10, 2\n',
  'Bidder,\u00a0"Hall, big" ,\t"Yard"\n "Ann", "10", "2" ',
  'Bidder,\u200b"Hall, big",Yard\nAnn,10,2\n',
  'Bidder\t "Hall, big"\tYard\nAnn\t10\t2\n',
])("padding before a quote moves no value: %#", (text) => {
  expect(valuesOf(read(text))).toEqual({ Ann: { "Hall, big": 10, Yard: 2 } });
});

test("quoted names come back whole, however they are padded", () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'a ,;"|'), maxLength: 8 })
    .map((text) => `x${text.replace(/ +/g, " ")}x`);
  const pad = fc.constantFrom("", " ", "  ", "\u00a0");
  return forAll(
    300,
    fc.uniqueArray(name, { minLength: 1, maxLength: 4 }),
    fc.constantFrom(..."\t,;"),
    pad,
    pad,
    async (names, delimiter, before, after) => {
      const line = (cells) => cells.map((cell) => `${before}"${cell.replaceAll('"', '""')}"${after}`).join(delimiter);
      const text = `sep=${delimiter}\n${line(["Bidder", ...names])}\n${line(["Ann", ...names.map((_, at) => `${at + 1}`)])}`;
      expect(valuesOf(read(text)).Ann).toEqual(Object.fromEntries(names.map((each, at) => [each, at + 1])));
    },
  );
});

test("an inch mark is no quote", () => {
  expect(itemNames(read('Bidder,TV 32", "Hall, big"\nAnn,1,2\n'))).toEqual(['TV 32"', "Hall, big"]);
});

test("a comma with no quotes around it gets a warning", () => {
  expect(read("Bidder,Hall, big,Yard\nAnn,10,2\n").warnings).toEqual([expect.stringMatching(/longer than every row/)]);
});

refuses([
  ['Bidder,A\n"Ann,1\n', /line 2: a quotation mark is not closed/],
  ["Bidder,“Hall, big”,Yard\nAnn,10,2\n", /line 1, column 2: a name in quotes was split/],
  ['Bidder,"A\nB"\nAnn,x\n', /line 3, column 2/],
]);
