import { sum } from "../bundles.js";
import type { Entry } from "../protocol/result.js";

/** Below this fraction of what it was, a claim that a lost item wiped out is only rounding error. */
const ROUNDING = 1e-9;

/** Moves a claim by one revealed item. Whatever gain she states, its expectation stays the same. */
export function nextClaim(claim: number, { gain, won }: { gain: number; won: boolean }, q: number): number {
  const clamped = Math.min(Math.max(gain, 0), claim / q);
  if (won) return claim + (1 - q) * clamped;
  const rest = claim - q * clamped;
  return rest <= ROUNDING * claim ? 0 : rest;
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
