import { expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../server/index.js";
import { conduct, solveEconomies, transcriptOf } from "../../../server/mechanism/conduct.js";
import { payAsBid } from "../../../server/mechanism/payments/pay-as-bid.js";
import { vcg } from "../../../server/mechanism/payments/vcg.js";
import { setUpTrial } from "../../../server/study/trial.js";
import { checkReceipt } from "../../../shared/draw/receipt.js";
import { additive } from "../../support/strategies.js";
import { altered, copy } from "../../support/tampering.js";

const MARKET = { items: ["A"], bidders: [100, 80, 79].map((A, at) => additive(`bidder${at}`, { A })) };

/** The record says that the search without the winner stopped when it had found `found`. */
async function stopped(found, { version = 3, decisions, ...options } = {}) {
  const trial = await setUpTrial(MARKET, { mechanism: "exact", seed: 1, basic: true, ...options });
  const [main, marginal] = (await solveEconomies(trial)).economies;
  const allocation = found.map((seat) => ({ seat, items: [0], probability: 1 }));
  const economies = [main, { ...marginal, allocation, bound: 80 }];
  const record = Object.assign(trial.oracle.record, decisions && { decisions });
  const { conclusion } = await conduct({ ...trial, economies, version });
  return copy(transcriptOf({ ...trial, record, economies, conclusion, version }));
}

test("a stop needs its warrant: a gap that covers it, acceptBest, or the host's recorded word", async () => {
  for (const options of [{}, { gap: 0.01 }])
    await expect(verifyTranscript(await stopped([2], options))).rejects.toThrow(
      /terms did not allow and the host did not/,
    );
  for (const options of [{ gap: 0.02 }, { acceptBest: true }, { decisions: [{ kind: "accepted" }] }])
    expect((await verifyTranscript(await stopped([2], options))).caveats).toEqual([]);
});

test("the host's word cannot be added afterwards", async () => {
  const added = altered(await stopped([2]), (transcript) =>
    Object.assign(transcript, { decisions: [{ kind: "accepted" }] }),
  );
  await expect(verifyTranscript(added)).rejects.toThrow(/changed after the solution's hash/);
});

test("a bidder's receipt shows a stop that she was not told of", async () => {
  const faultsWith = async (options, witnessed) => {
    const { outcomes, result, opening, terms } = await stopped([2], options);
    const receipt = {
      ...terms.settings,
      k: 1,
      seat: 0,
      gap: result.gap,
      opening,
      ...outcomes[0],
      result: result.bidders[0],
    };
    return checkReceipt(receipt, { mayStop: false, ...witnessed });
  };
  const accepted = { decisions: [{ kind: "accepted" }] };
  expect(await faultsWith({}, {})).toEqual(["the search stopped early, which the terms did not allow"]);
  expect(await faultsWith(accepted, { unbroken: true })).toContainEqual(expect.stringMatching(/you were not told/));
  expect(await faultsWith(accepted, { timeLimit: true })).toEqual([]);
});

test("of a stop in version 2, it refuses what no search could give, and otherwise says that it cannot tell", async () => {
  await expect(verifyTranscript(await stopped([], { version: 2 }))).rejects.toThrow(/less than any search starts from/);
  expect((await verifyTranscript(await stopped([2], { version: 2 }))).caveats).toEqual([
    expect.stringMatching(/cannot tell/),
  ]);
});

test.each([
  [1e-13, true],
  [1e-7, false],
])("a payment that another algorithm gets off by %d of itself passes: %s", async (error, passes) => {
  const { duesOf } = vcg;
  vcg.duesOf = (...given) => duesOf(...given).map(({ vcgPayment }) => ({ vcgPayment: vcgPayment * (1 + error) }));
  const { transcript } = await runAuction(MARKET, { mechanism: "exact" }).finally(() => Object.assign(vcg, { duesOf }));
  expect(transcript.result.bidders[0].payment).not.toBe(80);
  expect(await verifyTranscript(transcript).then(Boolean, () => false)).toBe(passes);
});

test.each([false, true])("pay as bid never halts for its comparison with VCG, private: %s", async (live) => {
  const market = generateMarket({ type: "single-bids", bidders: 30, items: 16, seed: 2, common: 0.5 });
  const options = { mechanism: "exact", payment: "bid", seed: 1, private: live };
  const trial = await setUpTrial(market, options);
  // The main economy gets all the time that it needs, and the others none.
  let late = false;
  const solveMip = async (problem) => (late ? { optimal: false, bound: Infinity } : trial.solver.solveMip(problem));
  const onProgress = ({ task }) => {
    late ||= task === "payments";
  };
  const { conclusion, economies } = await conduct({
    ...trial,
    solver: { ...trial.solver, solveMip },
    onProgress,
    fix: async () => undefined,
  });
  const { result } = await verifyTranscript(
    copy(transcriptOf({ ...trial, record: trial.oracle.record, economies, conclusion })),
  );
  const finished = (await runAuction(market, options)).result;
  expect([result.gap, result.revenue]).toEqual([undefined, finished.revenue]);
  expect(result.bidders.some(({ vcgEstimate }) => vcgEstimate)).toBe(true);
  for (const [seat, { vcgPayment, vcgEstimate }] of result.bidders.entries())
    if (!vcgEstimate) expect(vcgPayment).toBeCloseTo(finished.bidders[seat].vcgPayment, 7);
  payAsBid.check({}, economies);
  expect(() => vcg.check({}, economies)).toThrow(/not just those/);
});
