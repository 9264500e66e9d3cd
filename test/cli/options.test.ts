import { expect, test } from "vitest";
import { jsonOf, lotwise, scratchFile } from "../support/commands.js";

const SHEET = 'Bidder,"Seat, front",B,C\nAnn,3 + 2,1,1\n';

test("--supply takes several lots, whose names may hold commas", async () => {
  const { items } = await jsonOf(
    "check",
    scratchFile("a.csv", SHEET),
    "--supply",
    "Seat, front=6,B=4",
    "--supply",
    "C=2",
  );
  expect(items.map(({ quantity }) => quantity)).toEqual([6, 4, 2]);
});

test.each([
  ["6", /name and its number of units/],
  ["B=0", /whole number from 1/],
  ["B=2,B=3", /twice/],
])("--supply %s is refused", async (supply, message) => {
  expect((await lotwise("check", scratchFile("a.csv", SHEET), "--supply", supply)).stderr).toMatch(message);
});
