import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { priceOf, sum } from "../../../shared/bundles/bundles.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import type { BidBook } from "../bids/bid-book.js";
import type { Award, DrawInput } from "../draw/outcome.js";
import { WinnerDetermination } from "../model/winner-determination.js";
import { insist } from "../ports/refusal.js";

type Offered = AuctionResult["losersOffered"];

/** It is only a remark, so its search is short. */
const MOST_NODES = 20;

const revenueOf = (awards: readonly Award[]): number =>
  sum(awards.map(({ payment }) => payment)) * (1 + AMOUNTS.stated);

function modelOf(book: BidBook, takesPart: (seat: number) => boolean, blocks = true): WinnerDetermination {
  return new WinnerDetermination(book, {
    bids: book.columns.filter(({ seat }) => takesPart(seat)),
    hasBlock: (seat) => blocks && takesPart(seat),
  });
}

/** Bids of losers that fit together, if a short search finds some that beat the revenue, with or without reserves. */
export async function losersOffer({ book, main, tieSolver }: DrawInput, awards: readonly Award[]): Promise<Offered> {
  const revenue = revenueOf(awards);
  const cutoff = revenue - sum(awards.map(({ won }) => priceOf(won, book.floors)));
  const losers = book.seats.filter(({ seat, interest }) => awards[seat].won.length === 0 && interest.length > 0);
  const priced = main.prices.length > 0;
  // At prices that clear the market no loser gains, so they can offer no more than all the lots cost.
  const gains = losers.map(({ columns, sealed }) =>
    sealed && !priced
      ? Infinity
      : columns.reduce((most, bid) => Math.max(most, bid.weight - priceOf(bid.items, main.prices)), 0),
  );
  const takings = sum(main.prices.map((price, item) => price * book.supply[item]));
  if (losers.length === 0 || book.hasOnlySubstitutes || takings + sum(gains) <= cutoff) return undefined;

  const model = modelOf(book, (seat) => awards[seat].won.length === 0, !priced);
  const { packing = [] } = await model.optimum(tieSolver, { cutoff, nodes: MOST_NODES });
  const amount = sum(packing.map(({ value }) => value));
  const beatsIt = amount > revenue && sum(packing.map(({ weight }) => weight)) > cutoff;
  return beatsIt ? { amount, names: packing.map(({ seat }) => book.terms.seats[seat].name) } : undefined;
}

/** Any true remark passes: those named won nothing, and have bids that fit together and come to that much. */
export async function statedLosersOffer(input: DrawInput, awards: readonly Award[], stated: Offered): Promise<Offered> {
  if (!stated) return undefined;
  const { book, tieSolver } = input;
  const seats = stated.names.map((name) => book.terms.seats.findIndex((seat) => seat.name === name));
  const wrong = "result.losersOffered does not follow from the losers' bids";
  insist(seats.every((seat) => awards[seat]?.won.length === 0) && stated.amount > revenueOf(awards), wrong);
  const model = modelOf(book, (seat) => seats.includes(seat));
  const reserves = model.scores((_, units) => sum(units.map(([item, count]) => count * book.floors[item])));
  const program = { ...model.program, weights: model.program.weights.map((weight, at) => weight + reserves[at]) };
  const target = stated.amount * (1 - AMOUNTS.stated);
  const { point = [] } = await tieSolver.solveMip({ program, target });
  insist(sum(point.map(([variable, value]) => program.weights[variable] * value)) >= target, wrong);
  return stated;
}
