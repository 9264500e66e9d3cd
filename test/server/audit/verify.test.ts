import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { verify } from "../../../server/audit/verify.js";
import { generateMarket, LotwiseError, runAuction, verifyTranscript } from "../../../server/index.js";
import { conduct, solveEconomies, transcriptOf } from "../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../server/study/trial.js";
import { forAll, marketOf } from "../../support/arbitraries.js";
import { altered, copy, leavesOf, nudge, runUntil } from "../../support/tampering.js";

const MARKET = generateMarket({ type: "mixed", bidders: 3, items: 9 });

const IN_QUANTITY = {
  ...MARKET,
  currency: "EUR",
  items: MARKET.items.map((item, at) => (at % 4 === 0 ? { ...item, quantity: 2 } : item)),
};

describe.each(
  ["lottery", "exact", "allocate"].flatMap((mechanism) => [
    [mechanism, "single lots", MARKET],
    [mechanism, "quantities", IN_QUANTITY],
  ]),
)("a transcript under %s, with %s,", async (mechanism, _, market) => {
  const { transcript, receipts, result } = await runUntil(
    market,
    { mechanism, private: true },
    ({ items }) => items.length > 0,
  );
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
      /not proved optimal|not optimal|a bid .* was changed/,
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
      verifyTranscript(transcript, (await runAuction(MARKET, { mechanism, seed: "another" })).receipts),
    ).rejects.toThrow(/another auction/);
  });
});

test("a lottery is verified with no solver", async () => {
  const { transcript } = await runAuction(MARKET);
  const noSolver = () => Promise.reject(new Error("a solver was loaded"));
  expect(await verify(transcript, [], noSolver)).toMatchObject({ usedSolver: false, solvedAgain: 0 });
});

describe.each([{ mechanism: "lottery" }, { mechanism: "exact", private: true }, { mechanism: "exact" }])(
  "a host who cheats under %o, and hashes her cheating correctly,",
  (options) => {
    async function cheat(alter) {
      const trial = await setUpTrial(MARKET, { ...options, seed: 2 });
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
      ["dropping a winner", withAllocation(0, (parts) => parts.slice(1)), /not (proved )?optimal/],
      ["leaving an economy out", (economies) => economies.slice(0, -1), /not just those that the payments rest on/],
    ])("is caught %s", (_, alter, reason) => expect(cheat(alter)).rejects.toThrow(reason));
  },
);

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
