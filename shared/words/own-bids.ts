import { inFull } from "../basics/locale.js";
import { listOf, timesName } from "../basics/text.js";
import { countsOf, groupBy } from "../bundles/bundles.js";
import { agree } from "../draw/witness.js";
import { exactProduct, exactSum } from "../money/decimal.js";
import { type Item, quantityOf, type ValuationSpec } from "../protocol/market.js";
import type { Receipt } from "../protocol/result.js";
import { ValuationLoader } from "../valuations/load.js";
import type { SpecOf } from "../valuations/reader.js";
import { lotsIn, runsOf } from "./read-back.js";

// What can be said of her bids one by one: which cannot win, and afterwards what became of each.

/** An amount that she named for some units. She offers it up to `times` times. */
interface StatedBid {
  lots: [name: string, units: number][];
  value: number;
  times: number;
  /** She wants at most one of the bids that share it. */
  group?: string;
}

/** None for the types that name no such amounts. */
export function statedBids(spec: ValuationSpec): StatedBid[] {
  if ("values" in spec)
    return Object.entries(spec.values).flatMap(([name, list]) =>
      runsOf([list].flat().filter((value) => value > 0)).map(
        ({ length, value }): StatedBid => ({ lots: [[name, 1]], value, times: length }),
      ),
    );
  if (!("bids" in spec)) return [];
  const bids = spec.bids.flatMap((bid) => {
    const group = spec.type === "xor" ? "" : (bid as { group?: string }).group;
    return bid.value > 0 ? { lots: lotsIn(bid.items), value: bid.value, group } : [];
  });
  const alike = groupBy(bids, (bid) => (bid.group === undefined ? JSON.stringify(bid) : bid));
  return [...alike.values()].map((some) => ({ ...some[0], times: some.length }));
}

function inWords({ lots, value, times }: StatedBid): string {
  const names = listOf(
    lots.map(([name, units]) => timesName(name, units)),
    Infinity,
  );
  return times > 1 ? `${inFull(value)} each on ${timesName(names, times)}` : `${inFull(value)} on ${names}`;
}

function reservesIn(items: readonly Pick<Item, "name" | "reserve">[]): (bid: StatedBid) => number {
  const reserves = new Map(items.map(({ name, reserve }) => [name, reserve]));
  return ({ lots }) => exactSum(lots.map(([name, units]) => exactProduct(reserves.get(name) ?? 0, units)));
}

/** With `sealed`, a bid of just the reserve can win. */
export function warnOfLowBids(spec: ValuationSpec, items: readonly Item[], sealed = false): string[] {
  const reserveOf = reservesIn(items);
  return statedBids(spec).flatMap((bid) => {
    const reserve = reserveOf(bid);
    if (sealed ? bid.value >= reserve : bid.value > reserve) return [];
    const how = bid.value < reserve ? "is under" : "is no more than";
    return `Your bid of ${inWords(bid)} ${how} the reserve of ${inFull(reserve)}, so it cannot win.`;
  });
}

/** Past this many bids within her win, the search for those that make it up is not made. */
const MOST_TRIED = 60;

type Counts = ReadonlyMap<string, number>;
type Win = Pick<Receipt, "won" | "bids">;

/** The places of the bids that make up her win. Where the receipt does not say, each that can be spared is left out. */
function takenBids(spec: SpecOf<"xor" | "or">, items: readonly Item[], { won, bids }: Win, held: Counts): Set<number> {
  if (bids && spec.type === "or") return new Set(bids.map(([place]) => place));
  const inside = [...spec.bids.keys()].filter((at) =>
    lotsIn(spec.bids[at].items).every(([name, units]) => (held.get(name) ?? 0) >= units),
  );
  if (inside.length > MOST_TRIED) return new Set(inside);
  const loader = new ValuationLoader(items);
  const worthOf = (places: readonly number[]): number =>
    loader.load({ ...spec, bids: places.map((at) => spec.bids[at]) }).value(won);
  const whole = worthOf(inside);
  let needed = inside;
  for (const place of inside) {
    const rest = needed.filter((other) => other !== place);
    if (agree(worthOf(rest), whole)) needed = rest;
  }
  return new Set(needed);
}

/** Her bids that won nothing, and the groups of alternatives of which one did win. */
function lostBids(
  spec: ValuationSpec,
  items: readonly Item[],
  win: Win,
  held: Counts,
): [StatedBid[], Set<string | undefined>] {
  if ("values" in spec) {
    // The units of a lot go to her highest amounts, which come first.
    const rest = Object.entries(spec.values).map(([name, list]) => [name, [list].flat().slice(held.get(name) ?? 0)]);
    return [statedBids({ ...spec, values: Object.fromEntries(rest) }), new Set()];
  }
  if (!("bids" in spec)) return [[], new Set()];
  const taken = takenBids(spec, items, win, held);
  const [won, lost] = [true, false].map((wins) =>
    statedBids({ ...spec, bids: spec.bids.filter((_, at) => taken.has(at) === wins) }),
  );
  return [lost, new Set(won.flatMap(({ group }) => group ?? []))];
}

/**
 * A sentence for each bid of hers that did not win, where the best allocation was handed out. `unsold` has the units
 * that were left of each lot. It names no rival, and no rival's amount.
 */
export function fatesOfBids(
  spec: ValuationSpec,
  items: readonly Item[],
  win: Win,
  unsold: readonly (readonly [item: number, units: number])[],
): string[] {
  const byName = (counts: typeof unsold): Counts => new Map(counts.map(([item, units]) => [items[item].name, units]));
  const [held, left] = [byName(countsOf(win.won)), byName(unsold)];
  const supply = new Map(items.map((item) => [item.name, quantityOf(item)]));
  const free = (name: string): number => left.get(name) ?? 0;
  const notOthers = (name: string): number => free(name) + (held.get(name) ?? 0);
  const reserveOf = reservesIn(items);
  const [lost, settled] = lostBids(spec, items, win, held);

  const fateOf = (bid: StatedBid): string => {
    const { lots, value, group } = bid;
    if (value < reserveOf(bid)) return `was under the reserve of ${inFull(reserveOf(bid))}`;
    if (settled.has(group)) return "gave way to its alternative, which you won";
    const short = lots.filter(([name, units]) => units > free(name));
    if (short.length === 0)
      return "did not win, and that stayed unsold. Under your limits or the sale’s rules, it added nothing above the reserve";
    const [[lot]] = lots;
    if (lots.length === 1 && notOthers(lot) < (supply.get(lot) ?? 0))
      return `did not win: ${supply.get(lot) === 1 ? "it" : held.has(lot) ? "the other units" : "the units that it needed"} went to someone else`;
    const gone = lots.flatMap(([name, units]) => (units > notOthers(name) ? name : []));
    return gone.length > 0
      ? `did not win: ${listOf(gone)} went to ${gone.length > 1 ? "others" : "someone else"}`
      : `gave way to your other bids, which won ${listOf(short.map(([name]) => name))}`;
  };
  return lost.sort((a, b) => b.value - a.value).map((bid) => `Your bid of ${inWords(bid)} ${fateOf(bid)}.`);
}
