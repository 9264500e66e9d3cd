import { groupBy } from "../../../shared/bundles/bundles.js";
import { slotOf, tentativeOf, type Unit } from "../../../shared/draw/lottery.js";
import { shareOf } from "../../../shared/draw/settlement.js";
import { lotteryRules } from "../../../shared/mechanisms/lottery.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import type { Bid } from "../../../shared/protocol/queries.js";
import type { Award, DrawInput, Outcome } from "../draw/outcome.js";
import type { Mechanism } from "../interface/mechanism.js";
import { fractionalOptimum } from "../lp/allocator.js";
import { vcg } from "../payments/vcg.js";
import { contestsOf } from "./claims.js";
import { charge, reveal } from "./settlement.js";

/** §3.3 of Feige, "On Maximizing Welfare when Utility Functions are Subadditive" (STOC 2006). */
export const lottery: Mechanism = {
  // k is fixed first, so large that an item is hardly ever in more than k tentative bundles. Bidders then answer by
  // w*: what a bundle is worth on average if each of its items is kept with chance 1/k.
  rules: lotteryRules,
  // The welfare LP is solved over w*, with each bidder as her own demand oracle.
  allocator: fractionalOptimum,
  // The rounding keeps each bidder's share of the LP exactly, on average. So VCG on the LP makes honesty her best play.
  payments: () => vcg,
  draw: (input) =>
    roundInTwoSteps(input, {
      tentative: input.entries.map(({ bundles }, seat) => tentativeOf(input.drawSeed, seat, bundles)),
      slotOf: (unit) => slotOf(input.drawSeed, unit, input.book.terms.k),
    }),
  promise: () => ({ fraction: 1, needs: "none" }),
};

export interface Coins {
  /** Each seat's tentative bundle, with the w* that she bid for it. */
  tentative: (Bid | undefined)[];
  slotOf(unit: Unit): number;
}

/** The modified two-step rounding, for one fall of the coins. */
export async function roundInTwoSteps(input: DrawInput, coins: Coins): Promise<Outcome> {
  const { k } = input.book.terms;
  const nothing = input.entries.map(({ bundles, vcgPayment }): Award => {
    return { won: [], share: shareOf(bundles), vcgPayment, value: 0, payment: 0, reveals: [] };
  });

  // Step 1: each bidder has drawn one tentative bundle, with the LP's probabilities.
  const tentative = coins.tentative.map((bid) => bid?.items ?? []);
  const contests = contestsOf(tentative, input.book.terms.items.map(quantityOf));

  // High contention: if an item is in more than k of them, nothing is allocated.
  if (contests.some(({ seats }) => seats.length > k))
    return { aborted: true, awards: nothing, reasonFor: () => "aborted" };

  // Step 2: each claimant gets the item with chance exactly 1/k, however few they are. An empty slot leaves it unsold.
  const reveals = await reveal(input, tentative, contests, coins.slotOf);

  // She pays her VCG payment on average, in proportion to what she won.
  const awards = await charge(
    input,
    nothing,
    coins.tentative.map((bid) => bid?.value ?? 0),
    reveals,
  );
  const claimed = groupBy(contests, ({ item }) => item);
  return {
    aborted: false,
    awards,
    reasonFor: (item, unit) => (claimed.get(item)?.[unit] ? "empty-slot" : "not-drawn"),
  };
}
