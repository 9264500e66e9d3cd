import { ascending, groupBy, largest, sum } from "../bundles/bundles.js";
import { Block, type Term } from "../model/block.js";
import { discountAt, type LoadedOffer, type PricedPackage } from "./offer.js";

/** What the tender can take of one package. `enough` is a number of units that she may have to reach. */
export type MostTimes = (bid: PricedPackage, enough: number) => number;

/** The ranges of units over which her discount stays the same. */
function levelsOf(offer: LoadedOffer): { from: number; to: number; factor: number }[] {
  const starts = ascending(new Set([1, ...offer.discounts.map(({ from }) => from)])).filter(
    (from) => from === 1 || discountAt(offer, from) > discountAt(offer, from - 1),
  );
  return starts
    .map((from, at) => ({
      from,
      to: Math.min(offer.mostUnits, (starts[at + 1] ?? Infinity) - 1),
      factor: 1 - discountAt(offer, from) / 100,
    }))
    .filter(({ from, to }) => from <= to);
}

/**
 * For each level of discount, a switch and a copy of her bids. A bid is a count, with a switch of its own where a
 * charge, a least or a group needs one. Its worth is minus her price.
 */
export function offerBlock(offer: LoadedOffer, mostTimes: MostTimes): Block {
  const block = new Block();
  const levels = levelsOf(offer);
  const groups = [...groupBy(offer.bids.entries(), ([, { group }]) => group).values()];
  const addSwitch = (price: number): number => block.add({ worth: -price, most: 1 });
  const onlyWith = (terms: Term[], most: number, on: number | undefined): void =>
    on === undefined ? block.limit(terms, most) : block.limit([...terms, [on, -most]], 0);

  const switches = levels.flatMap(({ from, to, factor }) => {
    const level = levels.length > 1 || offer.fixed > 0 ? addSwitch(factor * offer.fixed) : undefined;
    const sizes: Term[] = [];
    let reach = 0;
    for (const group of groups) {
      const usable = group
        .map(([number, bid]) => ({ number, ...bid, most: Math.min(mostTimes(bid, from), Math.floor(to / bid.size)) }))
        .filter(({ least, most }) => least <= most);
      const taken = usable.map(({ number, units, size, price, least, most, fixed }): Term => {
        const count = block.add({ worth: -factor * (price + (most === 1 ? fixed : 0)), units, most, bid: number });
        sizes.push([count, size]);
        if (most === 1 || (fixed === 0 && least === 1 && usable.length === 1)) return [count, most];
        const own = addSwitch(factor * fixed);
        onlyWith([[count, 1]], most, own);
        if (least > 1)
          block.limit(
            [
              [own, least],
              [count, -1],
            ],
            0,
          );
        return [own, 1];
      });
      reach += largest(usable.map(({ most, size }) => most * size));
      if (taken.length === 0) continue;
      onlyWith(
        taken.map(([variable]) => [variable, 1]),
        sum(taken.slice(0, 1).map(([, most]) => most)),
        level,
      );
    }
    if (to < reach) onlyWith(sizes, to, level);
    if (level === undefined) return [];
    if (from > 1) block.limit([[level, from], ...sizes.map(([count, size]): Term => [count, -size])], 0);
    return [level];
  });
  block.limitCount(switches, 1);
  return block;
}
