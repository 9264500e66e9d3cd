import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { BiddingProxy } from "../../shared/bidding/proxy.js";
import { type Bundle, countsOf, range, sum } from "../../shared/bundles/bundles.js";
import { agree } from "../../shared/draw/witness.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { owesOf, withoutNoise } from "../../shared/money/money.js";
import type { DebriefedBidder, Lesson } from "../../shared/protocol/debrief.js";
import type { ValuationSpec } from "../../shared/protocol/market.js";
import { ValuationLoader } from "../../shared/valuations/load.js";
import type { BidBook } from "../mechanism/bids/bid-book.js";
import type { Strategy } from "./strategies.js";
import { runAuction } from "./trial.js";

// What each person would have earned by bidding her true values, had her rivals bid as they did.

/** Where chance decides and no formula gives the average. */
const DRAWS = 10;
const NO_BIDS: ValuationSpec = { type: "additive", values: {} };

/** Bids in a seat's place. Unless it is `exact`, it only agrees with the bids on record. */
interface StandIn {
  valuation: ValuationSpec;
  exact: boolean;
  strategy?: Strategy;
}

function standInFor(lesson: Lesson, book: BidBook, seat: number): StandIn {
  const { terms, result } = lesson.transcript;
  const { items, k } = terms;
  const held = lesson.held[seat];
  if (held || result.bidders[seat].noShow) return { valuation: held ?? NO_BIDS, exact: true };
  const loader = new ValuationLoader(items);
  const onRecord = book.seats[seat].columns.map(({ items: goods, value }) => ({
    bundle: book.goods.toLots([{ items: goods, probability: 1 }])[0].items,
    value,
  }));
  const fits = (spec: ValuationSpec | null): spec is ValuationSpec => {
    if (!spec || result.bidders[seat].frozen.some(({ stage }) => stage === "bidding")) return false;
    const valuation = loader.load(spec);
    const thinned = valuation.thinned(1 / k);
    const { interest = valuation.items } = terms.seats[seat];
    return (
      String(interest) === String(valuation.items) &&
      onRecord.every(({ bundle, value }) => agree(thinned.value(bundle), value))
    );
  };
  const [stated, dealt] = [lesson.stated[seat], lesson.trueValues[seat]];
  if (fits(stated)) return { valuation: stated, exact: true };
  if (fits(dealt)) return { valuation: dealt, exact: false };

  const named = (bundle: Bundle): Record<string, number> =>
    Object.fromEntries(countsOf(bundle).map(([item, units]) => [items[item].name, units]));
  const bids = onRecord.filter(({ value }) => value > 0).map(({ bundle, value }) => ({ items: named(bundle), value }));
  if (k === 1) return { valuation: { type: "xor", bids }, exact: false };
  // A lottery's bids are thinned already.
  const recorded = loader.load({ type: "xor", bids });
  const asRecorded = { ...recorded, thinned: () => recorded.thinned(1) };
  const proxy = new BiddingProxy(asRecorded, { items, k, interest: null, basic: true });
  return { valuation: NO_BIDS, exact: false, strategy: () => (query) => proxy.answer(query) };
}

export type HonestPlay = Pick<DebriefedBidder, "averageProfit" | "honestProfit" | "honestEstimate">;

/** By seat. */
export async function honestPlayIn(lesson: Lesson, book: BidBook): Promise<HonestPlay[]> {
  const { terms, outcomes, result } = lesson.transcript;
  const { items, currency, rules, settings, k } = terms;
  const { thins, efficient } = rulesOf(settings);
  const standIns = terms.seats.map((_, seat) => standInFor(lesson, book, seat));
  const deadline = performance.now() + 1000 * LIMITS.debriefSeconds;
  const clean = (amount: number): number => withoutNoise(amount, result.objective);
  const seeds = range(thins || efficient ? 1 : DRAWS);

  const replay = async (seat: number, truth: ValuationSpec, seed: number): Promise<number> => {
    const searchSeconds = (deadline - performance.now()) / 1000;
    if (searchSeconds <= 0) throw new LotwiseError("time-limit", "the debrief has had its time");
    const players = standIns.with(seat, { valuation: truth, exact: true });
    const { result: again } = await runAuction(
      { items, currency, rules, bidders: players.map(({ valuation }, at) => ({ name: `seat ${at}`, valuation })) },
      {
        // The flat charge is what she pays on average, and needs no questions about gains.
        ...{ ...settings, ...(thins && { k, charge: "flat" }), searchSeconds, seed },
        strategies: Object.fromEntries(
          players.flatMap(({ strategy }, at) => (strategy ? [[`seat ${at}`, strategy]] : [])),
        ),
      },
    );
    const own = again.bidders[seat];
    return thins ? own.share - own.vcgPayment : (own.value ?? 0) - owesOf(own, again);
  };

  const plays: HonestPlay[] = [];
  for (const [seat, truth] of lesson.trueValues.entries()) {
    const play: HonestPlay = { honestProfit: null };
    plays.push(play);
    if (!truth || lesson.bots[seat]) continue;
    if (thins) {
      const { bundles, vcgPayment } = outcomes[seat].entry;
      const worth = new ValuationLoader(items).load(truth).thinned(1 / k);
      play.averageProfit = clean(sum(bundles.map((bid) => bid.probability * worth.value(bid.items))) - vcgPayment);
    }
    try {
      let total = 0;
      for (const seed of seeds) total += await replay(seat, truth, seed);
      play.honestProfit = clean(total / seeds.length);
      if (seeds.length > 1 || standIns.some(({ exact }, at) => !exact && at !== seat)) play.honestEstimate = true;
    } catch (error) {
      if (!(error instanceof LotwiseError) || (error.code !== "time-limit" && error.code !== "too-large")) throw error;
    }
  }
  return plays;
}
