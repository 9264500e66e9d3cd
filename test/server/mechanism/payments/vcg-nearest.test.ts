import fc from "fast-check";
import { expect, test } from "vitest";
import { vcgNearest } from "../../../../server/mechanism/payments/vcg-nearest.js";
import { forAll } from "../../../support/arbitraries.js";
import { leastCost, total } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const ALL = [...Array(12).keys()];
const covers = fc.array(
  fc.record({ members: fc.subarray(ALL, { minLength: 1, maxLength: 6 }), least: fc.integer({ min: 1, max: 12 }) }),
  { minLength: 1, maxLength: 40, size: "max" },
);

test("it meets the covers, with the least total, and is the shortest such point", () =>
  forAll(150, covers, fc.array(fc.nat(9), { minLength: 12, maxLength: 12 }), async (drawn, most) => {
    const possible = drawn.filter(({ members, least }) => least <= total(members.map((member) => most[member])));
    const point = vcgNearest(possible, most);
    const rows = [...possible, ...ALL.map((member) => ({ members: [member], least: 0, most: most[member] }))];
    for (const { members, least, most = Infinity } of rows) {
      const sum = total(members.map((member) => point[member]));
      expect(sum >= least - 1e-10 && sum <= most).toBe(true);
    }
    expectNear(
      total(point),
      leastCost(
        ALL.map(() => 1),
        rows,
      ),
    );
    // A point of a convex set is its shortest if no other lies behind it, seen from 0.
    const face = [...rows, { members: ALL, most: total(point) + 1e-9 }];
    expectNear(leastCost(point, face), total(point.map((amount) => amount * amount)), 1e-5);
  }));

test("two who must make up 10 share it evenly, as far as each can", () => {
  expectNear(vcgNearest([{ members: [0, 1], least: 10 }], [8, 8, 8]), [5, 5, 0], 1e-12);
  expectNear(vcgNearest([{ members: [0, 1], least: 10 }], [3, 1e12]), [3, 7], 1e-12);
  expect(vcgNearest([], [3])).toEqual([0]);
});
