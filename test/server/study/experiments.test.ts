import { expect, test } from "vitest";
import { compareMechanisms, generateMarket, tryDeviations } from "../../../server/index.js";
import { marketOf } from "../../support/arbitraries.js";

const MARKET = generateMarket({ type: "xos", bidders: 4, items: 7, seed: 3 });
const single = (...values) =>
  marketOf(
    ["A"],
    values.map((A) => ({ type: "additive", values: { A } })),
  );

test("the comparison has every mechanism and rounding, and none beats the exact one", async () => {
  const { simulations } = await compareMechanisms(MARKET, { trials: 200, seed: 1 });
  expect(simulations.map(({ mechanism, rounding }) => rounding ?? mechanism)).toEqual([
    "exact",
    "lottery",
    "one-step",
    "two-step",
    "three-step",
    "fair",
    "guiding-graph",
  ]);
  for (const { welfare } of simulations) expect(welfare.mean).toBeLessThanOrEqual(simulations[0].objective + 1e-9);
  const { share, guarantee, covered } = simulations.at(-1).bidders[0];
  expect([guarantee, covered]).toEqual([share / 2, true]);
});

test("exaggerating wins the item under allocate, and costs her under the others", async () => {
  const inflating = async (mechanism) =>
    (await tryDeviations(single(8, 10), "bidder0", { mechanism, trials: 50, seed: 1 })).find(
      ({ strategy }) => strategy === "inflate",
    );
  expect(await inflating("allocate")).toMatchObject({ gain: { mean: 8 }, expectedGain: null });
  expect(await inflating("exact")).toMatchObject({ gain: { mean: -2 }, expectedGain: -2 });
  expect(await inflating("lottery")).toMatchObject({ expectedGain: -1 });
});
