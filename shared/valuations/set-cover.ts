import { ascending, type Bundle, linkedGroups } from "../bundles/bundles.js";
import type { ValuationType } from "./reader.js";
import { sumOf } from "./sum.js";
import { tabled } from "./table.js";
import type { Supply, Valuation } from "./valuation.js";

function linkedSetCover(sets: readonly Bundle[], unit: number, supplyOf: Supply): Valuation {
  const items = ascending(new Set(sets.flat()));
  const table = tabled(
    { items, units: () => 1, supplyOf },
    "a set-cover valuation whose sets overlap",
    (values, grid) => {
      // With one unit of each lot, a cell's index is its mask.
      const masks = sets.map((set) => grid.indexOf(set));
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
  return {
    ...table,
    traitOf: (item) => sets.map((set) => Number(set.includes(item))).join(""),
    atMost: unit * Math.min(sets.length, items.length),
  };
}

export const setCoverType: ValuationType<"set-cover"> = {
  classOf: () => "subadditive",
  build({ sets, unit }, reader, path) {
    const bundles = sets.map((set, at) => reader.bundle(set, [...path, "sets", at]));
    const useful = unit > 0 ? bundles.filter((set) => set.length > 0) : [];
    return sumOf(linkedGroups(useful, (set) => set).map((group) => linkedSetCover(group, unit, reader.supplyOf)));
  },
};
