/** Item numbers in ascending order, a lot once for each of its units: [0, 0, 0, 2]. */
export type Bundle = readonly number[];

export function bundleKey(bundle: Bundle): string {
  return bundle.join();
}

export function ascending(numbers: Iterable<number>): number[] {
  return [...numbers].sort((a, b) => a - b);
}

/** Whether `numbers` rise strictly and stay under `below`. */
export function isAscending(numbers: readonly number[], below: number): boolean {
  return numbers.every((number, at) => number < below && !(number <= numbers[at - 1]));
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

/** The largest of `numbers`, and 0 if none is larger. Safe for lists too long to spread. */
export function largest(numbers: Iterable<number>): number {
  let best = 0;
  for (const number of numbers) if (number > best) best = number;
  return best;
}

export function priceOf(bundle: Bundle, prices: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < bundle.length; index++) total += prices[bundle[index]];
  return total;
}

export function isSubset(part: Bundle, whole: Bundle): boolean {
  let at = 0;
  for (const item of part) {
    while (at < whole.length && whole[at] < item) at++;
    if (whole[at++] !== item) return false;
  }
  return true;
}

/** Each lot of a bundle, with how many of its units the bundle holds. */
export function countsOf(bundle: Bundle): [item: number, count: number][] {
  const counts: [number, number][] = [];
  for (let at = 0; at < bundle.length; at++) {
    if (at > 0 && bundle[at] === bundle[at - 1]) counts[counts.length - 1][1]++;
    else counts.push([bundle[at], 1]);
  }
  return counts;
}

export function countOf(bundle: Bundle, item: number): number {
  const first = bundle.indexOf(item);
  return first < 0 ? 0 : bundle.lastIndexOf(item) - first + 1;
}

/** Each of `items`, as many times as `times` says. */
export function repeated(items: readonly number[], times: (item: number, at: number) => number): number[] {
  const bundle: number[] = [];
  for (let at = 0; at < items.length; at++) {
    for (let left = times(items[at], at); left > 0; left--) bundle.push(items[at]);
  }
  return bundle;
}

/** What is left of `whole` without the units of `part`, which lies within it. */
export function without(whole: Bundle, part: Bundle): number[] {
  let at = 0;
  return whole.filter((item) => {
    if (item !== part[at]) return true;
    at++;
    return false;
  });
}

/** The entries of `items` whose bit is set in `mask`. */
export function fromMask(mask: number, items: Bundle): number[] {
  return items.filter((_, bit) => (mask >> bit) & 1);
}

export function groupBy<T, K>(things: Iterable<T>, keyOf: (thing: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const thing of things) {
    const key = keyOf(thing);
    const group = groups.get(key);
    if (group) group.push(thing);
    else groups.set(key, [thing]);
  }
  return groups;
}

/** Splits `things` into the groups that are linked, directly or not, by a shared link. */
export function linkedGroups<T, L>(things: readonly T[], linksOf: (thing: T) => Iterable<L>): T[][] {
  const parent = range(things.length);
  const rootOf = (start: number): number => {
    let index = start;
    while (parent[index] !== index) {
      parent[index] = parent[parent[index]];
      index = parent[index];
    }
    return index;
  };
  const firstWith = new Map<L, number>();
  things.forEach((thing, index) => {
    for (const link of linksOf(thing)) {
      const first = firstWith.get(link);
      if (first === undefined) firstWith.set(link, index);
      else parent[rootOf(index)] = rootOf(first);
    }
  });
  return [...groupBy(range(things.length), rootOf).values()].map((group) => group.map((index) => things[index]));
}
