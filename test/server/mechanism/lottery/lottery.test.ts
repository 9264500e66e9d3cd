import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runAuction, verifyTranscript } from "../../../../server/index.js";
import { solveOnce } from "../../../../server/study/simulate.js";
import { checkReceipt } from "../../../../shared/draw/receipt.js";
import { forAll, marketOf, markets } from "../../../support/arbitraries.js";
import { total, trueValue } from "../../../support/brute-force.js";
import { expectFrequency, expectNear } from "../../../support/expectations.js";

// Three bidders who each want one pair of three items: the LP gives each her pair half of the time.
const TRIANGLE = marketOf(
  ["A", "B", "C"],
  [
    ["A", "B"],
    ["B", "C"],
    ["A", "C"],
  ].map((items) => ({ type: "xor", bids: [{ items, value: 9 }] })),
);

describe("the draw", () => {
  test("each claimant wins each item with probability 1/k, independently, alone or not", async () => {
    const { draw } = await solveOnce(TRIANGLE, { trials: 1, seed: 3 });
    const counts = { alone: [0, 0, 0, 0], contested: [0, 0, 0, 0] };
    for (let number = 0; number < 9000; number++) {
      const { awards } = await draw(number);
      const sold = awards.flatMap(({ won }) => won);
      expect(new Set(sold).size).toBe(sold.length);
      const [first, second] = awards[2].reveals;
      if (first) counts[first.rank + second.rank > 0 ? "contested" : "alone"][2 * first.won + second.won]++;
    }
    for (const own of Object.values(counts))
      for (const [at, chance] of [4 / 9, 2 / 9, 2 / 9, 1 / 9].entries()) expectFrequency(own[at], total(own), chance);
    expectFrequency(total(Object.values(counts).flat()), 9000, 1 / 2);
  });

  test.each(["settled", "flat"])("a forced abort allocates and charges nothing under the %s charge", async (charge) => {
    const runs = await Promise.all(
      [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => runAuction(TRIANGLE, { k: 1, seed, charge })),
    );
    const aborted = runs.filter(({ result }) => result.aborted);
    expect(aborted.length).toBeGreaterThan(0);
    for (const { result, transcript, receipts } of aborted) {
      expect(result.bidders).toMatchObject(
        Array(3).fill({ items: [], payment: 0, vcgPayment: 4.5 - (result.objective - 9) }),
      );
      expect(result.unsold.map(({ reason }) => reason)).toEqual(["aborted", "aborted", "aborted"]);
      await verifyTranscript(transcript, receipts);
    }
  });

  test("a truthful subadditive bidder's claim ends at what she won, and she never pays more", () =>
    forAll(120, markets(5, 3), fc.nat(), async (market, seed) => {
      const { result, receipts } = await runAuction(market, { seed });
      result.bidders.forEach(({ items, value, claim, payment, share, vcgPayment, complements }, seat) => {
        const worth = trueValue(market.bidders[seat].valuation, items);
        expectNear([value, payment], [worth, share && (vcgPayment * claim) / share], 1e-9);
        expect(checkReceipt(receipts[seat])).toEqual([]);
        if (complements) return;
        expectNear(claim, worth, 1e-9);
        expect(payment).toBeLessThanOrEqual(worth * (1 + 1e-12));
      });
    }));

  test("the flat charge is the VCG payment, whatever was won", async () => {
    const market = marketOf(
      ["A"],
      [10, 6].map((A) => ({ type: "additive", values: { A } })),
    );
    const runs = await Promise.all([...Array(16).keys()].map((seed) => runAuction(market, { charge: "flat", seed })));
    expect(new Set(runs.map(({ result }) => `${result.bidders[0].value} for ${result.bidders[0].payment}`))).toEqual(
      new Set(["0 for 3", "10 for 3"]),
    );
  });
});
