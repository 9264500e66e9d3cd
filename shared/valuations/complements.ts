import { type Bundle, fromMask, range, without } from "../bundles/bundles.js";
import type { Valuation } from "./valuation.js";

const MOST_SUSPECTS = 300;
const MOST_SPLITS = 64;

/** A quick look for a bundle that is worth more than two parts of it. Returns the bundle and the parts. */
export function findComplement({ value, suspects, parts: summands }: Valuation): [Bundle, Bundle, Bundle] | undefined {
  if (summands) return summands.map(findComplement).find(Boolean);
  for (const bundle of (suspects?.() ?? []).slice(0, MOST_SUSPECTS)) {
    const splits = 2 ** (bundle.length - 1);
    const parts =
      splits <= MOST_SPLITS
        ? range(splits).map((mask) => fromMask(mask, bundle))
        : bundle.slice(0, MOST_SPLITS).flatMap((item, at) => [[item], bundle.slice(0, at)]);
    const whole = value(bundle);
    for (const part of parts) {
      const rest = without(bundle, part);
      if (whole > (value(part) + value(rest)) * (1 + 1e-9)) return [bundle, part, rest];
    }
  }
  return undefined;
}

export function showsComplements(valuation: Valuation): boolean {
  return findComplement(valuation) !== undefined;
}
