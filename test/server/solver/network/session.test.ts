import fc from "fast-check";
import { expect, test } from "vitest";
import { generalSolver } from "../../../../server/solver/local.js";
import { networkFirst } from "../../../../server/solver/network/session.js";
import { amount, forAll } from "../../../support/arbitraries.js";
import { total } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

const SHAPE = { seats: 4, supply: [1, 2, 1, 3, 1] };
const part = fc.record({
  seat: fc.nat(3),
  role: fc.nat(2),
  item: fc.nat(4),
  weight: amount,
  unit: fc.option(fc.nat(1)),
});
const batches = fc.array(fc.array(part, { maxLength: 12, size: "max" }), { minLength: 3, maxLength: 3 });

/** Seat 0 bids on single lots, and the others sketch. Rows are numbered as they first appear. */
function columnMaker() {
  const known = new Map();
  const rowOf = (key) => known.get(key) ?? known.set(key, SHAPE.seats + known.size).get(key);
  return ({ seat, role, item, weight, unit }) => ({
    seat,
    items: [item],
    weight: weight + 1,
    ...(seat > 0 && { rows: [rowOf(`${seat} ${role}`), ...(unit === null ? [] : [rowOf(`${seat} ${item} ${unit}`)])] }),
  });
}

test("as columns come and seats leave, the network finds the simplex's optimum, with duals that prove it", () =>
  forAll(150, batches, async (drawn) => {
    const network = networkFirst(SHAPE, () => Promise.reject(new Error("it needed the general solver")));
    const simplex = (await generalSolver("highs")).openLp(SHAPE);
    const [columnOf, columns] = [columnMaker(), []];
    let basis = null;
    for (const [at, parts] of drawn.entries()) {
      const added = parts.map(columnOf);
      columns.push(...added);
      const banned = at === 2 && columns.length > 0 ? [0] : [];
      const problems = [null, at].map((absent) => ({ absent, banned, scale: 101, lowestPrices: absent === null }));
      const ours = await network.solve(
        added,
        problems.map((problem) => ({ ...problem, basis })),
      );
      const theirs = columns.length > 0 ? await simplex.solve(added, problems) : ours;
      const worthOf = ({ used }) => total(used.map(([id, x]) => x * columns[id].weight));
      expectNear(ours.map(worthOf), theirs.map(worthOf));
      expectNear([...ours[0].prices], [...theirs[0].prices], 1e-6);
      for (const [place, found] of ours.entries()) {
        const { prices, rowPrices } = found;
        expectNear(
          total(SHAPE.supply.map((units, item) => units * prices[item])) + total([...rowPrices]),
          worthOf(found),
        );
        for (const [id, { seat, items, weight, rows = [seat] }] of columns.entries())
          if (seat !== problems[place].absent && !banned.includes(id))
            expect(prices[items[0]] + total(rows.map((row) => rowPrices[row]))).toBeGreaterThan(weight - 1e-9);
      }
      basis = ours[0].basis;
    }
    simplex.close();
  }));
