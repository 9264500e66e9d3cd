import { ascending, type Bundle, countsOf, groupBy } from "../bundles/bundles.js";
import { nextPrice, type Tier } from "../bundles/tiers.js";
import { type Item, quantityOf } from "../protocol/market.js";
import type { Merged } from "../protocol/merged.js";
import type { Part } from "../protocol/queries.js";
import { enumerateSubmodular } from "../valuations/enumerate.js";
import type { Prices, Thinned, Valuation } from "../valuations/valuation.js";

/** The groups of single lots that the valuation cannot tell apart. */
export function alikeIn({ items: own, traitOf }: Valuation, items: readonly Item[]): number[][] {
  const traits = groupBy(own, (item) => (quantityOf(items[item]) === 1 ? traitOf?.(item) : undefined));
  return [...traits].flatMap(([trait, lots]) => (trait !== undefined && lots.length > 1 ? [lots] : []));
}

/** What the bidding needs of a valuation. */
export type Biddable = Pick<Valuation, "items" | "units" | "thinned" | "enumerate">;

/** The valuation as the bidding sees it, where each group is one lot with several units, numbered as its first. */
export function overMerged(valuation: Valuation, merged: Merged): Biddable {
  if (merged.length === 0) return valuation;
  const groups = new Map(merged.map((lots) => [lots[0], lots]));
  const firstOf = new Map(merged.flatMap((lots) => lots.map((lot) => [lot, lots[0]] as const)));
  const mergedItem = (lot: number): number => firstOf.get(lot) ?? lot;
  const items = valuation.items.filter((lot) => mergedItem(lot) === lot);
  const units = (item: number): number => groups.get(item)?.length ?? valuation.units(item);
  const lotsOf = (bundle: Bundle): Bundle =>
    ascending(
      countsOf(bundle).flatMap(([item, count]) => groups.get(item)?.slice(0, count) ?? Array(count).fill(item)),
    );
  const pricesOf = (prices: Prices, tiers?: readonly Tier[]): Prices => {
    const byLot = Float64Array.from(prices);
    for (const [item, lots] of groups)
      for (const [held, lot] of lots.entries()) byLot[lot] = nextPrice(item, held, prices, tiers);
    return byLot;
  };

  const thinned = (q: number): Thinned => {
    const { value, demand, roles } = valuation.thinned(q);
    return {
      value: (bundle) => value(lotsOf(bundle)),
      demand: (prices, tiers) =>
        ascending(
          demand(
            pricesOf(prices, tiers),
            tiers?.filter(({ item }) => !groups.has(item)),
          ).map(mergedItem),
        ),
      roles: roles && {
        partsOf: (bundle) => roles.partsOf(lotsOf(bundle)).map((part) => part.with(1, mergedItem(part[1])) as Part),
        rivalsOf: (bundle, offer) =>
          roles.rivalsOf(lotsOf(bundle), (group, role, lot, worth, unit) =>
            offer(group, role, mergedItem(lot), worth, unit),
          ),
      },
    };
  };
  return {
    items,
    units,
    thinned,
    // Counting units spares it the many bundles that differ only in which of the lots they hold.
    enumerate: valuation.submodular
      ? enumerateSubmodular(items, units, thinned(1))
      : (prices, floor, collect) =>
          valuation.enumerate(pricesOf(prices), floor, (bundle) => collect(ascending(bundle.map(mergedItem)))),
  };
}
