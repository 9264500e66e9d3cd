import fc from "fast-check";
import { expect, test } from "vitest";
import { runAuction } from "../../../server/index.js";
import { BidBook } from "../../../server/mechanism/bids/bid-book.js";
import { honestPlayIn } from "../../../server/study/honest-play.js";
import { forAll, itemNames, marketOf, valuationsOn } from "../../support/arbitraries.js";
import { fullLp, integerOptimum } from "../../support/brute-force.js";
import { expectNear } from "../../support/expectations.js";

const ITEMS = itemNames(3);
const { additive, "unit-demand": single } = valuationsOn(ITEMS);
const three = fc.array(fc.oneof(additive, single), { minLength: 3, maxLength: 3 });

/** They bid `bids` live. With `disclosed`, their pages say so afterwards. */
async function playOf(truths, bids, settings, disclosed) {
  const { transcript } = await runAuction(marketOf(ITEMS, bids), { ...settings, private: true, seed: 1 });
  const none = bids.map(() => null);
  const lesson = {
    transcript,
    trueValues: truths,
    bots: bids.map(() => false),
    held: none,
    stated: disclosed ? bids : none,
  };
  return honestPlayIn(lesson, new BidBook(transcript.terms, transcript.rounds, transcript.version));
}

test.each([
  ["exact", {}, integerOptimum],
  ["lottery", { k: 3 }, (market) => fullLp(market, 1 / 3)],
])("under %s, honest profit is what her true values add to the same rivals", (mechanism, more, solve) =>
  forAll(12, three, three, async (truths, bids) => {
    const plays = await playOf(truths, bids, { mechanism, ...more }, true);
    const estimates = await playOf(truths, bids, { mechanism, ...more }, false);
    for (const [seat, { honestProfit, honestEstimate, averageProfit = 0 }] of plays.entries()) {
      const [all, others] = [bids.with(seat, truths[seat]), bids.toSpliced(seat, 1)];
      const gain = (await solve(marketOf(ITEMS, all))) - (await solve(marketOf(ITEMS, others)));
      expectNear([honestProfit], [gain], 1e-5);
      expect([honestEstimate, averageProfit <= gain + 1e-5, estimates[seat].honestEstimate]).toEqual([
        undefined,
        true,
        true,
      ]);
    }
  }),
);

test("a page that says other bids than are on record is not believed", async () => {
  const worth = (value) => ({ type: "additive", values: { item0: value } });
  const { transcript } = await runAuction(marketOf(ITEMS, [worth(10), worth(6)]), {
    mechanism: "exact",
    private: true,
  });
  const lesson = {
    transcript,
    trueValues: [worth(10), worth(3)],
    bots: [false, false],
    held: [null, null],
    stated: [worth(10), worth(1)],
  };
  expect(await honestPlayIn(lesson, new BidBook(transcript.terms, transcript.rounds))).toEqual([
    { honestProfit: 4, honestEstimate: true },
    { honestProfit: 0 },
  ]);
});
