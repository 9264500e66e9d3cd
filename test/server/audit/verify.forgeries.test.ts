import { describe, expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../server/index.js";
import { conduct, transcriptOf } from "../../../server/mechanism/conduct.js";
import { setUpTrial } from "../../../server/study/trial.js";
import { additive, basic, everyone } from "../../support/strategies.js";

/** A host changes the bidding's record, and then seals and draws it correctly. */
async function forge(market, given, change, version = 2) {
  const options = { private: true, ...given };
  const { transcript } = await runAuction(market, options);
  const real = { rounds: transcript.rounds.filter(({ step }) => !step), economies: transcript.economies };
  const { rounds, economies } = { ...real, ...change(structuredClone(real)) };
  const trial = await setUpTrial(market, options);
  const { record } = trial.oracle;
  record.rounds.push(...rounds);
  const { conclusion } = await conduct({ ...trial, economies, version });
  return verifyTranscript(
    JSON.parse(JSON.stringify(transcriptOf({ ...trial, record, economies, conclusion, version }))),
  );
}

const wins = (seat, item = 0) => ({ seat, items: [item], probability: 1 });
const withoutReplies = (rounds, fits) =>
  rounds.map((round) => ({ ...round, replies: round.replies.filter((reply) => !fits(reply)) }));

describe.each([1, 2, 3])("a transcript of version %i", (version) => {
  test.each(["lottery", "exact"])("cannot hide a wrong winner under a large reserve, under %s", (mechanism) => {
    const market = {
      items: [{ name: "A", reserve: 9e8 }],
      bidders: [additive("High", { A: 9e8 + 16 }), additive("Low", { A: 9e8 + 1 })],
    };
    const swap = ({ economies: [main] }) => ({
      economies: [
        { ...main, allocation: [wins(1)] },
        { ...main, without: 1, allocation: [wins(0)] },
      ],
    });
    return expect(forge(market, { mechanism, seed: 1 }, swap, version)).rejects.toThrow(
      /main economy is not (proved )?optimal/,
    );
  });

  test("cannot leave out all that an unfrozen seat said", () => {
    const market = { items: ["A"], bidders: [additive("High", { A: 100 }), additive("Low", { A: 10 })] };
    const silence = ({ rounds }) => ({
      rounds: withoutReplies(rounds, ({ seat }) => seat === 0),
      economies: [
        { without: null, allocation: [wins(1)], prices: [0] },
        { without: 1, allocation: [], prices: [0] },
      ],
    });
    return expect(forge(market, { mechanism: "exact", seed: 1 }, silence, version)).rejects.toThrow(
      /answers of "High".* are missing/,
    );
  });
});

test.each(["lottery", "exact"])("a huge bid on another lot does not hide a wrong winner, under %s", (mechanism) => {
  const bidders = [additive("Low", { A: 1 }), additive("High", { A: 5 }), additive("Giant", { B: 1e9 })];
  const swap = ({ economies }) => ({
    economies: economies.map(({ without, ...economy }, at) =>
      at === 0
        ? { ...economy, without, allocation: [wins(0), wins(2, 1)] }
        : without === 1
          ? { ...economies[0], without: 0 }
          : { ...economy, without },
    ),
  });
  return expect(forge({ items: ["A", "B"], bidders }, { mechanism, seed: 1 }, swap)).rejects.toThrow(
    /main economy is not (proved )?optimal/,
  );
});

describe("where the LP has a gap", () => {
  const market = generateMarket({ type: "regions", bidders: 12, items: 16, seed: 2 });
  const listing = { mechanism: "exact", seed: 1 };
  const branching = { ...listing, strategies: everyone(market, basic) };
  const inTree =
    (change) =>
    ({ economies }) => {
      change(economies.find(({ branches }) => branches?.length > 1).branches);
      return { economies };
    };

  test.each([listing, branching])("an honest record passes (%#)", async (options) =>
    expect((await forge(market, options, () => ({}))).solvedAgain).toBeGreaterThan(0),
  );

  test("a loser's list cannot be left out", async () => {
    const { economies } = (await runAuction(market, listing)).transcript;
    const loser = market.bidders.findIndex(
      (_, seat) => !economies.some(({ allocation }) => allocation.some((part) => part.seat === seat)),
    );
    const drop = ({ rounds }) => ({
      rounds: withoutReplies(rounds, ({ seat, queries }) => seat === loser && queries[0].kind === "list"),
    });
    await expect(forge(market, listing, drop)).rejects.toThrow(
      new RegExp(`answers of "bidder${loser + 1}".* are missing`),
    );
  });

  test.each([
    ["a branch cannot be left out", (branches) => branches.pop(), /leaves a branch out/],
    ["a branch needs prices that bound it", (branches) => branches[0].prices.fill(0), /in one branch of its search/],
  ])("%s", (_, change, reason) => expect(forge(market, branching, inTree(change))).rejects.toThrow(reason));
});

describe("a false bound", () => {
  const EXACT = { mechanism: "exact", seed: 1 };

  test.each([
    [1, /marked as version 1/],
    [2, /leaves a branch out/],
  ])("does not pass on the word of an empty tree, in version %i", (version, refusal) => {
    const market = { items: ["A"], bidders: [additive("High", { A: 100 }), additive("Low", { A: 10 })] };
    const swap = ({ economies: [{ prices }] }) => ({
      economies: [
        { without: null, allocation: [wins(1)], prices, bound: 10, branches: [] },
        { without: 1, allocation: [], prices, bound: 0, branches: [] },
      ],
    });
    return expect(forge(market, EXACT, swap, version)).rejects.toThrow(refusal);
  });

  const bidders = [additive("Low", { A: 10 }), additive("High", { A: 25 }), additive("Giant", { B: 1e9 })];
  const lowWins =
    (bound, withoutLow) =>
    ({ economies }) => ({
      economies: [
        { ...economies[0], allocation: [wins(0), wins(2, 1)], bound },
        { ...economies[0], without: 0, ...withoutLow },
        economies[2],
      ],
    });

  test("does not hide behind a huge bid", () =>
    expect(
      forge({ items: ["A", "B"], bidders }, EXACT, lowWins(1e9 + 10, { allocation: [wins(2, 1)], bound: 1e9 + 25 })),
    ).rejects.toThrow(/main economy is not proved/));

  test("nor does a true one excuse passing over a better allocation that was found", () =>
    expect(forge({ items: ["A", "B"], bidders }, EXACT, lowWins(1e9 + 25))).rejects.toThrow(
      /not the best that was found/,
    ));
});
