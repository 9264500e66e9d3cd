import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { verify } from "../../server/audit/verify.js";
import { generateMarket, LotwiseError, runAuction, verifyTranscript } from "../../server/index.js";
import { conduct, solveEconomies, transcriptOf } from "../../server/mechanism/conduct.js";
import { setUpTrial } from "../../server/study/trial.js";
import { checkReceipt } from "../../shared/draw/receipt.js";
import { forAll, marketOf } from "../support/arbitraries.js";

const MARKET = generateMarket({ type: "mixed", bidders: 3, items: 9 });
const copy = (document) => JSON.parse(JSON.stringify(document));
const altered = (document, alter) => {
  const own = copy(document);
  alter(own);
  return own;
};
const OTHER_HASH = "ab".repeat(32);

const leavesOf = (value, path = []) =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, child]) => leavesOf(child, [...path, key]))
    : [path];

function nudge(document, path, replacement = undefined) {
  const holder = path.slice(0, -1).reduce((parent, key) => parent[key], document);
  const value = holder[path.at(-1)];
  const other = {
    number: () => (value > 1e15 ? value / 2 : value + 1),
    boolean: () => !value,
    string: () => (value.length === 64 ? OTHER_HASH : `${value}x`),
    object: () => 0,
  };
  holder[path.at(-1)] = replacement === undefined ? other[typeof value]() : replacement;
}

describe.each(["lottery", "exact", "allocate"])("a transcript under %s", async (mechanism) => {
  const { transcript, receipts, result } = await runAuction(MARKET, { mechanism, seed: 2 });
  const winner = result.bidders.findIndex(({ items }) => items.length > 0);

  test("checks out with every receipt, also with its keys in another order", async () => {
    const reordered = JSON.parse(JSON.stringify(transcript), (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
    );
    expect((await verifyTranscript(reordered, copy(receipts))).result).toEqual(result);
  });

  test.each([
    [
      "a bid",
      (t) => Object.assign(t.rounds[0].replies[0].answers[0], { value: 9999 }),
      /not proved optimal|not optimal/,
    ],
    [
      "a losing bid, slightly",
      (t) =>
        nudge(t, ["rounds", 0, "replies", 0, "answers", 0, "value"], t.rounds[0].replies[0].answers[0].value - 1e-6),
      /a bid .* was changed|not proved optimal/,
    ],
    [
      "a posted price",
      (t) => nudge(t, ["rounds", 0, "replies", 0, "queries", 0, "prices", 0]),
      /a price.* was changed|not proved optimal/,
    ],
    [
      "a certificate's price",
      (t) => nudge(t, ["economies", 0, "prices", 0], 5000),
      /not proved optimal|a price.* was changed/,
    ],
    [
      "a payment",
      (t) => nudge(t, ["result", "bidders", winner, "payment"]),
      /result.bidders\[\d\].payment is stated as/,
    ],
    [
      "a winner",
      (t) => t.result.bidders[(winner + 1) % 3].items.push(t.result.bidders[winner].items.pop()),
      /result.bidders\[\d\].items/,
    ],
    ["the secret", (t) => nudge(t, ["opening", "secret"]), /the secret does not match the commitment/],
    ["a nonce", (t) => nudge(t, ["opening", "nonces", 1]), /opening.nonces\[1\]/],
    ["the list of nonces", (t) => t.rounds.find(({ step }) => step === "nonce").replies.pop(), /no answer from seat 3/],
  ])("fails, with the reason, when %s is altered", (_, alter, reason) =>
    expect(verifyTranscript(altered(transcript, alter))).rejects.toThrow(reason),
  );

  test("fails when any one figure or word in it is altered", async () => {
    const leaves = leavesOf(copy(transcript));
    const inRounds = ([first]) => first === "rounds";
    for (const path of [
      ...leaves.filter((path) => !inRounds(path)),
      ...leaves.filter(inRounds).filter((_, at) => at % 5 === 0),
    ]) {
      await expect(verifyTranscript(altered(transcript, (t) => nudge(t, path))), path.join(".")).rejects.toThrow(
        LotwiseError,
      );
    }
  });

  test("is refused with a reason whatever is put in it", () =>
    forAll(
      300,
      fc.constantFrom(...leavesOf(copy(transcript))),
      fc.nat(3),
      fc.constantFrom([[]], { a: 1 }, -1, 1e9, 0.5, "text"),
      async (path, up, junk) => {
        const broken = altered(transcript, (t) => nudge(t, path.slice(0, Math.max(1, path.length - up)), junk));
        if (JSON.stringify(broken) !== JSON.stringify(transcript))
          await expect(verifyTranscript(broken)).rejects.toThrow(LotwiseError);
      },
    ));

  test("does not agree with an altered receipt, or one from another auction", async () => {
    await expect(
      verifyTranscript(transcript, [altered(receipts[winner], (r) => nudge(r, ["result", "payment"]))]),
    ).rejects.toThrow(/receipt.result.payment/);
    await expect(
      verifyTranscript(transcript, (await runAuction(MARKET, { mechanism, seed: 3 })).receipts),
    ).rejects.toThrow(/another auction/);
  });
});

test("a lottery is verified with no solver", async () => {
  const { transcript } = await runAuction(MARKET);
  const noSolver = () => Promise.reject(new Error("a solver was loaded"));
  expect(await verify(transcript, [], noSolver)).toMatchObject({ usedSolver: false, solvedAgain: 0 });
});

describe.each(["lottery", "exact"])("a host who cheats under %s, and hashes her cheating correctly,", (mechanism) => {
  async function cheat(alter) {
    const trial = await setUpTrial(MARKET, { mechanism, seed: 2 });
    const economies = alter((await solveEconomies(trial)).economies);
    const { conclusion } = await conduct({ ...trial, economies });
    return verifyTranscript(transcriptOf({ ...trial, record: trial.oracle.record, economies, conclusion }));
  }
  const withAllocation = (at, change) => (economies) =>
    economies.with(at, { ...economies[at], allocation: change(economies[at].allocation) });

  test.each([
    [
      "lowering a friend's payment",
      withAllocation(1, (parts) => parts.slice(1)),
      /the economy without .* is not (proved )?optimal/,
    ],
    ["raising a payment", withAllocation(1, (parts) => [...parts, parts[0]]), /infeasible/],
    ["dropping a winner", withAllocation(0, (parts) => parts.slice(1)), /not (proved )?optimal|exactly one economy/],
    ["leaving an economy out", (economies) => economies.slice(0, -1), /exactly one economy without each/],
  ])("is caught %s", (_, alter, reason) => expect(cheat(alter)).rejects.toThrow(reason));
});

test("a host who breaks a tie her own way is caught", async () => {
  const { transcript } = await runAuction(marketOf(["A"], Array(2).fill({ type: "additive", values: { A: 5 } })), {
    mechanism: "exact",
    seed: 1,
  });
  const swapped = altered(transcript, ({ outcomes: [a, b] }) =>
    Object.assign(a, { won: b.won }, void Object.assign(b, { won: a.won })),
  );
  await expect(verifyTranscript(swapped)).rejects.toThrow(/tie was not broken by the committed seed/);
});

describe("a bidder's own check of her receipt", async () => {
  const { receipts } = await runAuction(MARKET, { seed: 2 });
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
