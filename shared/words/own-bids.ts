import { inFull } from "../basics/locale.js";
import { listOf, timesName } from "../basics/text.js";
import { groupBy } from "../bundles/bundles.js";
import { exactProduct, exactSum } from "../money/decimal.js";
import type { Item, ValuationSpec } from "../protocol/market.js";
import type { Receipt } from "../protocol/result.js";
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

/**
 * A sentence for each bid of hers that did not win in full, where the best allocation was handed out. `unsold` are
 * the lots of which units were left. It names no rival, and no rival's amount.
 */
export function fatesOfBids(
  spec: ValuationSpec,
  items: readonly Item[],
  { result }: Pick<Receipt, "result">,
  unsold: readonly number[],
): string[] {
  const reserveOf = reservesIn(items);
  const left = new Set(unsold.map((item) => items[item].name));
  const won = groupBy(result.items, (name) => name);
  const spare = new Map([...won].map(([name, { length }]) => [name, length]));
  const bids = statedBids(spec).sort((a, b) => b.value - a.value);
  const hers = ({ lots }: StatedBid): boolean => lots.every(([name, units]) => (won.get(name)?.length ?? 0) >= units);
  const settled = new Set(bids.flatMap((bid) => (bid.group !== undefined && hers(bid) ? [bid.group] : [])));

  return bids.flatMap((bid) => {
    const [[lot, units], ...others] = bid.lots;
    // Units of one lot go to her highest amounts first.
    const taken = others.length === 0 && bid.group === undefined && Math.floor((spare.get(lot) ?? 0) / units);
    if (taken) spare.set(lot, (spare.get(lot) ?? 0) - units * Math.min(taken, bid.times));
    const times = taken === false ? (hers(bid) ? 0 : bid.times) : bid.times - taken;
    if (times <= 0) return [];
    const subject = `Your bid of ${inWords({ ...bid, times })}`;
    const reserve = reserveOf(bid);
    if (bid.value < reserve) return `${subject} was under the reserve of ${inFull(reserve)}.`;
    if (bid.group !== undefined && settled.has(bid.group))
      return `${subject} gave way to its alternative, which you won.`;
    const gone = bid.lots.filter(
      ([name, wanted]) => !left.has(name) && (others.length === 0 || (won.get(name)?.length ?? 0) < wanted),
    );
    if (gone.length === 0)
      return `${subject} did not win, and that stayed unsold. Under your limits or the sale’s rules, it added nothing above the reserve.`;
    const names = gone.map(([name]) => name);
    const what = others.length === 0 ? (won.has(lot) || times > 1 ? "the other units" : "it") : listOf(names);
    return `${subject} did not win: ${what} went to ${names.length > 1 ? "others" : "someone else"}.`;
  });
}
