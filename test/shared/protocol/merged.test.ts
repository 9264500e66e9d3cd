import { expect, test } from "vitest";
import { runAuction, verifyTranscript } from "../../../server/index.js";
import { fullLp, integerOptimum, optimumBy } from "../../support/brute-force.js";
import { expectFrequency, expectNear, optimumOf } from "../../support/expectations.js";
import { additive } from "../../support/strategies.js";

const TICKETS = ["A", "B", "C", "D"];
const wanting = (name, value, weights) => ({
  name,
  valuation: { type: "ranked", values: Object.fromEntries(TICKETS.map((ticket) => [ticket, value])), weights },
});
const FANS = [wanting("Ann", 30, [1, 0.8]), wanting("Bo", 28, [1, 1, 0.5]), wanting("Cy", 20, [1])];

test.each([
  ["nobody tells them apart", { items: TICKETS, bidders: FANS }, [[0, 1, 2, 3]]],
  ["one has another reserve", { items: ["A", "B", "C", { name: "D", reserve: 5 }], bidders: FANS }, [[0, 1, 2]]],
  [
    "one bidder wants just two",
    { items: TICKETS, bidders: [...FANS, additive("Di", { A: 40, C: 40 })] },
    [
      [0, 2],
      [1, 3],
    ],
  ],
  ["only one bidder wants them", { items: TICKETS, bidders: [FANS[0], additive("Di", { A: 1 })] }, undefined],
  [
    "one bidder tells all apart",
    { items: TICKETS, bidders: [...FANS, additive("Di", { A: 1, B: 2, C: 3 })] },
    undefined,
  ],
])("where %s, just the right lots are merged, and the result is brute force's", async (_, market, merged) => {
  for (const [options, solve] of [
    [{ mechanism: "exact" }, integerOptimum],
    [{ k: 3 }, (some) => fullLp(some, 1 / 3)],
  ]) {
    const { result, transcript, receipts } = await runAuction(market, { ...options, seed: 1 });
    expect(transcript.terms.merged).toEqual(merged);
    expectNear(optimumOf(result), optimumBy(solve, market));
    const won = result.bidders.flatMap(({ items }) => items);
    expect(new Set(won).size).toBe(won.length);
    await verifyTranscript(transcript, receipts);
  }
});

test("the seed says who gets which of them", async () => {
  let first = 0;
  for (let seed = 0; seed < 60; seed++) {
    const { result } = await runAuction({ items: TICKETS, bidders: FANS }, { mechanism: "exact", seed });
    first += Number(result.bidders[0].items.includes("A"));
  }
  expectFrequency(first, 60, 1 / 2);
});
