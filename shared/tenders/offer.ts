import { count, didYouMean, quote } from "../basics/text.js";
import { type Path, PlacedError } from "../basics/validation.js";
import { groupBy, largest, sum } from "../bundles/bundles.js";
import { type Counts, totalCounts } from "../bundles/counts.js";
import { exactProduct, exactSum } from "../money/decimal.js";
import { type ItemSource, nameOf } from "../protocol/market.js";
import type { Offer, OfferBid, Taken } from "../protocol/offer.js";

/** A bid of an offer, with its lots numbered and its defaults filled in. */
export interface PricedPackage {
  units: Counts;
  /** Its units in all. */
  size: number;
  price: number;
  least: number;
  most: number;
  fixed: number;
  /** A bid without a group has a number of its own. */
  group: string | number;
}

export interface LoadedOffer {
  bids: PricedPackage[];
  fixed: number;
  mostUnits: number;
  discounts: { from: number; percent: number }[];
}

/** Turns offers that name lots into ones that number them, for one tender's lots. */
export class OfferReader {
  private readonly numbers: Map<string, number>;

  constructor(items: readonly ItemSource[]) {
    this.numbers = new Map(items.map((item, number) => [nameOf(item), number]));
  }

  /** Refuses an offer that makes no sense. `path` is where it stands in its document. */
  read({ bids, fixed = 0, mostUnits = Infinity, discounts = [] }: Offer, path: Path = []): LoadedOffer {
    return { bids: bids.map((bid, at) => this.bid(bid, at, [...path, "bids", at])), fixed, mostUnits, discounts };
  }

  private bid({ items, price, least = 1, most, fixed = 0, group }: OfferBid, at: number, path: Path): PricedPackage {
    if (least > (most ?? 1))
      throw new PlacedError([...path, "least"], `least (${least}) is above most (${most ?? "1, unless it is given"})`);
    const named = Array.isArray(items) ? items.map((name) => [name, 1] as const) : Object.entries(items);
    if (named.length === 0) throw new PlacedError([...path, "items"], "a bid needs an item");
    const units = new Map<number, number>();
    named.forEach(([name, quantity], place) => {
      const where = [...path, "items", Array.isArray(items) ? place : name];
      const item = this.numbers.get(name);
      if (item === undefined)
        throw new PlacedError(where, `there is no item ${quote(name)}.${didYouMean(name, this.numbers.keys())}`);
      if (units.has(item)) throw new PlacedError(where, `${quote(name)} is listed twice`);
      units.set(item, quantity);
    });
    const size = sum(units.values());
    return { units: totalCounts(units), size, price, least, most: most ?? 1, fixed, group: group ?? at };
  }
}

export function unitsTaken({ bids }: LoadedOffer, taken: Taken): Counts {
  return totalCounts(taken.flatMap(([bid, times]) => bids[bid].units.map(([item, units]) => [item, units * times])));
}

/** Why her offer does not allow these bids to be taken together, if it does not. */
export function faultOfTaken({ bids, mostUnits }: LoadedOffer, taken: Taken): string | undefined {
  if (taken.some(([bid]) => !bids[bid])) return "it takes a bid that she did not make";
  const outside = taken.find(([bid, times]) => times < bids[bid].least || times > bids[bid].most);
  if (outside) return `it takes bid ${outside[0] + 1} ${count(outside[1], "time")}, which she did not offer`;
  if (groupBy(taken, ([bid]) => bids[bid].group).size < taken.length) return "it takes two bids of one group";
  return sum(taken.map(([bid, times]) => times * bids[bid].size)) > mostUnits ? "it passes her capacity" : undefined;
}

/** The best discount that so many units reach, in per cent. */
export function discountAt({ discounts }: LoadedOffer, units: number): number {
  return largest(discounts.flatMap(({ from, percent }) => (units >= from ? [percent] : [])));
}

/** What her offer asks for these bids, worked out in decimal. */
export function priceOfTaken(offer: LoadedOffer, taken: Taken): number {
  if (taken.length === 0) return 0;
  const { bids, fixed } = offer;
  const listed = exactSum([
    fixed,
    ...taken.flatMap(([bid, times]) => [exactProduct(times, bids[bid].price), bids[bid].fixed]),
  ]);
  const percent = discountAt(offer, sum(taken.map(([bid, times]) => times * bids[bid].size)));
  return exactProduct(listed, exactSum([100, -percent]), 0.01);
}

/** Refuses an offer that could come to more than `maxBid`. */
export function checkOfferCeiling(
  { bids, fixed, mostUnits }: LoadedOffer,
  items: readonly { quantity?: number }[],
  maxBid: number,
): void {
  const groups = [...groupBy(bids, ({ group }) => group).values()];
  const mostTimes = ({ units, least, most, size }: PricedPackage): number =>
    Math.min(
      most,
      mostUnits / size,
      Math.max(least, ...units.map(([item, count]) => Math.ceil((items[item].quantity ?? 1) / count))),
    );
  const byGroups = sum(groups.map((group) => largest(group.map((bid) => bid.fixed + bid.price * mostTimes(bid)))));
  // Overlapping packages cannot all be needed, so each unit at its dearest is often the tighter bound.
  const dearest = new Map<number, number>();
  for (const { units, size, price, fixed: charge, least } of bids)
    for (const [item] of units) dearest.set(item, Math.max(dearest.get(item) ?? 0, (price + charge / least) / size));
  const byLots = sum([...dearest].map(([item, price]) => price * (items[item].quantity ?? 1)));
  const single = largest(bids.map((bid) => bid.fixed + bid.price * bid.least));
  const most = fixed + Math.max(single, Math.min(byGroups, byLots));
  if (most > maxBid)
    throw new PlacedError(
      [],
      `the whole offer can come to ${most}, which is above this tender's largest bid (maxBid) of ${maxBid}`,
      "too-large",
    );
}
