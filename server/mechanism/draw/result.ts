import { lazy } from "../../../shared/basics/lazy.js";
import { countsOf, priceOf, range, sum } from "../../../shared/bundles/bundles.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { sizeOf } from "../../../shared/mechanisms/rules.js";
import { billed, billedUp } from "../../../shared/money/money.js";
import { quantityOf } from "../../../shared/protocol/market.js";
import type { AuctionResult, BidderResult, UnsoldReason } from "../../../shared/protocol/result.js";
import { has } from "../../../shared/protocol/versions.js";
import { welfareOf } from "../bids/solution.js";
import type { PaymentRule } from "../payments/payment-rule.js";
import { earlyStopOf, paymentRange } from "../payments/ranges.js";
import { freezesOf } from "../ports/oracle.js";
import type { DrawInput, Outcome } from "./outcome.js";
import { alternativesOf, itemsWanted, lossOf, noShowsOf, splitOf } from "./reasons.js";

export function resultOf(
  { book, oracle: { record }, main, entries, economies, payments }: DrawInput & { payments: PaymentRule },
  { aborted, awards, reasonFor }: Outcome,
): AuctionResult {
  const { items, seats, settings, k, currency } = book.terms;
  const rules = rulesOf(settings);
  const reserves = items.map(({ reserve }) => reserve);
  const [sold, inOptimum] = [items.map(() => 0), items.map(() => 0)];
  for (const { won } of awards) for (const item of won) sold[item]++;
  for (const { bundles } of entries) {
    const most = new Map<number, number>();
    for (const [item, count] of bundles.flatMap((bundle) => countsOf(bundle.items)))
      most.set(item, Math.max(count, most.get(item) ?? 0));
    for (const [item, count] of most) inOptimum[item] += count;
  }
  const wanted = book.seats.map((own) => lazy(() => itemsWanted(book, own)));
  const bidOn = lazy(() => new Set(wanted.flatMap((items) => items())));
  const whyUnsold = (item: number, unit: number): UnsoldReason =>
    unit < inOptimum[item] ? reasonFor(item, unit) : bidOn().has(book.goods.ofLot(item)) ? "not-needed" : "no-bid";
  const objective = welfareOf(book, main);
  const noShows = noShowsOf(record);
  const itemised = has(book.version, "bills") && rules.efficient && rules.charges;
  const stoppedEarly = earlyStopOf(book, economies);
  const estimated = new Set(economies.flatMap(({ estimate, without }) => (estimate ? [without] : [])));
  const accountOf = (seat: number): Partial<BidderResult> => {
    const award = awards[seat];
    const roundsUp = payments.roundsUp && has(book.version, "coveringBills") && !seats[seat].protocol;
    const owes = (roundsUp ? billedUp : billed)(award, currency, objective);
    const own = { vcgPayment: award.vcgPayment, value: award.share, least: priceOf(award.won, book.floors) };
    const wins = award.won.length > 0;
    return {
      owes,
      ...(seats[seat].bot && { bot: true }),
      ...(noShows.has(seat) && { noShow: true }),
      ...(!wins && award.share === 0 && { lost: lossOf(book.seats[seat], noShows.has(seat), wanted[seat]()) }),
      ...(wins && itemised && payments.isExternality && { split: splitOf(book, award, owes) }),
      ...(wins && stoppedEarly && { paymentRange: paymentRange(book, economies, payments, seat, own) }),
      ...(estimated.has(seat) && { vcgEstimate: true }),
    };
  };
  return {
    mechanism: settings.mechanism,
    ...rules.variant(settings),
    ...(currency && { currency }),
    k,
    abortBound: rules.abortBound(sizeOf(book.terms), k),
    aborted,
    objective,
    ...stoppedEarly,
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
      ...(has(book.version, "bills") && accountOf(seat)),
      ...(claim !== undefined && { claim }),
      ...(book.seats[seat].reductions.length > 0 && { reducedBids: book.seats[seat].reductions.length }),
      frozen: freezesOf(record, seat),
      complements: Boolean(seats[seat].complements || complements),
    })),
    unsold: items.flatMap((lot, item) =>
      range(quantityOf(lot) - sold[item]).map((left) => ({
        item: lot.name,
        reason: whyUnsold(item, sold[item] + left),
      })),
    ),
    ...(itemised && { alternatives: alternativesOf(book, economies, awards) }),
  };
}
