import { quote } from "../basics/text.js";
import { type Path, PlacedError } from "../basics/validation.js";
import { range } from "../bundles/bundles.js";
import type { ValuationReader, ValuationType } from "./reader.js";
import { readBaseValues, synergyValuation } from "./synergy.js";

/** For each of `items`, the mask of those beside it. */
function neighbourMasks(items: number[], rows: readonly string[][], reader: ValuationReader, path: Path): number[] {
  const places = new Map<number, [row: number, column: number]>();
  rows.forEach((names, row) => {
    names.forEach((name, column) => {
      const place = [...path, "rows", row, column];
      const item = reader.item(name, place);
      if (places.has(item)) throw new PlacedError(place, `${quote(name)} is listed twice`);
      places.set(item, [row, column]);
    });
  });
  const own = items.map((item) => {
    const [name, place] = [reader.names[item], places.get(item)];
    if (!place) throw new PlacedError([...path, "baseValues", name], `${quote(name)} is in none of the rows`);
    return place;
  });
  const bits = new Map(own.map((place, bit) => [place.join(), 1 << bit]));
  const bitAt = (row: number, column: number): number => bits.get([row, column].join()) ?? 0;
  return own.map(
    ([row, column]) =>
      bitAt(row - 1, column) | bitAt(row + 1, column) | bitAt(row, column - 1) | bitAt(row, column + 1),
  );
}

/** The Local Synergy Value Model, of Scheffel, Ziegler and Bichler. */
export const lsvmType: ValuationType<"lsvm"> = {
  classOf: () => "none",
  build({ baseValues, rows, a, b }, reader, path) {
    const { items, bases } = readBaseValues(baseValues, reader, path);
    const beside = neighbourMasks(items, rows, reader, path);
    const factors = range(items.length + 1).map((size) => 1 + a / (100 * (1 + Math.exp(b - size))));
    return synergyValuation(items, reader, "an lsvm valuation", (values) => {
      for (let mask = 1; mask < values.length; mask++) {
        // Takes the connected part of the first lot out of `rest`, whose value is already known.
        let open = mask & -mask;
        let rest = mask ^ open;
        let size = 0;
        let total = 0;
        while (open) {
          const bit = 31 - Math.clz32(open);
          open = (open ^ (1 << bit)) | (beside[bit] & rest);
          rest &= ~beside[bit];
          size++;
          total += bases[bit];
        }
        values[mask] = factors[size] * total + values[rest];
      }
    });
  },
};
