import { memoized } from "../basics/lazy.js";
import { ascending, sum } from "../bundles/bundles.js";
import type { AwardTerms } from "../protocol/award-rules.js";
import type { Item, ValuationSpec } from "../protocol/market.js";
import type { Offer } from "../protocol/offer.js";
import { type Answer, bidsIn, type Query, type QueryOf } from "../protocol/queries.js";
import type { Binding } from "../protocol/result.js";
import type { Settings } from "../protocol/settings.js";
import { hashOf, sha256Of } from "./hash.js";

// What a bidder and the record must agree on, in a form that both can work out.

/** Compact JSON with the keys of every object sorted. */
export function canonicalJson(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value))
    return typeof value[0] === "number" ? JSON.stringify(value) : `[${value.map(canonicalJson).join()}]`;
  let fields = "";
  for (const key of Object.keys(value).sort()) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) fields += `,${JSON.stringify(key)}:${canonicalJson(field)}`;
  }
  return `{${fields.slice(1)}}`;
}

export function bidsDigest(bids: ValuationSpec | Offer): string {
  return hashOf("bids", canonicalJson(bids));
}

interface Hideable extends AwardTerms {
  items: readonly Item[];
  seats: readonly { name: string; handicap?: number }[];
}

/** Commits a buyer to what her suppliers are not told. */
export function hiddenTermsHash({ items, rules = [], scenarios = [], seats }: Hideable, saltKey: string): string {
  const handicaps = seats.flatMap(({ name, handicap }) => (handicap ? [[name, handicap]] : []));
  const ceilings = items.map(({ ceiling = null }) => ceiling);
  return hashOf("hidden", saltKey, ceilings, canonicalJson(rules), canonicalJson(scenarios), handicaps);
}

/** The terms, or a bidder's announcement of them. */
interface Announced extends AwardTerms {
  currency?: string;
  items: readonly Pick<Item, "name" | "reserve" | "quantity" | "ceiling">[];
  settings: Settings;
  k: number;
  hidden?: string;
}

const lotsDigest = memoized((items: Announced["items"]) =>
  hashOf(
    "lots",
    items.map(({ name, reserve, quantity = 1 }) => [name, reserve, quantity]),
  ),
);

/** Covers all that bidders are told and that bears on who wins and pays. */
export function termsDigest({
  currency,
  items,
  settings,
  k,
  side = "sell",
  overbuy,
  rules = [],
  hidden,
}: Announced): string {
  const { mechanism, charge, payment = "vcg", gap = 0, acceptBest, sealed, review, showCeilings } = settings;
  const { rounding, draws, leftovers, maxBid } = settings;
  return hashOf(
    "terms",
    [side, currency ?? null, k, mechanism, charge, payment, gap, rounding, draws, maxBid],
    [leftovers, acceptBest, sealed, review, overbuy].map(Boolean),
    lotsDigest(items),
    showCeilings ? items.map(({ ceiling = null }) => ceiling) : null,
    hidden ?? canonicalJson(rules),
  );
}

/** How many digits of a reply's digest stand for its queries alone. */
export const QUERY_DIGITS = 32;

function numbersOf(query: Query): number[] {
  const {
    prices = [],
    floor = 0,
    tiers = [],
    bundles = [],
  } = query as Partial<
    Omit<QueryOf<"demand">, "kind"> & Omit<QueryOf<"list">, "kind"> & Omit<QueryOf<"bundles">, "kind">
  >;
  return [prices.length].concat(
    prices,
    [floor, tiers.length],
    tiers.flatMap(({ item, after, price }) => [item, after, price]),
    bundles.length,
    bundles.flatMap((bundle) => [bundle.length].concat(bundle)),
  );
}

/** As little-endian doubles, since writing each price out in decimal would take longer than all the hashing. */
function bytesOf(lists: readonly (readonly number[])[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * sum(lists.map(({ length }) => length))));
  let at = 0;
  // JSON has no −0.
  for (const list of lists) for (const number of list) view.setFloat64(8 * at++, number + 0, true);
  return new Uint8Array(view.buffer);
}

/** Covers one round's queries to a seat, and the bids with which she answered. */
export function replyDigest(queries: readonly Query[], answers: readonly Answer[]): string {
  const bids = answers.flatMap((answer) => {
    const own = bidsIn(answer);
    return [
      [own?.length ?? -1],
      ...(own ?? []).flatMap(({ items, value }) => [[value, items.length], ascending(items)]),
    ];
  });
  return sha256Of(bytesOf(queries.map(numbersOf))).slice(0, QUERY_DIGITS) + sha256Of(bytesOf(bids)).slice(0, 32);
}

export function saltOf(binding: Binding): string {
  return hashOf("binding", canonicalJson(binding));
}
