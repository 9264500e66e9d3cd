import { expect, test } from "vitest";
import { solveEconomies } from "../../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../../server/study/trial.js";
import { marketOf } from "../../../support/arbitraries.js";

// Three bidders who each want one pair of three items: the LP gives each her pair half of the time.
const TRIANGLE = marketOf(
  ["A", "B", "C"],
  [
    ["A", "B"],
    ["B", "C"],
    ["A", "C"],
  ].map((items) => ({ type: "xor", bids: [{ items, value: 9 }] })),
);

test.each([
  ["drops a column", (solution) => ({ ...solution, used: solution.used.slice(1) }), /only prove a bound/],
  ["oversells", (solution) => ({ ...solution, used: solution.used.map(([id, x]) => [id, 3 * x]) }), /infeasible/],
  [
    "returns no numbers",
    (solution) => ({ ...solution, prices: solution.prices.map(() => Number.NaN) }),
    /only prove a bound/,
  ],
])("a solver that %s is refused, not believed", async (_, corrupt, cause) => {
  const trial = await setUpTrial(TRIANGLE, {});
  const openLp = (shape) => {
    const session = trial.solver.openLp(shape);
    return { solve: async (...call) => (await session.solve(...call)).map(corrupt), close: () => session.close() };
  };
  await expect(solveEconomies({ ...trial, solver: { openLp } })).rejects.toThrow(cause);
});
