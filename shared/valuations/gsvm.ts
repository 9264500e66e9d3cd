import { range } from "../bundles/bundles.js";
import type { ValuationType } from "./reader.js";
import { readBaseValues, synergyValuation } from "./synergy.js";

/** What each further lot adds to the worth of them all. */
const SYNERGY = 0.2;

/** The Global Synergy Value Model, of Goeree and Holt. */
export const gsvmType: ValuationType<"gsvm"> = {
  classOf: () => "none",
  build({ baseValues, mostUnits = Infinity }, reader, path) {
    const { items, bases } = readBaseValues(baseValues, reader, path);
    const bestFirst = range(items.length).sort((a, b) => bases[b] - bases[a]);
    return synergyValuation(items, reader, "a gsvm valuation", (values) => {
      for (let mask = 1; mask < values.length; mask++) {
        let [used, total] = [0, 0];
        for (const bit of bestFirst) {
          if (used === mostUnits || !((mask >> bit) & 1)) continue;
          used++;
          total += bases[bit];
        }
        values[mask] = (1 + SYNERGY * (used - 1)) * total;
      }
    });
  },
};
