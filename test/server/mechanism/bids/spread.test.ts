import fc from "fast-check";
import { expect, test } from "vitest";
import { spread } from "../../../../server/mechanism/bids/spread.js";
import { forAll } from "../../../support/arbitraries.js";
import { total } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const SUPPLY = [7, 4];
const NAMES = [
  [0, 1, 2, 3, 4, 5, 6],
  [10, 11, 12, 13],
];
const part = fc.record({
  counts: fc.tuple(...SUPPLY.map((max) => fc.nat(max))),
  probability: fc.constantFrom(1, 1, 0.5, 0.25, 1 / 3, 0.9),
});
const feasible = fc
  .array(part, { minLength: 1, maxLength: 4 })
  .filter((parts) =>
    SUPPLY.every((units, item) => total(parts.map(({ counts, probability }) => counts[item] * probability)) <= units),
  );

test("each part keeps its counts and its probability, and no unit is used more than once on average", () =>
  forAll(400, feasible, async (drawn) => {
    const parts = drawn.map(({ counts, probability }, id) => ({
      id,
      probability,
      items: counts.flatMap((count, item) => Array(count).fill(item)),
    }));
    const pieces = spread(parts, (item) => NAMES[item]);
    for (const { id, items, probability } of parts) {
      const own = pieces.filter((piece) => piece.id === id);
      expectNear(total(own.map((piece) => piece.probability)), probability, 1e-12);
      for (const piece of own) expect([...new Set(piece.items)].map((unit) => Math.floor(unit / 10))).toEqual(items);
    }
    for (const unit of NAMES.flat())
      expect(
        total(pieces.filter(({ items }) => items.includes(unit)).map(({ probability }) => probability)),
      ).toBeLessThan(1 + 1e-12);
    if (parts.every(({ probability }) => probability === 1)) expect(pieces).toHaveLength(parts.length);
  }));
