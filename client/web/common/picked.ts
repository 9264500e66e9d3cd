import { type Bundle, countsOf, repeated } from "../../../shared/bundles/bundles.js";
import { TypedAmounts } from "./typed-amounts.js";

/** A bundle as someone is picking it. It is part of a stored format. */
export interface Picked {
  /** Ascending, each lot once. */
  items: number[];
  /** As typed, by item number. 1 where absent. */
  counts?: Record<number, string>;
}

export function pickedOf(bundle: Bundle): Picked {
  const counts = countsOf(bundle);
  return {
    items: counts.map(([item]) => item),
    counts: Object.fromEntries(counts.map(([item, units]) => [item, String(units)])),
  };
}

/** The bundle, unless a count is at fault. The faults are by item number. */
export function readPicked(
  { items, counts }: Picked,
  lots: readonly { item: number; most: number }[],
): { bundle?: number[]; faults: Map<number, string> } {
  const amounts = new TypedAmounts<number>();
  const mostOf = (item: number): number => lots.find((lot) => lot.item === item)?.most ?? 0;
  const bundle = repeated(items, (item) => amounts.count(item, counts?.[item] ?? "1", mostOf(item)));
  return { bundle: amounts.faults.size === 0 ? bundle : undefined, faults: amounts.faults };
}
