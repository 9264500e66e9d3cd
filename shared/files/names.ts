import { nameKey, quote } from "../basics/text.js";
import { type Path, PlacedError } from "../basics/validation.js";
import { groupBy } from "../bundles/bundles.js";
import type { Market, ValuationSpec } from "../protocol/market.js";
import type { Offer } from "../protocol/offer.js";

interface Named {
  name: string;
}

/** Finds the entry of exactly this name, or else the only one that looks like it. */
export function finder<T extends Named>(entries: readonly T[]): (name: string) => T | undefined {
  const exact = new Map(entries.map((entry) => [entry.name, entry]));
  const alike = groupBy(entries, ({ name }) => nameKey(name));
  return (name) => {
    if (exact.has(name)) return exact.get(name);
    const found = alike.get(nameKey(name));
    return found?.length === 1 ? found[0] : undefined;
  };
}

/** A sentence for each set of items, or of bidders, whose names nobody could tell apart. */
export function lookalikes(market: Market): string[] {
  return (["items", "bidders"] as const).flatMap((list) =>
    [...groupBy(market[list].entries() as Iterable<[number, Named]>, ([, { name }]) => nameKey(name)).values()]
      .filter((group) => group.length > 1)
      .map(
        ([[first, { name }], [second]]) =>
          `${list} ${first + 1} and ${second + 1} both look like ${quote(name)}: their names differ only by spacing or invisible characters`,
      ),
  );
}

/** Gives the items that a valuation or an offer names the spelling that they have in `items`. Unknown names stay as they are. */
export function respeller(items: readonly Named[]): <B extends ValuationSpec | Offer>(bids: B, path?: Path) => B {
  const find = finder(items);
  const spell = (name: string): string => find(name)?.name ?? name;
  const respell = (valuation: ValuationSpec | Offer, path: Path = []): object => {
    const keys = <T>(record: Record<string, T>): Record<string, T> => {
      if (Object.keys(record).every((name) => spell(name) === name)) return record;
      const entries = new Map<string, T>();
      for (const [name, value] of Object.entries(record)) {
        if (entries.has(spell(name))) throw new PlacedError(path, `${quote(spell(name))} is given twice`);
        entries.set(spell(name), value);
      }
      return Object.fromEntries(entries);
    };
    if ("values" in valuation) return { ...valuation, values: keys(valuation.values) };
    if ("rows" in valuation)
      return {
        ...valuation,
        baseValues: keys(valuation.baseValues),
        rows: valuation.rows.map((row) => row.map(spell)),
      };
    if ("baseValues" in valuation) return { ...valuation, baseValues: keys(valuation.baseValues) };
    if ("covers" in valuation) return { ...valuation, covers: keys(valuation.covers) };
    if ("clauses" in valuation) return { ...valuation, clauses: valuation.clauses.map(keys) };
    if ("sets" in valuation) return { ...valuation, sets: valuation.sets.map((set) => set.map(spell)) };
    if ("bids" in valuation)
      return {
        ...valuation,
        bids: valuation.bids.map((bid) => ({
          ...bid,
          items: Array.isArray(bid.items) ? bid.items.map(spell) : keys(bid.items),
        })),
      };
    return { ...valuation, parts: valuation.parts.map((part, at) => respell(part, [...path, "parts", at])) };
  };
  return (bids, path) => respell(bids, path) as typeof bids;
}
