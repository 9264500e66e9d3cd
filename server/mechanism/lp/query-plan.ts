import { type Bundle, bundleKey, countsOf, groupBy, priceOf, sum } from "../../../shared/bundles.js";
import { LIMITS } from "../../../shared/limits.js";
import type { Query } from "../../../shared/protocol/queries.js";
import type { Column, SeatBook } from "../bid-book.js";
import type { Bidding } from "../bidding.js";
import type { Ask } from "../oracle.js";
import type { Tariff } from "../quotes.js";
import type { PricePoint } from "./price-point.js";

/** How many runners-up a bidder is invited to add to an answer. */
const MORE = 8;
/** Queries per bidder and message: few at first, since the answers to one economy often settle the others. */
const FIRST_BATCH = 2;
const MOST_UNITS_PER_MESSAGE = 20_000;

/** A price point at which the bidders' demand is wanted. */
export interface Probe {
  point: PricePoint;
  /** Invite runners-up. */
  invite: boolean;
  /** The known bids are expected to stay best, so one query may serve several points. */
  shared: boolean;
}

/** One seat's open question at one price point. */
type Doubt = Probe & Question;

interface Question extends Tariff {
  invite: boolean;
}

/** Strikes her from the points that her earlier answers settle, and returns the rest. */
function doubtsAbout(seat: SeatBook, probes: readonly Probe[]): Doubt[] {
  return probes.flatMap((probe) => {
    const { point } = probe;
    if (!point.unproved.has(seat.seat)) return [];
    const tariff = point.tariffOf(seat);
    const enough = point.utility[seat.seat] + 4 * seat.tolerance;
    if (seat.boundAt(tariff, enough, enough) > enough)
      return [{ ...probe, ...tariff, shared: probe.shared && !tariff.tiers }];
    point.unproved.delete(seat.seat);
    return [];
  });
}

/**
 * Merges doubts that share a favourite into few queries. Take the highest price of each of its items and the lowest
 * of every other: if it is still her best there, it is her best at each of the points. Points are merged only while
 * no known bid beats it there, so any other answer is a new bid.
 */
function envelopes(seat: SeatBook, favourite: Column | undefined, doubts: readonly Doubt[]): Question[] {
  type View = readonly number[];
  const own = new Set(favourite?.places);
  // Where she holds some units and could have more, neither a higher nor a lower price is safe.
  const partial = countsOf(favourite?.places ?? []).flatMap(([place, count]) =>
    count < seat.units[place] ? [place] : [],
  );
  const ranged = partial.find((place) => place === seat.ranged);
  const utilityOf = (column: Column | undefined, view: View): number =>
    column ? column.weight - priceOf(column.places, view) : 0;
  const harsher = (a: View, b: View): View =>
    a.map((price, place) => (own.has(place) ? Math.max(price, b[place]) : Math.min(price, b[place])));
  /** One query, or two that differ in the price of the ranged place. */
  const joined = (a: View[], b: View[]): View[] => {
    const high = harsher(a[0], b[0]);
    const lowest = ranged === undefined ? 0 : Math.min(...[...a, ...b].map((view) => view[ranged]));
    return ranged === undefined || lowest === high[ranged] ? [high] : [high, high.with(ranged, lowest)];
  };
  const beatenBy = (columns: readonly (Column | undefined)[], views: View[]): (Column | undefined)[] => {
    const toBeat = views.map((view) => utilityOf(favourite, view) + seat.tolerance);
    return columns.filter((column) => views.some((view, at) => utilityOf(column, view) > toBeat[at]));
  };

  const fixed = ranged === undefined ? partial : [];
  const alike = groupBy(
    doubts.map(({ prices }) => [prices]),
    ([view]) => fixed.map((place) => view[place]).join(),
  );
  return [...alike.values()].flatMap((each) => {
    const rivals = each.length > 1 ? beatenBy([undefined, ...seat.columns], each.reduce(joined)) : [];
    const merged: View[][] = [];
    for (const views of each) {
      const at = merged.findIndex((envelope) => beatenBy(rivals, joined(envelope, views)).length === 0);
      if (at < 0) merged.push(views);
      else merged[at] = joined(merged[at], views);
    }
    return merged.flat().map((prices) => ({ prices, invite: true }));
  });
}

function toQuery(seat: SeatBook, question: Question): Query {
  const { prices, tiers } = seat.post(question);
  return {
    kind: "demand",
    prices,
    ...(tiers && { tiers: tiers.map((tier) => ({ ...tier, item: seat.interest[tier.item] })) }),
    ...(question.invite && seat.bidCount < LIMITS.optionalBids && { more: MORE }),
  };
}

/** The next round's queries. Also strikes from each point the seats that need not be asked. */
export function planQueries({ book, frozen }: Bidding, probes: readonly Probe[], round: number): Ask[] {
  return book.seats.flatMap((seat) => {
    if (frozen.has(seat.seat)) for (const { point } of probes) point.unproved.delete(seat.seat);
    const doubts = doubtsAbout(seat, probes);
    const groups = [
      ...groupBy(
        doubts.filter(({ shared }) => shared),
        ({ point }) => point.favourite[seat.seat],
      ),
    ];
    const merged = groups.map(([favourite, group]) => envelopes(seat, favourite, group));
    const questions = [
      ...doubts.filter(({ shared }) => !shared),
      ...merged.map(([first]) => first),
      ...merged.flatMap((group) => group.slice(1)).slice(0, Math.max(0, FIRST_BATCH + round - merged.length)),
    ].slice(0, Math.max(1, MOST_UNITS_PER_MESSAGE / sum(seat.units)));
    // In order of price, so that a query's position says nothing of the economy that it serves.
    const queries = questions.sort((a, b) => sum(a.prices) - sum(b.prices)).map((question) => toQuery(seat, question));
    return queries.length > 0 ? [{ seat: seat.seat, queries }] : [];
  });
}

/** The rounds that ask for bids on these bundles: one, unless a message would be too long. */
export function planBundles({ frozen }: Bidding, wanted: readonly { seat: number; items: Bundle }[]): Ask[][] {
  const rounds: Ask[][] = [];
  for (const [seat, own] of [...groupBy(wanted, (part) => part.seat)].sort(([a], [b]) => a - b)) {
    if (frozen.has(seat)) continue;
    let units = 0;
    const distinct = new Map(own.map(({ items }) => [bundleKey(items), [...items]]));
    const batches = groupBy(distinct.values(), ({ length }) => {
      units += length;
      return Math.floor(units / MOST_UNITS_PER_MESSAGE);
    });
    for (const [at, bundles] of [...batches.values()].entries()) {
      rounds[at] ??= [];
      rounds[at].push({ seat, queries: [{ kind: "bundles", bundles }] });
    }
  }
  return rounds;
}
