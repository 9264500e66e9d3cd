import { expect, test } from "vitest";
import { generateMarket, runAuction, simulate } from "../../../server/index.js";
import { marketOf } from "../../support/arbitraries.js";
import { trueValue } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

const MARKET = generateMarket({ type: "xos", bidders: 4, items: 7, seed: 3 });
test("the library takes a value function, repeats itself for a seed, and names bad input", async () => {
  const bidders = MARKET.bidders.map(({ name, valuation }) => ({
    name,
    valuation: { value: (bundle) => trueValue(valuation, bundle) },
  }));
  expectNear((await runAuction({ ...MARKET, bidders })).result.objective, (await runAuction(MARKET)).result.objective);
  expect(await runAuction(MARKET, { seed: "a" })).toEqual(await runAuction(MARKET, { seed: "a" }));
  await expect(runAuction(marketOf(["A"], [undefined]))).rejects.toThrow(/bidder "bidder0": .* needs a valuation/);
  await expect(runAuction(MARKET, { mechanisms: "exact" })).rejects.toThrow(/unknown field "mechanisms"/);
  await expect(runAuction(MARKET, { strategies: { bidder1: "shaed" } })).rejects.toThrow(/Did you mean "shade"/);
  await expect(simulate(MARKET, { trials: 0 })).rejects.toThrow(/trials: must be at least 1/);
});
