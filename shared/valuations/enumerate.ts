import { ascending, type Bundle, priceOf } from "../bundles.js";
import type { Collector, Prices, Thinned } from "./valuation.js";

/** Listing is optional, so a search that finds little for this long gives up. */
const MOST_STEPS = 20_000;

export function hasUselessItem(bundle: Bundle, value: (bundle: Bundle) => number): boolean {
  const whole = value(bundle);
  return bundle.some((item) => value(bundle.filter((other) => other !== item)) >= whole);
}

/**
 * `enumerate` for a submodular valuation. There an item that is useless in a bundle is useless in every larger one,
 * and the demand with the chosen items free bounds each branch exactly.
 */
export function enumerateSubmodular(
  items: Bundle,
  plain: Thinned,
): (prices: Prices, floor: number, collect: Collector) => boolean {
  return (prices, floor, collect) => {
    const branchPrices = Float64Array.from(prices);
    const available = items.filter((item) => prices[item] < Infinity);
    let steps = 0;

    const extend = (chosen: Bundle, from: number): boolean => {
      const cost = priceOf(chosen, prices);
      if (chosen.length > 0 && plain.value(chosen) - cost >= floor && !collect(chosen)) return false;
      for (let at = from; at < available.length; at++) {
        if (++steps > MOST_STEPS) return false;
        const item = available[at];
        const larger = ascending([...chosen, item]);
        branchPrices[item] = 0;
        if (!hasUselessItem(larger, plain.value)) {
          const best = plain.demand(branchPrices);
          const bound = plain.value(best) - priceOf(best, branchPrices) - cost - prices[item];
          if (bound >= floor && !extend(larger, at + 1)) return false;
        }
        branchPrices[item] = Infinity;
      }
      for (const item of available.slice(from)) branchPrices[item] = prices[item];
      return true;
    };
    return extend([], 0);
  };
}
