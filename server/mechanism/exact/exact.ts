import { uniformOf } from "../../../shared/draw/hash.js";
import { exactPayments, exactRules } from "../../../shared/mechanisms/exact.js";
import { PAYMENTS } from "../../../shared/protocol/settings.js";
import type { Draw, DrawInput, Outcome } from "../draw/outcome.js";
import type { Mechanism } from "../interface/mechanism.js";
import { paymentRuleOf } from "../payments/registry.js";
import { auditIntegerEconomy, statedWinners } from "./audit.js";
import type { Packing } from "./live/packing.js";
import { openExactSearch } from "./live/search.js";
import { breakTie, mayTie, packingOf } from "./tie-break.js";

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
    const { items = [], value = 0 } = bySeat.get(seat) ?? {};
    return { won: items, share: value, value, ...exactPayments(entry, value), reveals: [] };
  });
  return { aborted: false, awards, reasonFor: () => "not-needed" };
}

const draw: Draw = async (input) => award(input, (await breakTie(input)).packing);

/** The best whole allocation. Chance only chooses among allocations that tie. */
export const exact: Mechanism = {
  rules: exactRules,
  allocator: { open: openExactSearch, audit: auditIntegerEconomy },
  payments: paymentRuleOf,
  draw,
  redraw: async (input, transcript) => award(input, await statedWinners(input, transcript)),
  prepareDraws: async (solved) =>
    (await mayTie(solved)) ? draw : async (input) => award(input, packingOf(input.book, input.main)),
  paymentVariants: PAYMENTS.map((payment) => ({ payment })),
  promise: () => ({ fraction: 1, needs: "none" }),
};
