import { groupBy, sum } from "../bundles/bundles.js";
import { type Item, quantityOf } from "../protocol/market.js";
import type { Offer } from "../protocol/offer.js";
import { OfferReader, type PricedPackage } from "./offer.js";

/** A slipped decimal is tenfold. Prices that belong together are seldom this far apart. */
const FAR = 5;

function against(own: number, others: readonly number[], what: string): string | undefined {
  const known = others.filter((other) => other > 0);
  if (known.length === 0) return undefined;
  if (known.every((other) => own >= FAR * other)) return `far above ${what}`;
  return known.every((other) => FAR * own <= other) ? `far below ${what}` : undefined;
}

/** By bid: how its price stands out, as in "far above your other prices". `earlier` is her offer of the round before. */
export function oddPrices(offer: Offer, items: readonly Item[], earlier?: Offer): Map<number, string> {
  const reader = new OfferReader(items);
  const [{ bids }, before] = [reader.read(offer), reader.read(earlier ?? { bids: [] })];
  const lotOf = ({ units }: PricedPackage): number => units[0][0];
  const rate = ({ price, size }: PricedPackage): number => price / size;
  const alone = (all: readonly PricedPackage[]): Map<number, PricedPackage[]> =>
    groupBy(
      all.filter(({ units }) => units.length === 1),
      lotOf,
    );
  const [now, then] = [alone(bids), alone(before.bids)];
  const whole = (bid: PricedPackage): number => rate(bid) * quantityOf(items[lotOf(bid)]);
  const firsts = [...now.values()].map(([first]) => first);
  // Two slips of one kind must not vouch for each other.
  const usual = (figure: (bid: PricedPackage) => number): number[] => {
    const sorted = firsts.map(figure).sort((a, b) => a - b);
    const cut = Math.floor(sorted.length / 10);
    return sorted.slice(cut, sorted.length - cut);
  };
  const [rates, wholes] = [usual(rate), usual(whole)];
  const without = (all: readonly number[], own: number): number[] =>
    all.includes(own) ? all.toSpliced(all.indexOf(own), 1) : [...all];

  const queryOf = (bid: PricedPackage): string | undefined => {
    if (bid.price === 0) return bid.fixed > 0 ? undefined : "nothing";
    if (bid.units.length > 1) {
      const parts = bid.units.map(([item, count]) => count * (now.get(item)?.map(rate)[0] ?? Number.NaN));
      return against(bid.price, [sum(parts)], "your prices for its lots");
    }
    const lot = lotOf(bid);
    const [first] = now.get(lot) ?? [];
    if (bid !== first) return against(rate(bid), [rate(first)], "your first price for this lot");
    const known =
      against(rate(bid), then.get(lot)?.map(rate) ?? [], "your price in the round before") ??
      against(rate(bid), [items[lot].ceiling ?? 0], "the buyer’s ceiling");
    if (known || items[lot].ceiling || then.has(lot) || firsts.length < 3) return known;
    // Gloves cost far less than buildings, but all the gloves may not.
    const byUnit = against(rate(bid), without(rates, rate(bid)), "your other prices");
    return byUnit === against(whole(bid), without(wholes, whole(bid)), "your other prices") ? byUnit : undefined;
  };
  return new Map(
    bids.flatMap((bid, at): [number, string][] => {
      const query = queryOf(bid);
      return query ? [[at, query]] : [];
    }),
  );
}
