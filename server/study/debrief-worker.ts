import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { type Bundle, priceOf, sum } from "../../shared/bundles/bundles.js";
import { owesOf, totalOf, withoutNoise } from "../../shared/money/money.js";
import type { DebriefCalls, DebriefedBidder, Lesson } from "../../shared/protocol/debrief.js";
import { ValuationLoader } from "../../shared/valuations/load.js";
import { BidBook } from "../mechanism/bids/bid-book.js";
import { welfareOf } from "../mechanism/bids/solution.js";
import { Bidding } from "../mechanism/lp/bidding.js";
import { mechanismOf } from "../mechanism/registry.js";
import { serveCalls } from "../threads.js";
import { honestPlayIn } from "./honest-play.js";
import { setUpTrial } from "./trial.js";

/** Only the main economy is solved: nobody pays here. */
async function bestWelfareOf({ transcript: { terms }, trueValues }: Lesson): Promise<number | null> {
  const bidders = trueValues.flatMap((valuation, seat) => (valuation ? [{ name: `seat ${seat}`, valuation }] : []));
  const trial = await setUpTrial(
    { items: terms.items, bidders },
    { mechanism: "exact", searchSeconds: LIMITS.debriefSeconds, seed: 1 },
  );
  const bidding = new Bidding(trial);
  try {
    const optimiser = await mechanismOf(trial.terms.settings).allocator.open(bidding);
    const [main] = await optimiser.solve([]);
    return welfareOf(bidding.book, main);
  } catch (error) {
    if (error instanceof LotwiseError && error.code === "time-limit") return null;
    throw error;
  } finally {
    bidding.close();
  }
}

serveCalls<DebriefCalls>({
  async debrief(lesson) {
    const { terms, rounds, version, outcomes, result } = lesson.transcript;
    const book = new BidBook(terms, rounds, version);
    const loader = new ValuationLoader(terms.items);
    const valuations = lesson.trueValues.map((spec) => spec && loader.load(spec));
    const clean = (value: number): number => withoutNoise(value, result.objective);
    const namesOf = (bundle: Bundle): string[] => bundle.map((item) => terms.items[item].name);

    const topBidOf = (seat: number): DebriefedBidder["topBid"] => {
      const { columns, top } = book.seats[seat];
      const bid = columns.find(({ value }) => value === top) ?? book.seats[seat].sealed?.topBid?.();
      if (!bid) return null;
      const [{ items }] = book.goods.toLots([{ items: bid.items, probability: 1 }]);
      const honest = valuations[seat]?.thinned(1 / terms.k).value(items);
      return { items: namesOf(items), stated: clean(bid.value), honest: honest === undefined ? null : clean(honest) };
    };
    const plays = await honestPlayIn(lesson, book);
    const bidders = result.bidders.map((bidder, seat): DebriefedBidder => {
      const worth = valuations[seat]?.value(outcomes[seat].won);
      const owes = owesOf(bidder, result);
      return {
        name: bidder.name,
        bot: lesson.bots[seat],
        noShow: bidder.noShow ?? false,
        trueValues: lesson.trueValues[seat],
        items: bidder.items,
        trueValue: worth === undefined ? null : clean(worth),
        statedValue: bidder.value === null ? null : clean(bidder.value),
        owes,
        profit: worth === undefined ? null : clean(worth - owes),
        ...plays[seat],
        topBid: topBidOf(seat),
      };
    });
    const reserves = terms.items.map(({ reserve }) => reserve);
    const gains = bidders.map(({ trueValue }, seat) =>
      trueValue === null ? 0 : trueValue - priceOf(outcomes[seat].won, reserves),
    );
    const best = await bestWelfareOf(lesson);
    return {
      mechanism: result.mechanism,
      payment: result.payment,
      currency: result.currency,
      bidders,
      totalOwed: totalOf(
        bidders.map(({ owes }) => owes),
        result.currency,
      ),
      trueWelfare: clean(sum(gains)),
      bestWelfare: best === null ? null : withoutNoise(best, best),
    };
  },
});
