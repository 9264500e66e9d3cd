import { expect, test } from "vitest";
import { generateMarket, simulate } from "../../../server/index.js";
import { marketOf } from "../../support/arbitraries.js";
import { expectFrequency, expectNear } from "../../support/expectations.js";

const MARKET = generateMarket({ type: "xos", bidders: 4, items: 7, seed: 3 });
const single = (...values) =>
  marketOf(
    ["A"],
    values.map((A) => ({ type: "additive", values: { A } })),
  );

test("in the lottery, mean values and payments are the shares and the VCG payments", async () => {
  const progress = [];
  const { bidders } = await simulate(MARKET, { trials: 6000, seed: 1, onProgress: (done) => progress.push(done) });
  for (const { meanValue, share, valueMargin, meanPayment, vcgPayment, paymentMargin } of bidders) {
    expectNear(meanValue, share, 2 * valueMargin + 1e-9);
    expectNear(meanPayment, vcgPayment, 2 * paymentMargin + 1e-9);
    expect(valueMargin).toBeLessThanOrEqual(0.1 * share);
  }
  expect(progress.at(-1)).toBe(6000);
});

test("an exact tie is drawn anew in each trial", async () => {
  const { bidders } = await simulate(single(1, 1), { mechanism: "exact", trials: 300, seed: 1 });
  expectFrequency(300 * bidders[0].meanValue, 300, 1 / 2);
});
