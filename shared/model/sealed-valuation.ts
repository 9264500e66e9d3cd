import { lazy } from "../basics/lazy.js";
import { LIMITS } from "../basics/limits.js";
import { count } from "../basics/text.js";
import { ascending, type Bundle, countsOf, sum } from "../bundles/bundles.js";
import { bundleOfCounts, totalCounts } from "../bundles/counts.js";
import { inDecimal } from "../money/decimal.js";
import type { Item } from "../protocol/market.js";
import type { Terms } from "../protocol/transcript.js";
import { xorBlock } from "../valuations/blocks.js";
import type { PackageBid } from "../valuations/packages.js";
import { isTooLarge, tooLarge, type Valuation } from "../valuations/valuation.js";
import type { Block } from "./block.js";
import { type Assignment, bidsOf, type Choice, type SealedBids, unitsOf } from "./sealed.js";

/** The lots of her bids that pass these prices. Where no unit adds more to a larger bundle, single ones show that. */
function lotsWanted(valuation: Valuation, prices: readonly number[]): readonly number[] {
  if (valuation.parts) return valuation.parts.flatMap((part) => lotsWanted(part, prices));
  if (valuation.submodular) return valuation.items.filter((lot) => valuation.value([lot]) > prices[lot]);
  const block = valuation.block?.((lot) => lot);
  if (!block) return valuation.thinned(1).demand(prices);
  return block.variables.flatMap(({ worth, units = [] }) =>
    worth > sum(units.map(([lot, count]) => count * prices[lot])) ? units.map(([lot]) => lot) : [],
  );
}

/** Prices cannot find a table's bundles under the organiser's rules, so it takes part with all of them. */
function tableBlock(valuation: Valuation, itemCount: number): Block {
  const bids: PackageBid[] = [];
  const complete = valuation.enumerate(new Float64Array(itemCount), 0, (bundle) => {
    const lots = countsOf(bundle);
    const [items, counts] = [lots.map(([lot]) => lot), lots.map(([, units]) => units)];
    return bids.push({ items, counts, size: bundle.length, value: valuation.value(bundle) }) <= LIMITS.optionalBids;
  });
  if (!complete)
    throw tooLarge(
      `in a sale with rules, a valuation of this type can have at most ${count(LIMITS.optionalBids, "bundle")}`,
    );
  return xorBlock(bids, (lot) => lot);
}

export function sealedValuations({
  items,
  merged = [],
  rules = [],
}: Pick<Terms, "merged" | "rules"> & { items: readonly Item[] }): (valuation: Valuation) => SealedBids {
  const groups = new Map(merged.map((lots) => [lots[0], lots]));
  const firstOf = new Map(merged.flatMap((lots) => lots.map((lot) => [lot, lots[0]] as const)));
  const goodOf = (lot: number): number => firstOf.get(lot) ?? lot;
  const lotsOf = (items: Bundle): Bundle =>
    groups.size === 0
      ? items
      : ascending(
          countsOf(items).flatMap(([item, count]) => groups.get(item)?.slice(0, count) ?? Array(count).fill(item)),
        );

  return (valuation) => {
    const block = lazy(
      () => valuation.block?.(goodOf) ?? (rules.length > 0 ? tableBlock(valuation, items.length) : undefined),
    );
    const namesBids = lazy(() => block()?.variables.some(({ bid }) => bid !== undefined));
    const worthOf = ({ items, bids }: Choice): number | undefined =>
      bids ? valuation.valueOfBids?.(lotsOf(items), new Set(bids.map(([bid]) => bid))) : valuation.value(lotsOf(items));
    const asItStands = (assignment: Assignment): Choice => {
      const own = block();
      if (!own) throw new Error("this valuation has no block");
      const items = bundleOfCounts(totalCounts(unitsOf(own, assignment)));
      return namesBids() ? { items, bids: bidsOf(own, assignment) } : { items };
    };

    return {
      get block() {
        return block();
      },
      substitutes: Boolean(valuation.substitutes),
      answersQuickly: !valuation.linksTooMany,
      choiceOf(assignment) {
        if (!block()?.saturates) return asItStands(assignment);
        const kept: Assignment = assignment.filter(([at]) => block()?.variables[at].units).map((entry) => [...entry]);
        const whole = worthOf(asItStands(kept)) ?? 0;
        for (const entry of kept) {
          let [low, high] = [0, entry[1]];
          while (low < high) {
            entry[1] = (low + high) >> 1;
            if ((worthOf(asItStands(kept)) ?? 0) >= whole) high = entry[1];
            else low = entry[1] + 1;
          }
          entry[1] = low;
        }
        return asItStands(kept);
      },
      appraise(choice) {
        try {
          const value = choice.bids?.some(([, times]) => times > 1) ? undefined : worthOf(choice);
          if (value === undefined) return { fault: "her bids cannot be taken together in this way" };
          return { value: inDecimal(value), units: countsOf(choice.items) };
        } catch (error) {
          if (isTooLarge(error)) return { fault: "it does not say which of her bids make it up" };
          throw error;
        }
      },
      topBid() {
        if (valuation.linksTooMany) return undefined;
        const lots = valuation.thinned(1).demand(new Float64Array(items.length));
        return lots.length > 0 ? { items: ascending(lots.map(goodOf)), value: valuation.value(lots) } : undefined;
      },
      wantedAt: (prices) => lotsWanted(valuation, prices).map(goodOf),
    };
  };
}
