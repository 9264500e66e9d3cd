import { priceOf, sum } from "../../../shared/bundles.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { sizeOf } from "../../../shared/mechanisms/rules.js";
import type { AuctionResult, UnsoldReason } from "../../../shared/protocol/result.js";
import type { BiddingRecord, Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bid-book.js";
import { welfareOf } from "../lp/solution.js";
import { freezesOf } from "../oracle.js";
import type { Outcome } from "./outcome.js";

export function resultOf(
  book: BidBook,
  record: BiddingRecord,
  main: Economy,
  { aborted, awards, reasonFor }: Outcome,
): AuctionResult {
  const { items, seats, settings, k } = book.terms;
  const rules = rulesOf(settings);
  const reserves = items.map(({ reserve }) => reserve);
  const sold = new Set(awards.flatMap(({ won }) => won));
  const bidOn = new Set(book.columns.flatMap((column) => column.items));
  const inOptimum = new Set(main.allocation.flatMap((part) => part.items));
  const whyUnsold = (item: number): UnsoldReason =>
    inOptimum.has(item) ? reasonFor(item) : bidOn.has(item) ? "not-needed" : "no-bid";
  return {
    mechanism: settings.mechanism,
    ...rules.variant(settings),
    k,
    abortBound: rules.abortBound(sizeOf(book.terms), k),
    aborted,
    objective: welfareOf(book, main),
    welfare: sum(awards.map(({ value, won }) => (value ?? 0) - priceOf(won, reserves))),
    revenue: sum(awards.map(({ payment }) => payment)),
    rounds: record.rounds.length,
    queries: sum(record.rounds.map(({ queries }) => queries)),
    bidders: awards.map(({ share, vcgPayment, won, value, payment, claim, complements }, seat) => ({
      name: seats[seat].name,
      share,
      vcgPayment,
      items: won.map((item) => items[item].name),
      value,
      payment,
      ...(claim !== undefined && { claim }),
      ...(book.seats[seat].reductions.length > 0 && { reducedBids: book.seats[seat].reductions.length }),
      frozen: freezesOf(record, seat),
      complements: Boolean(seats[seat].complements || complements),
    })),
    unsold: items.flatMap(({ name }, item) => (sold.has(item) ? [] : [{ item: name, reason: whyUnsold(item) }])),
  };
}
