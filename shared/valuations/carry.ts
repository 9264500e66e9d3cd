import { invalidInput } from "../basics/errors.js";
import { quote } from "../basics/text.js";
import type { Change, Edit } from "../protocol/changes.js";
import type { ValuationSpec } from "../protocol/market.js";

type Package = string[] | Record<string, number>;

/**
 * The valuation after an edit of the lots. Every bundle that can still be won keeps its value: a bid on a package that
 * is no longer to be had is dropped whole, and never shrunk. Throws if no valuation of its type can say that.
 */
export function carried(valuation: ValuationSpec, edit: Edit): ValuationSpec {
  const [names, supply] = [new Map<string, string>(), new Map<string, number>()];
  for (const change of edit) {
    if (change.kind === "renamed") names.set(change.lot, change.to);
    if (change.kind === "quantity") supply.set(change.lot, change.to);
    if (change.kind === "removed") supply.set(change.lot, 0);
  }
  const rename = (lot: string): string => names.get(lot) ?? lot;
  const has = (lot: string, units = 1): boolean => units <= (supply.get(lot) ?? Infinity);
  const list = (lots: string[]): string[] => lots.filter((lot) => has(lot)).map(rename);
  const keyed = <T>(record: Record<string, T>, cut = (value: T, _lot: string): T => value): Record<string, T> =>
    Object.fromEntries(
      Object.entries(record).flatMap(([lot, value]) => (has(lot) ? [[rename(lot), cut(value, lot)]] : [])),
    );
  const values = (record: Record<string, number | number[]>): typeof record =>
    keyed(record, (value, lot) => (Array.isArray(value) ? value.slice(0, supply.get(lot)) : value));
  const isWhole = (items: Package): boolean =>
    Array.isArray(items) ? items.every((lot) => has(lot)) : Object.entries(items).every((part) => has(...part));
  const row = (lots: string[]): string[] => {
    const hole = lots.find((lot, at) => !has(lot) && at + 1 < lots.length && has(lots[at + 1]));
    if (hole) throw invalidInput(`its map of the lots cannot have a hole where ${quote(hole)} was`);
    return list(lots);
  };

  const carry = (spec: ValuationSpec): ValuationSpec => {
    if ("values" in spec) return { ...spec, values: values(spec.values) };
    if ("rows" in spec) return { ...spec, baseValues: keyed(spec.baseValues), rows: spec.rows.map(row) };
    if ("baseValues" in spec) return { ...spec, baseValues: keyed(spec.baseValues) };
    if ("covers" in spec) return { ...spec, covers: keyed(spec.covers) };
    if ("clauses" in spec) return { ...spec, clauses: spec.clauses.map(values) };
    if ("sets" in spec) return { ...spec, sets: spec.sets.map(list).filter((set) => set.length > 0) };
    if ("parts" in spec) return { ...spec, parts: spec.parts.map(carry) };
    const bids = spec.bids.filter(({ items }) => isWhole(items));
    return {
      ...spec,
      bids: bids.map((bid) => ({ ...bid, items: Array.isArray(bid.items) ? list(bid.items) : keyed(bid.items) })),
    };
  };
  return carry(valuation);
}

/** The changes that matter to someone who bids on these lots, named as they were before the edit. */
export function touching(edit: Edit, lots: Iterable<string>): Change[] {
  const hers = new Set(lots);
  return edit.filter((change) => ("lot" in change ? change.kind !== "added" && hers.has(change.lot) : hers.size > 0));
}
