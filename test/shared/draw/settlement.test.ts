import fc from "fast-check";
import { expect, test } from "vitest";
import { runAuction, simulate, verifyTranscript } from "../../../server/index.js";
import { conduct, receiptOf, transcriptOf } from "../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../server/study/trial.js";
import { finalClaim } from "../../../shared/draw/settlement.js";
import { forAll, itemNames } from "../../support/arbitraries.js";
import { subsetsOf, total } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";
import { additive } from "../../support/strategies.js";

test("whatever she states, a claim keeps its mean, stays under k times it, and so is paid in one draw in k", () =>
  forAll(
    200,
    fc.integer({ min: 2, max: 6 }),
    fc.array(fc.constantFrom(-1, 0, 3, 25, 1e300), { maxLength: 7 }),
    async (k, gains) => {
      const falls = subsetsOf([...gains.keys()]).map((won) => ({
        chance: (1 / k) ** won.length * (1 - 1 / k) ** (gains.length - won.length),
        ...finalClaim(
          10,
          gains.map((gain, item) => ({ item, gain, won: won.includes(item) })),
          k,
          true,
        ),
      }));
      expectNear(total(falls.map(({ chance, claim }) => chance * claim)), 10);
      expect(Math.max(...falls.map(({ claim }) => claim))).toBeLessThan(10 * k + 1e-6);
      expect(total(falls.map(({ chance, claim }) => chance * Math.sign(claim)))).toBeGreaterThan(1 / k - 1e-6);
    },
  ));

const flat = (items, name, value) => additive(name, Object.fromEntries(items.map((item) => [item, value])));
const duel = (count) => ({
  items: itemNames(count),
  bidders: [flat(itemNames(count), "Mal", 100), flat(itemNames(count), "Bo", 60)],
});
const STAKES_ALL = { strategies: { Mal: "overstate-gains" } };

test("a bidder who stakes everything on each of 30 coins still pays her price over 1,000 draws", async () => {
  const [mal] = (await simulate(duel(30), { ...STAKES_ALL, trials: 1000, seed: 1 })).bidders;
  expect(mal.vcgPayment).toBe(900);
  expectNear(mal.meanPayment, 900, 2 * mal.paymentMargin);
  expect(mal.paymentMargin).toBeLessThan(60);
});

test("an honest bidder with a package can meet the ceiling: her result says so, with her claim and her true value", async () => {
  const items = itemNames(3);
  const market = {
    items,
    bidders: [{ name: "Ann", valuation: { type: "xor", bids: [{ items, value: 800 }] } }, flat(items, "Bo", 10)],
  };
  const outcomes = new Set();
  for (let seed = 0; seed < 24; seed++) {
    const { result, transcript, receipts } = await runAuction(market, { seed });
    const [{ items: won, value, claim, payment, complements }] = result.bidders;
    expectNear([value, payment], [won.length === 3 ? 800 : 0, (claim * 15) / 100], 1e-6);
    expect(complements).toBe(true);
    outcomes.add(Math.round(claim));
    await verifyTranscript(transcript, receipts);
  }
  expect(Math.max(...outcomes)).toBe(200);
});

test("a draw that began under version 1 ends by its rule, verifies, and cannot pass as version 2", async () => {
  const claims = [];
  for (let seed = 0; seed < 16; seed++) {
    const trial = await setUpTrial(duel(2), { ...STAKES_ALL, seed });
    const { economies } = await conduct({ ...trial, fix: async () => undefined });
    const { record } = trial.oracle;
    record.rounds = record.rounds.filter(({ step }) => !step);
    const { conclusion } = await conduct({ ...trial, economies, version: 1 });
    const transcript = transcriptOf({ ...trial, record, economies, conclusion, version: 1 });
    await verifyTranscript(transcript, [receiptOf(trial.terms, conclusion, 0)]);
    await expect(verifyTranscript({ ...transcript, version: 2 })).rejects.toThrow(/was changed after/);
    claims.push(conclusion.result.bidders[0].value);
  }
  expect(new Set(claims)).toEqual(new Set([0, 400]));
});
