import { groupBy, range } from "../bundles/bundles.js";
import { type Item, quantityOf } from "./market.js";
import type { Profile } from "./queries.js";
import type { Terms } from "./transcript.js";

/**
 * Groups of single lots that have one reserve and that nobody tells apart. The bidding treats each group as one lot
 * with that many units, numbered as the group's first lot.
 */
export type Merged = readonly (readonly number[])[];

/** `fewestSeats` must want a group. A seat is told her groups, so one that is hers alone would show her that no rival wants it. */
export function mergedLots(items: readonly Item[], seats: readonly Profile[], fewestSeats = 2): number[][] {
  if (!seats.some(({ alike }) => alike) || seats.some(({ interest }) => !interest)) return [];
  // Two lots are the same if each seat wants neither, or has both in one of her groups.
  const marks = items.map((): string[] => []);
  seats.forEach(({ interest = [], alike = [] }, seat) => {
    const firstOf = new Map(alike.flatMap((lots) => lots.map((lot) => [lot, lots[0]] as const)));
    for (const lot of interest) marks[lot].push(`${seat}:${firstOf.get(lot) ?? lot}`);
  });
  const wanted = range(items.length).filter((lot) => marks[lot].length >= fewestSeats && quantityOf(items[lot]) === 1);
  return [...groupBy(wanted, (lot) => `${items[lot].reserve} ${marks[lot]}`).values()].filter(
    (lots) => lots.length > 1,
  );
}

/** By item, the units that the bidding has for sale. */
export function supplyOf({ items, merged = [] }: { items: readonly Item[]; merged?: Merged }): number[] {
  const supply = items.map(quantityOf);
  for (const lots of merged) for (const lot of lots) supply[lot] = lot === lots[0] ? lots.length : 0;
  return supply;
}

/** The items whose prices a seat's queries list, and the most units of each that she can bid on. Null for all. */
export function pricedFor(
  { interest, units }: Profile,
  supply: readonly number[],
  items: readonly Item[],
): { interest: number[]; units: number[] } | null {
  if (!interest) return null;
  const places = range(interest.length).filter((place) => supply[interest[place]] > 0);
  const unitsAt = (place: number): number =>
    (quantityOf(items[interest[place]]) > 1 && units?.[place]) || supply[interest[place]];
  return { interest: places.map((place) => interest[place]), units: places.map(unitsAt) };
}

/** What a seat is told of her queries once the terms are fixed. */
export interface Brief {
  interest: number[] | null;
  merged?: number[][];
}

export function briefsOf(terms: Terms): (seat: number) => Brief {
  const supply = terms.merged && supplyOf(terms);
  return (seat) => {
    const { interest = null } = terms.seats[seat];
    if (!supply || !interest) return { interest };
    const wanted = new Set(interest);
    const merged = terms.merged?.filter(([first]) => wanted.has(first));
    return { interest: interest.filter((item) => supply[item] > 0), merged: merged?.length ? merged : undefined };
  };
}
