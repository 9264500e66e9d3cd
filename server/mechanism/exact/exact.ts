import { uniformOf } from "../../../shared/draw/hash.js";
import { exactPayments, exactRules } from "../../../shared/mechanisms/exact.js";
import { PAYMENTS } from "../../../shared/protocol/settings.js";
import type { Packing } from "../bids/column.js";
import { packingOf } from "../bids/solution.js";
import type { Draw, DrawInput, Outcome } from "../draw/outcome.js";
import type { Mechanism } from "../interface/mechanism.js";
import { paymentRuleOf } from "../payments/registry.js";
import { auditIntegerEconomy } from "./audit.js";
import { openLiveSearch } from "./live/search.js";
import { losersOffer, statedLosersOffer } from "./losers-offer.js";
import { solvesDirectly } from "./sealed/route.js";
import { SealedSearch } from "./sealed/search.js";
import { breakTie, mayTie, statedWinners } from "./tie-break.js";

/** A bidder who wins only through a tie pays her whole bid: the allocation without her was optimal too. */
function award({ book, entries, drawSeed }: DrawInput, packing: Packing): Outcome {
  // The seed also says who gets which of the lots that nobody tells apart.
  const inTurn = packing
    .map((column) => ({
      ...column,
      probability: 1,
      turn: book.terms.merged ? uniformOf("turn", drawSeed, column.seat) : 0,
    }))
    .sort((a, b) => a.turn - b.turn);
  const bySeat = new Map(book.goods.toLots(inTurn).map((part) => [part.seat, part]));
  const awards = entries.map((entry, seat) => {
    const { items = [], value = 0, bids } = bySeat.get(seat) ?? {};
    return { won: items, bids, share: value, value, ...exactPayments(entry, value), reveals: [] };
  });
  return { aborted: false, awards, reasonFor: () => "not-needed" };
}

const draw: Draw = async (input) => award(input, (await breakTie(input)).packing);

/** The best whole allocation. Chance only chooses among allocations that tie. */
export const exact: Mechanism = {
  rules: exactRules,
  allocator: {
    open: async (bidding) => (solvesDirectly(bidding.book) ? new SealedSearch(bidding) : openLiveSearch(bidding)),
    audit: auditIntegerEconomy,
  },
  payments: paymentRuleOf,
  draw,
  async redraw(input, { outcomes }) {
    const allocation = outcomes.flatMap(({ won, bids }, seat) =>
      won.length > 0 ? [{ seat, items: [...input.book.goods.ofLots(won)], bids, probability: 1 }] : [],
    );
    return award(input, await statedWinners(input, allocation));
  },
  losersOffer: (input, awards, transcript) =>
    transcript ? statedLosersOffer(input, awards, transcript.result.losersOffered) : losersOffer(input, awards),
  prepareDraws: async (solved) =>
    (await mayTie(solved)) ? draw : async (input) => award(input, packingOf(input.book, input.main)),
  paymentVariants: PAYMENTS.map((payment) => ({ payment })),
  promise: () => ({ fraction: 1, needs: "none" }),
};
