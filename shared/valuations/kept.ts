import { type Bundle, countsOf, sum } from "../bundles/bundles.js";

/** A chance of e^−40 is lost in the rounding of any value that it multiplies. */
const NEGLIGIBLE_EXPONENT = 40;

/**
 * How many claims can be worth making to get `units` units. With that many, the chance of keeping fewer is negligible:
 * Chernoff bounds it by e^−μ (eμ/u)^u, where μ is the mean.
 */
export function usefulClaims(units: number, q: number): number {
  let mean = 2 * (units + NEGLIGIBLE_EXPONENT) + 8 * units;
  for (let pass = 0; pass < 30; pass++) mean = units + NEGLIGIBLE_EXPONENT + units * Math.log(mean / units);
  return Math.ceil(mean / q);
}

/** The chances of keeping 0, 1, … of so many claims. */
export function keptChances(claims: number, q: number): number[] {
  if (claims === 1) return [1 - q, q];
  // Outwards from the likeliest count, since the chance of keeping none can underflow.
  const odds = new Array<number>(claims + 1).fill(0);
  const likeliest = Math.min(claims, Math.floor((claims + 1) * q));
  odds[likeliest] = 1;
  for (let kept = likeliest; kept < claims && odds[kept] > 1e-200; kept++)
    odds[kept + 1] = (odds[kept] * (claims - kept) * q) / ((kept + 1) * (1 - q));
  for (let kept = likeliest; kept > 0 && odds[kept] > 1e-200; kept--)
    odds[kept - 1] = (odds[kept] * kept * (1 - q)) / ((claims - kept + 1) * q);
  const total = sum(odds);
  return odds.map((odd) => odd / total);
}

export function chanceOfAny(claims: number, q: number): number {
  return claims === 1 ? q : 1 - (1 - q) ** claims;
}

/** The chance of ending with at least one unit of each lot. */
export function chancesOfAny(sure: Bundle, pending: Bundle, q: number): Map<number, number> {
  const chances = new Map<number, number>();
  for (const [item, claims] of countsOf(pending)) chances.set(item, chanceOfAny(claims, q));
  for (const item of sure) chances.set(item, 1);
  return chances;
}

/**
 * `line` holds a function of a lot's count, which stays at its last entry from there on. Hands `write` its expectation
 * under 0, 1, … `claims` claims, and uses `line` up.
 */
export function thinLine(
  line: Float64Array,
  claims: number,
  q: number,
  write: (claims: number, mean: number) => void,
): void {
  for (let made = 0; made <= claims; made++) {
    write(made, line[0]);
    for (let count = 0, end = Math.min(line.length - 1, claims - made); count < end; count++) {
      const mean = q * line[count + 1] + (1 - q) * line[count];
      // Subnormal numbers are very slow.
      line[count] = mean < 1e-300 ? 0 : mean;
    }
  }
}
