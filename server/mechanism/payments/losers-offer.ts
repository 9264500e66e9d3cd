import { countsOf, priceOf, sum } from "../../../shared/bundles/bundles.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook, Column } from "../bids/bid-book.js";
import type { Award } from "../draw/outcome.js";

/** Bids looked at. A count, and no solver, so that an audit finds the very same. */
const MOST_STEPS = 100_000;
const NOISE = 1e-9;

/** The best packing of the losers' bids that a short search finds, if it beats the revenue, with or without reserves. */
export function losersOffer(book: BidBook, main: Economy, awards: readonly Award[]): AuctionResult["losersOffered"] {
  const revenue = sum(awards.map(({ payment }) => payment));
  const losers = book.seats
    .filter(({ seat, columns }) => awards[seat].won.length === 0 && columns.length > 0)
    .map(({ columns }) => columns.toSorted((a, b) => b.weight - a.weight))
    .sort((a, b) => b[0].weight - a[0].weight);
  // What the losers from each place on can add: by their highest bids, and beyond the prices of their items.
  const [tops, gains] = [new Float64Array(losers.length + 1), new Float64Array(losers.length + 1)];
  for (let at = losers.length - 1; at >= 0; at--) {
    tops[at] = tops[at + 1] + losers[at][0].weight;
    gains[at] =
      gains[at + 1] + losers[at].reduce((most, bid) => Math.max(most, bid.weight - priceOf(bid.items, main.prices)), 0);
  }

  const left = [...book.supply];
  const chosen: Column[] = [];
  let best: Column[] = [];
  let toBeat = revenue * (1 + NOISE) - sum(awards.map(({ won }) => priceOf(won, book.floors)));
  let steps = 0;
  const extend = (from: number, weight: number, unsold: number): void => {
    if (weight > toBeat) [best, toBeat] = [[...chosen], weight];
    for (let at = from; at < losers.length && weight + Math.min(tops[at], unsold + gains[at]) > toBeat; at++) {
      for (const bid of losers[at]) {
        if (steps++ > MOST_STEPS) return;
        if (countsOf(bid.items).some(([item, count]) => count > left[item])) continue;
        for (const item of bid.items) left[item]--;
        chosen.push(bid);
        extend(at + 1, weight + bid.weight, unsold - priceOf(bid.items, main.prices));
        chosen.pop();
        for (const item of bid.items) left[item]++;
      }
    }
  };
  extend(0, 0, sum(left.map((units, item) => units * main.prices[item])));

  const amount = sum(best.map(({ value }) => value));
  const names = best.sort((a, b) => a.seat - b.seat).map(({ seat }) => book.terms.seats[seat].name);
  return amount > revenue * (1 + NOISE) ? { amount, names } : undefined;
}
