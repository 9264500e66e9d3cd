import fc from "fast-check";
import { expect, test } from "vitest";
import { matchingsOf } from "../../../../server/mechanism/lp/matchings.js";
import { forAll } from "../../../support/arbitraries.js";
import { total } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const matching = fc.record({ rights: fc.shuffledSubarray([0, 1, 2, 3, 4]), weight: fc.integer({ min: 1, max: 5 }) });

test("any mix of matchings is taken apart into matchings that add up to it", () =>
  forAll(200, fc.array(matching, { minLength: 1, maxLength: 5 }), async (mix) => {
    const whole = total(mix.map(({ weight }) => weight));
    const amounts = new Map();
    for (const { rights, weight } of mix)
      for (const [left, right] of rights.entries())
        amounts.set(10 * left + right, (amounts.get(10 * left + right) ?? 0) + weight / whole);
    const edges = [...amounts].map(([key, amount]) => ({ ends: [Math.floor(key / 10), -1 - (key % 10)], amount }));
    const found = matchingsOf(edges);
    expect(total(found.map(({ probability }) => probability))).toBeLessThan(1 + 1e-9);
    for (const { chosen } of found)
      expect(new Set(chosen.flatMap((edge) => edges[edge].ends)).size).toBe(2 * chosen.length);
    expectNear(
      edges.map((_, edge) => total(found.map(({ chosen, probability }) => (chosen.includes(edge) ? probability : 0)))),
      edges.map(({ amount }) => amount),
    );
  }));
