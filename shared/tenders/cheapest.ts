import { groupBy, linkedGroups, sum } from "../bundles/bundles.js";
import type { Taken } from "../protocol/offer.js";
import type { LoadedOffer, PricedPackage } from "./offer.js";

// A supplier's phone has no solver, and she asks only about her own offer, so a short search serves.

const MOST_STEPS = 300_000;

type Numbered = PricedPackage & { number: number };

/** `proven` is false if the search was cut short: a cheaper way, or any way, may then have been missed. */
export interface Way {
  taken?: Taken;
  proven: boolean;
}

const lotOf = ({ units }: PricedPackage): number => units[0][0];

/** Branch and bound over which bids are taken. Bids on single units get their counts last, the cheapest first. */
function search(linked: readonly Numbered[], wanted: ReadonlyMap<number, number>): Way {
  const bids = linked.toSorted((a, b) => Number(a.size === 1) - Number(b.size === 1) || lotOf(a) - lotOf(b));
  const left = new Map(bids.flatMap(({ units }) => units.map(([item]) => [item, wanted.get(item) ?? 0])));
  const rates = new Map<number, number>();
  for (const { units, price, size } of bids)
    for (const [item] of units) rates.set(item, Math.min(rates.get(item) ?? Infinity, price / size));
  const chosen = new Map<Numbered, number>();
  const groups = new Set<string | number>();
  let best: { cost: number; taken?: Taken } = { cost: Infinity };
  let steps = 0;

  const add = (bid: Numbered, times: number): number => {
    chosen.set(bid, (chosen.get(bid) ?? 0) + times);
    if (chosen.get(bid) === 0) chosen.delete(bid);
    for (const [item, count] of bid.units) left.set(item, (left.get(item) ?? 0) - count * times);
    return bid.price * times;
  };
  const closeLot = (at: number, cost: number): void => {
    const lot = lotOf(bids[at]);
    if (bids[at].size > 1 || (bids[at + 1] && lotOf(bids[at + 1]) === lot)) {
      visit(at + 1, cost);
      return;
    }
    const open = [...chosen.keys()]
      .filter((bid) => bid.size === 1 && lotOf(bid) === lot)
      .sort((a, b) => a.price - b.price);
    const extras = open.map((bid) => {
      const times = Math.min(bid.most - bid.least, left.get(lot) ?? 0);
      return { bid, times, cost: add(bid, times) };
    });
    if (left.get(lot) === 0) visit(at + 1, cost + sum(extras.map((extra) => extra.cost)));
    for (const { bid, times } of extras) add(bid, -times);
  };
  const visit = (at: number, cost: number): void => {
    steps += 1 + left.size / 20;
    if (steps > MOST_STEPS || cost + sum([...left].map(([item, units]) => units * (rates.get(item) ?? 0))) >= best.cost)
      return;
    const bid = bids[at];
    if (!bid) {
      if (sum(left.values()) === 0) best = { cost, taken: [...chosen].map(([{ number }, times]) => [number, times]) };
      return;
    }
    const fits = Math.min(bid.most, ...bid.units.map(([item, count]) => Math.floor((left.get(item) ?? 0) / count)));
    if (!groups.has(bid.group)) {
      groups.add(bid.group);
      for (
        let times = bid.size === 1 ? Math.min(fits, bid.least) : fits;
        times >= bid.least && steps <= MOST_STEPS;
        times--
      ) {
        closeLot(at, cost + bid.fixed + add(bid, times));
        add(bid, -times);
      }
      groups.delete(bid.group);
    }
    closeLot(at, cost);
  };
  visit(0, 0);
  return { taken: best.taken, proven: steps <= MOST_STEPS };
}

/** The cheapest way in which an offer supplies exactly these units, by lot. Her discount does not depend on the way. */
export function cheapestWay(offer: LoadedOffer, wanted: ReadonlyMap<number, number>): Way {
  const usable = offer.bids
    .map((bid, number) => ({ ...bid, number }))
    .filter(({ units, least }) => units.every(([item, count]) => count * least <= (wanted.get(item) ?? 0)));
  const offered = groupBy(
    usable.flatMap(({ units }) => units),
    ([item]) => item,
  );
  if (offered.size < wanted.size || sum(wanted.values()) > offer.mostUnits) return { proven: true };
  const parts = linkedGroups(usable, ({ units, group }) => [
    `group ${JSON.stringify(group)}`,
    ...units.map(([item]) => `lot ${item}`),
  ]);
  const ways = parts.map((part): Way => (part.length > 1500 ? { proven: false } : search(part, wanted)));
  const taken = ways.every((way) => way.taken)
    ? ways.flatMap((way) => way.taken ?? []).sort(([a], [b]) => a - b)
    : undefined;
  return { taken, proven: ways.every((way) => way.proven) };
}
