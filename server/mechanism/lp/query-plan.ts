import { LIMITS } from "../../../shared/basics/limits.js";
import { type Bundle, bundleKey, groupBy, sum } from "../../../shared/bundles/bundles.js";
import type { Query } from "../../../shared/protocol/queries.js";
import type { Tariff } from "../bids/revealed-preference.js";
import type { SeatBook } from "../bids/seat-book.js";
import type { Ask } from "../ports/oracle.js";
import type { Bidding } from "./bidding.js";
import { envelopes } from "./envelopes.js";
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

function mayAdd(seat: SeatBook): boolean {
  return seat.interest.length > 0 && seat.bidCount < LIMITS.optionalBids;
}

/** Strikes her from the points that her earlier answers settle, and returns the rest. */
function doubtsAbout(seat: SeatBook, probes: readonly Probe[]): Doubt[] {
  const doubts: Doubt[] = [];
  const uninvited = !seat.invited && mayAdd(seat);
  for (const { point, invite, shared } of probes) {
    if (!point.unproved.has(seat.seat)) continue;
    const tariff = point.tariffOf(seat);
    const { prices, tiers } = tariff;
    const enough = point.utility[seat.seat] + 4 * seat.tolerance;
    if ((invite && uninvited) || seat.boundAt(tariff, enough, enough) > enough)
      doubts.push({ point, invite, prices, tiers, shared: shared && !tiers });
    else point.unproved.delete(seat.seat);
  }
  return doubts;
}

function toQuery(seat: SeatBook, question: Question): Query {
  const { prices, tiers } = seat.post(question);
  return {
    kind: "demand",
    prices,
    ...(tiers && { tiers: tiers.map((tier) => ({ ...tier, item: seat.interest[tier.item] })) }),
    ...(question.invite && mayAdd(seat) && { more: MORE }),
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
    const merged = groups.map(([favourite, group]) =>
      envelopes(
        seat,
        favourite,
        group.map(({ prices }) => prices),
        FIRST_BATCH + round,
      ).map((prices) => ({ prices, invite: true })),
    );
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
