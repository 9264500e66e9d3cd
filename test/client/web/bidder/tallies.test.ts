import { expect, test } from "vitest";
import { describeTally, talliesOf, turnOver } from "../../../../client/web/bidder/tallies.js";

test("a draw under way is counted by lot", () => {
  const tallies = talliesOf({ receipt: null, draw: { tentative: [0, 0, 0, 0, 1, 2, 2], won: [0, 1], lost: [0, 0] } });
  expect(tallies.map((tally) => describeTally("ABC"[tally.item], tally))).toEqual([
    "A · 1 of 4 yours, 1 to go",
    "B · yours",
    "2 × C",
  ]);
});

test("turning over in batches never shows more than has happened, and ends at the truth", () => {
  for (let won = 0; won <= 60; won++) {
    const known = { item: 0, claims: 60, won, lost: 60 - won };
    let shown = { ...known, won: 0, lost: 0 };
    for (let turn = 0; turn < 9; turn++) {
      shown = turnOver(shown, known, 7);
      expect(shown.won <= known.won && shown.lost <= known.lost).toBe(true);
    }
    expect(shown).toEqual(known);
  }
});
