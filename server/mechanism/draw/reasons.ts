import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { countOf, priceOf } from "../../../shared/bundles/bundles.js";
import { payable } from "../../../shared/money/money.js";
import type { Alternative, BidderResult } from "../../../shared/protocol/result.js";
import type { BiddingRecord, Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import type { SeatBook } from "../bids/seat-book.js";
import { frozenInBidding } from "../ports/oracle.js";
import type { Award } from "./outcome.js";

export function noShowsOf(record: BiddingRecord): Set<number> {
  const silent = frozenInBidding(record);
  for (const { step, replies } of record.rounds)
    if (step === undefined) for (const { seat } of replies) silent.delete(seat);
  return silent;
}

/** The items of her bids that could win against the reserves alone. */
export function itemsWanted({ terms, floors }: BidBook, { sealed, columns }: SeatBook): readonly number[] {
  if (!sealed) return columns.flatMap(({ items }) => items);
  return sealed.wantedAt(floors.map((floor) => floor * (1 + (terms.sellsAtReserve ? -1 : 1) * AMOUNTS.bid)));
}

/** It rests on her own answers alone, and so tells her nothing of a rival. */
export function lossOf(own: SeatBook, noShow: boolean, wanted: readonly number[]): BidderResult["lost"] {
  if (noShow || own.interest.length === 0) return "no-bids";
  if (wanted.length > 0) return "outbid";
  if (own.sealed) return "under-reserve";
  const atReserves = own.boundAt({ prices: own.interest.map(() => 0) }, 0);
  return atReserves > own.tolerance ? "outbid" : "under-reserve";
}

/** Both parts follow from her own payment and the public reserves. */
export function splitOf({ terms: { items, currency } }: BidBook, { won }: Award, owes: number): BidderResult["split"] {
  const due = priceOf(
    won,
    items.map(({ reserve }) => reserve),
  );
  const reserves = Math.min(owes, payable(due, currency, due));
  return { reserves, others: payable(owes - reserves, currency, owes) };
}

/** Gives each winner's units to those who have more of that lot in the best allocation without her. */
export function alternativesOf(book: BidBook, economies: readonly Economy[], awards: readonly Award[]): Alternative[] {
  const { items, seats } = book.terms;
  const held = awards.map(({ won }) => book.goods.ofLots(won));
  const withoutHer = new Map(economies.map((economy) => [economy.without, economy]));
  return awards.flatMap(({ won }, winner) => {
    if (won.length === 0) return [];
    // One who won only through a tie has no part in the main economy.
    const { allocation, estimate } = withoutHer.get(winner) ?? economies[0];
    if (estimate) return [];
    let left = [...won];
    const takers = allocation.flatMap(({ seat, items: bundle }) => {
      const taken: number[] = [];
      const counts = new Map<number, number>();
      left = left.filter((lot) => {
        const good = book.goods.ofLot(lot);
        const wanted = counts.get(good) ?? countOf(bundle, good) - countOf(held[seat], good);
        counts.set(good, wanted - 1);
        if (wanted > 0) taken.push(lot);
        return wanted <= 0;
      });
      return taken.length > 0 ? [{ name: seats[seat].name, items: taken.map((lot) => items[lot].name) }] : [];
    });
    return [{ winner: seats[winner].name, takers, unsold: left.map((lot) => items[lot].name) }];
  });
}
