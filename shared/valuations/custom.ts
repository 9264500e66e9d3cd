import { type Bundle, fromMask, range } from "../bundles.js";
import { invalidInput } from "../errors.js";
import { LIMITS } from "../limits.js";
import { quote } from "../text.js";
import { forEachPair, tabled } from "./table.js";
import type { Valuation } from "./valuation.js";

/** A user's own valuation. `value` is called once for each bundle of `items`. */
export interface CustomValuation {
  /** The items that matter; all of the auction's if absent. */
  items?: readonly string[];
  value(bundle: string[]): number;
}

export function custom({ value }: CustomValuation, items: Bundle, itemNames: readonly string[]): Valuation {
  const namesOf = (mask: number): string[] => fromMask(mask, items).map((item) => itemNames[item]);
  const show = (mask: number): string => `[${namesOf(mask).map(quote).join(", ")}]`;

  const valuation = tabled(items, "a value function", (values) => {
    for (let mask = 0; mask < values.length; mask++) {
      const worth = value(namesOf(mask));
      if (typeof worth !== "number" || !(worth >= 0 && worth <= LIMITS.bundleValue)) {
        throw invalidInput(
          `value(${show(mask)}) is ${String(worth)}, not a number from 0 to ${LIMITS.bundleValue.toExponential()}`,
        );
      }
      values[mask] = worth;
    }
    if (values[0] !== 0) throw invalidInput(`value([]) must be 0, and is ${values[0]}`);
    for (const bit of range(items.length)) {
      forEachPair(values.length, bit, (without, withIt) => {
        if (values[withIt] < values[without] * (1 - 1e-12)) {
          throw invalidInput(
            `an extra item may not lower the value, but ${show(withIt)} is worth less than ${show(without)}`,
          );
        }
      });
    }
  });
  // Fills the table now, so that a faulty function is refused before it has bid.
  valuation.value([]);
  const pairs = items.flatMap((a, at) => items.slice(at + 1).map((b) => [a, b]));
  return { ...valuation, suspects: () => [...pairs, items] };
}
