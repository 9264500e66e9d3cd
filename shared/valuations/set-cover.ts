import { ascending, type Bundle, linkedGroups } from "../bundles.js";
import { sumOf } from "./sum.js";
import { maskMaker, tabled } from "./table.js";
import type { Valuation } from "./valuation.js";

function linkedSetCover(sets: readonly Bundle[], unit: number): Valuation {
  const items = ascending(new Set(sets.flat()));
  return tabled(
    items,
    "a set-cover valuation whose sets overlap",
    (values) => {
      const masks = sets.map(maskMaker(items));
      const holding = items.map((_, bit) => masks.filter((set) => (set >> bit) & 1));
      const needed = new Uint8Array(values.length);
      for (let mask = 1; mask < values.length; mask++) {
        // Some set must cover the bundle's last item.
        let fewest = items.length;
        for (const set of holding[31 - Math.clz32(mask)]) fewest = Math.min(fewest, needed[mask & ~set]);
        needed[mask] = fewest + 1;
        values[mask] = unit * needed[mask];
      }
    },
    sets.length,
  );
}

export function setCover(sets: readonly Bundle[], unit: number): Valuation {
  const useful = unit > 0 ? sets.filter((set) => set.length > 0) : [];
  return sumOf(linkedGroups(useful, (set) => set).map((group) => linkedSetCover(group, unit)));
}
