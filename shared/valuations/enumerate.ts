import { type Bundle, priceOf, repeated } from "../bundles/bundles.js";
import { costOf, type Tier } from "../bundles/tiers.js";
import type { Collector, Prices, Thinned, Valuation } from "./valuation.js";

/** Listing is optional, so a search that finds little for this long gives up. */
const MOST_STEPS = 20_000;

/** Whether some unit can go at no loss. */
export function hasUselessItem(bundle: Bundle, value: (bundle: Bundle) => number): boolean {
  const whole = value(bundle);
  return bundle.some((item, at) => item !== bundle[at + 1] && value(bundle.toSpliced(at, 1)) >= whole);
}

/**
 * `enumerate` for a submodular valuation. There a unit that is useless in a bundle is useless in every larger one,
 * and the demand with the chosen units free bounds each branch exactly.
 */
export function enumerateSubmodular(
  items: Bundle,
  units: (item: number) => number,
  plain: Thinned,
): (prices: Prices, floor: number, collect: Collector) => boolean {
  return (prices, floor, collect) => {
    const branchPrices = Float64Array.from(prices);
    let steps = 0;

    const bestUtility = (tiers?: readonly Tier[]): number => {
      const best = plain.demand(branchPrices, tiers);
      return plain.value(best) - costOf(best, branchPrices, tiers);
    };

    // An item is struck out if the floor is out of reach even with its first unit paid for in advance.
    const available = items.filter((item) => {
      const price = prices[item];
      branchPrices[item] = 0;
      const tiers = units(item) > 1 ? [{ item, after: 1, price }] : undefined;
      const possible = price < Infinity && bestUtility(tiers) - price >= floor;
      branchPrices[item] = possible ? price : Infinity;
      return possible;
    });

    /** The least count of `item`, from 1, that lets the best utility reach `needed`. */
    const leastCount = (item: number, needed: number, caps: readonly Tier[] = []): number => {
      let [low, high] = [1, units(item)];
      while (low < high) {
        const after = (low + high) >> 1;
        if (bestUtility([...caps, { item, after, price: Infinity }]) >= needed) high = after;
        else low = after + 1;
      }
      return low;
    };

    /** `caps` keep the lots already passed at their chosen counts. */
    const extend = (chosen: Bundle, from: number, caps?: readonly Tier[]): boolean => {
      const cost = priceOf(chosen, prices);
      if (chosen.length > 0 && plain.value(chosen) - cost >= floor && !collect(chosen)) return false;
      for (let at = from; at < available.length; at++) {
        const item = available[at];
        const beyond = (after: number, price: number) =>
          after < units(item) ? [...(caps ?? []), { item, after, price }] : caps;
        branchPrices[item] = prices[item];
        let reached = false;
        for (let count = leastCount(item, floor + cost, caps); count <= units(item); count++) {
          if (++steps > MOST_STEPS) return false;
          const larger = chosen.concat(repeated([item], () => count));
          branchPrices[item] = 0;
          if (hasUselessItem(larger, plain.value)) break;
          if (bestUtility(beyond(count, prices[item])) - cost - count * prices[item] < floor) break;
          reached = true;
          if (!extend(larger, at + 1, beyond(count, Infinity))) return false;
        }
        branchPrices[item] = Infinity;
        if (reached && bestUtility(caps) - cost < floor) break;
      }
      for (const item of available.slice(from)) branchPrices[item] = prices[item];
      return true;
    };
    return extend([], 0);
  };
}

/** What every submodular valuation has in common. */
export function submodular(
  items: Bundle,
  units: (item: number) => number,
  plain: Thinned,
): Omit<Valuation, "expected" | "thinned"> {
  return { items, units, value: plain.value, enumerate: enumerateSubmodular(items, units, plain), submodular: true };
}
