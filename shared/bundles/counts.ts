/** A bundle by its counts, in order of item, so that a billion units take no more room than one. */
export type Counts = [item: number, count: number][];

/** Adds up the counts of each item, and leaves out those with none. */
export function totalCounts(entries: Iterable<readonly [number, number] | number[]>): Counts {
  const totals = new Map<number, number>();
  for (const [item, count] of entries) totals.set(item, (totals.get(item) ?? 0) + count);
  return [...totals].filter(([, count]) => count > 0).sort(([a], [b]) => a - b);
}

export function bundleOfCounts(counts: Counts): number[] {
  const bundle: number[] = [];
  for (const [item, count] of counts) for (let left = count; left > 0; left--) bundle.push(item);
  return bundle;
}
