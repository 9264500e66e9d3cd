import { sum } from "../bundles.js";
import type { Entry, Reveal } from "../protocol/result.js";

/** Below this fraction of what it was, a claim that a lost item wiped out is only rounding error. */
const ROUNDING = 1e-9;

/** Moves a claim by one revealed item. Whatever gain she states, its expectation stays the same. */
function nextClaim(claim: number, { gain, won }: Reveal, q: number): number {
  const clamped = Math.min(Math.max(gain, 0), claim / q);
  if (won) return claim + (1 - q) * clamped;
  const rest = claim - q * clamped;
  return rest <= ROUNDING * claim ? 0 : rest;
}

/** Her claim once every item of a tentative bundle worth `value` has been revealed. */
export function finalClaim(value: number, reveals: readonly Reveal[], k: number): number {
  return reveals.reduce((claim, reveal) => nextClaim(claim, reveal, 1 / k), value);
}

export function shareOf(bundles: Entry["bundles"]): number {
  return sum(bundles.map(({ value, probability }) => value * probability));
}

/**
 * The exact mechanism's payment for a bundle worth `value`. A tie can give her another bundle than the one that was
 * fixed, and her surplus then stays the same.
 */
export function exactPayment({ bundles, vcgPayment }: Entry, value: number): number {
  return Math.min(Math.max(vcgPayment + (value - shareOf(bundles)), 0), value);
}

/** P · c / V. */
export function settledPayment(claim: number, share: number, vcgPayment: number): number {
  return share > 0 ? claim * (vcgPayment / share) : 0;
}
