import { describe, expect, test } from "vitest";
import { paperExample, runAuction, simulate, verifyTranscript } from "../../../../server/index.js";
import { forAll, markets } from "../../../support/arbitraries.js";
import { fullLp, trueValue } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

describe("the allocate mechanism", () => {
  test("solves the LP over w, charges nothing, and reports true values within the bound", () =>
    forAll(50, markets(5, 4), async (market) => {
      const { result, transcript } = await runAuction(market, { mechanism: "allocate", draws: 3, seed: 1 });
      expectNear(result.objective, fullLp(market));
      expectNear(
        result.bidders.map(({ value }) => value),
        result.bidders.map(({ items }, seat) => trueValue(market.bidders[seat].valuation, items)),
      );
      expect(result.welfare).toBeLessThanOrEqual(result.objective + 1e-7);
      expect(result.bidders.flatMap(({ payment, vcgPayment }) => [payment, vcgPayment]).filter(Boolean)).toEqual([]);
      await verifyTranscript(transcript);
    }));

  test("handing out leftovers helps, and keeping the best of several draws helps more", async () => {
    const { market } = paperExample("clique", 3);
    const study = (options) =>
      simulate(market, { mechanism: "allocate", rounding: "three-step", trials: 400, seed: 1, ...options });
    const [bare, handed, best] = [await study({ leftovers: false }), await study({}), await study({ draws: 8 })];
    expect(handed.itemsSold.mean).toBeGreaterThan(bare.itemsSold.mean + 1);
    expect(handed.welfare.mean).toBeGreaterThan(bare.welfare.mean);
    expect(best.welfare.mean).toBeGreaterThan(handed.welfare.mean + 0.2);
  });
});
