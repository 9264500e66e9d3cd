import { expect, onTestFinished, test } from "vitest";
import { localSolver } from "../../../server/solver/local.js";
import { SolverPool } from "../../../server/solver/pool.js";
import { range } from "../../../shared/bundles/bundles.js";

const SHAPE = { seats: 30, supply: range(50).map(() => 1) };
const columnsFrom = (first, count) =>
  range(count).map((at) => ({
    seat: (first + at) % 30,
    items: [(7 * (first + at)) % 47],
    weight: 1 + ((37 * (first + at)) % 101),
  }));

test("a network moves to a thread only once it is large, and the solutions do not show where they were found", async () => {
  const pool = new SolverPool();
  onTestFinished(() => pool.stopThreads());
  const pooled = pool.solverFor("highs", new AbortController().signal).openLp(SHAPE);
  const local = (await localSolver("highs")).openLp(SHAPE);
  let basis = null;
  for (const [added, threads] of [
    [columnsFrom(0, 300), 0],
    [columnsFrom(300, 10_000), 1],
  ]) {
    const problems = [null, 3].map((absent) => ({ absent, banned: [], scale: 101, basis }));
    const found = await pooled.solve(added, problems);
    expect(found).toEqual(await local.solve(added, problems));
    expect(pool.threads.size).toBe(threads);
    basis = found[0].basis;
  }
});
