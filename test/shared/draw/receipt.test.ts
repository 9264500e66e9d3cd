import { describe, expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../server/index.js";
import { checkReceipt } from "../../../shared/draw/receipt.js";
import { marketOf } from "../../support/arbitraries.js";
import { altered, nudge, OTHER_HASH, runUntil } from "../../support/tampering.js";

const MARKET = generateMarket({ type: "mixed", bidders: 3, items: 9 });

describe("a bidder's own check of her receipt", async () => {
  const { receipts } = await runUntil(MARKET, {}, ({ payment }) => payment > 0);
  const receipt = receipts.find(({ result }) => result.payment > 0);

  test.each([
    [["opening", "secret"], /secret does not match/],
    [["opening", "nonces", 0], /draw does not follow/],
    [["entry", "vcgPayment"], /not the ones that were fixed/],
    [["reveals", 0, "won"], /did not go by its drawn slot/],
    [["reveals", 0, "gain"], /does not follow from your statements/],
    [["result", "payment"], /your payment should be/],
    [["result", "vcgPayment"], /VCG payment is not the one that was fixed/],
  ])("finds an altered %j", (path, fault) =>
    expect(checkReceipt(altered(receipt, (r) => nudge(r, path))).join()).toMatch(fault),
  );

  test.each([
    [{ commitment: OTHER_HASH }, /not the one announced/],
    [{ charge: "flat" }, /rules are not the ones announced/],
    [{ k: 9 }, /k is not the one announced/],
    [{ solutionHashes: [OTHER_HASH] }, /changed after it was fixed/],
    [{ nonce: "mine" }, /nonce was left out/],
    [{ gains: { [receipt.reveals[0].item]: 0.125 } }, /not the one that you stated/],
  ])("finds that it disagrees with %j", (witnessed, fault) =>
    expect(checkReceipt(receipt, witnessed).join()).toMatch(fault),
  );
});

test("a server that drops one statement of a bidder and keeps a later one is caught, by her and by the audit", async () => {
  const market = marketOf(
    ["A", "B"],
    [10, 6].map((value) => ({ type: "additive", values: { A: value, B: value } })),
  );
  const { transcript, receipts } = await runAuction(market, { seed: 1 });
  const dropped = altered(transcript, ({ rounds, freezes }) => {
    rounds.find(({ step }) => step === "gain 1").replies.pop();
    freezes.push({ seat: 0, stage: "settling", reason: "deadline" });
  });
  await expect(verifyTranscript(dropped)).rejects.toThrow(
    /in step "gain 2", seat 1 was not asked what the draw calls for/,
  );
  const receipt = altered(receipts[0], ({ reveals, result }) => {
    reveals[0].gain = 0;
    result.frozen.push({ stage: "settling", reason: "deadline" });
  });
  expect(checkReceipt(receipt, { gains: { 0: 10, 1: 10 } })).toContain("a gain is not the one that you stated");
});
