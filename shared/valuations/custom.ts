import { invalidInput } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import { listOf, quote } from "../basics/text.js";
import type { Path } from "../basics/validation.js";
import { range, sum } from "../bundles/bundles.js";
import type { Grid } from "./grid.js";
import type { ValuationReader } from "./reader.js";
import { forEachPair, tabled } from "./table.js";
import { tooLarge, usefulUnits, type Valuation } from "./valuation.js";

/** A user's own valuation. `value` is called once for each bundle of `items`. */
export interface CustomValuation {
  /** The lots that matter, or for each of them the most units that matter. All of the auction's if absent. */
  items?: readonly string[] | Readonly<Record<string, number>>;
  /** `bundle` names a lot once for each unit. `counts` has every lot that matters, with 0 for those not held. */
  value(bundle: string[], counts: Record<string, number>): number;
}

function fillFrom(source: CustomValuation, names: readonly string[], values: Float64Array, grid: Grid): void {
  const show = (cell: number): string => {
    const held = names.flatMap((name, axis) => {
      const units = grid.countAt(cell, axis);
      return units === 0 ? [] : [units === 1 ? quote(name) : `${units} × ${quote(name)}`];
    });
    return `[${held.join(", ")}]`;
  };
  const byName = Object.fromEntries(names.map((name) => [name, 0]));
  grid.forEach((cell, counts) => {
    // From one cell to the next, the counts change only up to the first that is not 0.
    for (let axis = 0; axis < names.length && (axis === 0 || counts[axis - 1] === 0); axis++)
      byName[names[axis]] = counts[axis];
    const bundle: string[] = [];
    for (let axis = 0; axis < names.length; axis++)
      for (let left = counts[axis]; left > 0; left--) bundle.push(names[axis]);
    const worth = source.value(bundle, { ...byName });
    if (typeof worth !== "number" || !(worth >= 0 && worth <= LIMITS.bundleValue)) {
      throw invalidInput(
        `value(${show(cell)}) is ${String(worth)}, not a number from 0 to ${LIMITS.bundleValue.toExponential()}`,
      );
    }
    values[cell] = worth;
  });
  if (values[0] !== 0) throw invalidInput(`value([]) must be 0, and is ${values[0]}`);
  grid.tops.forEach((top, axis) => {
    forEachPair(values.length, grid.strides[axis], top, (without, withIt) => {
      if (values[withIt] < values[without] * (1 - 1e-12)) {
        throw invalidInput(
          `an extra item may not lower the value, but ${show(withIt)} is worth less than ${show(without)}`,
        );
      }
    });
  });
}

export function custom(source: CustomValuation, reader: ValuationReader, path: Path): Valuation {
  const { supplyOf } = reader;
  const named = source.items && reader.package(source.items, [...path, "items"]);
  const items = named?.items ?? range(reader.names.length);
  const tops = named && !Array.isArray(source.items) ? named.counts : items.map(supplyOf);
  const names = items.map((item) => reader.names[item]);

  const valuation = tabled(
    { items, units: (item) => tops[items.indexOf(item)], supplyOf },
    "a value function",
    (values, grid) => fillFrom(source, names, values, grid),
    sum(tops),
  );
  if ((valuation.thinned(1).setupSteps ?? 0) > LIMITS.searchSteps) {
    throw tooLarge(
      `calling a value function on every bundle would take more than the limit of ${LIMITS.searchSteps.toExponential()} steps. ` +
        `Give its items as counts, with the most units that matter of ${listOf(names.map(quote), 3)}`,
    );
  }
  // Fills the table now, so that a faulty function is refused before it has bid.
  valuation.value([]);
  const pairs = items.flatMap((a, at) => items.slice(tops[at] > 1 ? at : at + 1).map((b) => [a, b]));
  return { ...valuation, suspects: () => [...pairs, usefulUnits(valuation)] };
}
