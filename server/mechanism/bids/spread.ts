import { ascending, type Bundle, countsOf, groupBy, range, sum } from "../../../shared/bundles/bundles.js";

// The LP says how many units of a lot a bidder gets, and not which. This says which, so that no unit is used more
// than once on average: the same solution in the market where every unit is a lot of its own.

interface Part {
  items: Bundle;
  probability: number;
}

/** Sets of units, each with the fraction of a part's probability for which it is hers. */
type Rota = { units: number[]; fraction: number }[];

/** Sets of `count` out of `size` units that together use every unit equally. Like Euclid's algorithm, it needs few. */
function evenRota(count: number, size: number): Rota {
  // In whole ticks: there are `size` of them, and each unit is due `count`.
  const due = range(size).map((unit) => ({ unit, ticks: count }));
  const rota: Rota = [];
  for (let left = size; left > 0; ) {
    due.sort((a, b) => b.ticks - a.ticks || a.unit - b.unit);
    const ticks = Math.min(due[count - 1].ticks, left - (due[count]?.ticks ?? 0));
    const chosen = due.slice(0, count);
    for (const entry of chosen) entry.ticks -= ticks;
    rota.push({ units: chosen.map(({ unit }) => unit), fraction: ticks / size });
    left -= ticks;
  }
  return rota;
}

interface Use {
  part: number;
  count: number;
  probability: number;
}

/** A part that is certain gets units of its own, as long as the others then still have enough to take turns on. */
function rotasOf(uses: readonly Use[], supply: number): Map<number, Rota> {
  const rotas = new Map<number, Rota>();
  const sharing = uses.toSorted((a, b) => a.probability - b.probability || b.count - a.count);
  let widest = sharing.reduce((most, { count, probability }) => (probability < 1 ? Math.max(most, count) : most), 0);
  let free = supply;
  while (sharing.length > 0) {
    const { part, count, probability } = sharing[sharing.length - 1];
    if (probability < 1 || free - count < widest) break;
    free -= count;
    rotas.set(part, [{ units: range(count).map((at) => supply - free - count + at), fraction: 1 }]);
    sharing.pop();
  }
  for (const { count } of sharing) widest = Math.max(widest, count);
  const load = sum(sharing.map(({ count, probability }) => count * probability));
  const size = Math.min(free, Math.max(widest, Math.ceil(load)));
  for (const { part, count } of sharing) {
    const shifted = evenRota(count, size).map(({ units, fraction }) => ({
      units: units.map((unit) => supply - free + unit),
      fraction,
    }));
    rotas.set(part, shifted);
  }
  return rotas;
}

/** Runs a part's rotas side by side, and cuts wherever one of them changes. */
function combined(rotas: readonly Rota[]): Rota {
  const ends = rotas.map((rota) => {
    let reach = 0;
    return rota.map(({ fraction }, at) => {
      reach += fraction;
      return at === rota.length - 1 ? 1 : reach;
    });
  });
  const cuts = ascending(new Set([1, ...ends.flat()])).filter((cut, at, all) => (all[at + 1] ?? 2) - cut > 1e-14);
  return cuts.map((cut, at) => {
    const middle = (cut + (cuts[at - 1] ?? 0)) / 2;
    return {
      units: ascending(rotas.flatMap((rota, index) => rota[ends[index].findIndex((end) => end > middle)].units)),
      fraction: cut - (cuts[at - 1] ?? 0),
    };
  });
}

/**
 * Splits each part of a feasible solution into pieces on named units. `namesOf` gives the numbers by which an item's
 * units are to be known, or nothing to leave that item as it is.
 */
export function spread<P extends Part>(
  parts: readonly P[],
  namesOf: (item: number) => readonly number[] | undefined,
): P[] {
  const uses = parts.flatMap(({ items, probability }, part) =>
    countsOf(items).map(([item, count]) => ({ item, part, count, probability })),
  );
  const rotas = parts.map((): Rota[] => []);
  for (const [item, own] of groupBy(uses, (use) => use.item)) {
    const names = namesOf(item);
    if (!names) for (const { part, count } of own) rotas[part].push([{ units: Array(count).fill(item), fraction: 1 }]);
    else {
      for (const [part, rota] of rotasOf(own, names.length))
        rotas[part].push(rota.map(({ units, fraction }) => ({ units: units.map((unit) => names[unit]), fraction })));
    }
  }
  return parts.flatMap((part, at) =>
    combined(rotas[at]).map(({ units, fraction }) => ({
      ...part,
      items: units,
      probability: part.probability * fraction,
    })),
  );
}
