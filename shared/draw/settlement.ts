import { ascending, type Bundle, sum, without } from "../bundles/bundles.js";
import type { QueryOf } from "../protocol/queries.js";
import type { Entry, Reveal } from "../protocol/result.js";

/** Below this fraction of what it was, a claim that a lost item wiped out is only rounding error. */
const ROUNDING = 1e-9;

export function itemsThat(won: boolean, reveals: readonly Reveal[]): number[] {
  return ascending(reveals.filter((reveal) => reveal.won === won).map(({ item }) => item));
}

/** What she must be asked before `item` is revealed, after the `earlier` items of her tentative bundle. */
export function gainQuery(tentative: Bundle, earlier: readonly Reveal[], item: number): QueryOf<"gain"> {
  const shown = ascending([item, ...earlier.map((reveal) => reveal.item)]);
  return { kind: "gain", item, won: itemsThat(true, earlier), pending: without(tentative, shown) };
}

export interface Claim {
  claim: number;
  /** The ceiling cut a gain that she stated. */
  capped: boolean;
}

/**
 * Her claim once every item of a tentative bundle worth `value` has been revealed. Whatever gains she states, its
 * expectation stays `value`. The ceiling of k times that, which no subadditive bidder passes, keeps her from staking
 * the whole payment on a rare fall of the coins. Only draws of version 1 have none.
 */
export function finalClaim(value: number, reveals: readonly Reveal[], k: number, hasCeiling: boolean): Claim {
  const q = 1 / k;
  const ceiling = hasCeiling && k > 1 ? k * value * (1 + ROUNDING) : Infinity;
  let [claim, capped] = [value, false];
  for (const { gain, won } of reveals) {
    const affordable = Math.min(Math.max(gain, 0), claim / q);
    const counted = Math.min(affordable, Math.max(0, ceiling - claim) / (1 - q));
    capped ||= counted < affordable;
    const rest = claim - q * counted;
    claim = won ? claim + (1 - q) * counted : rest <= ROUNDING * claim ? 0 : rest;
  }
  return { claim, capped };
}

export function shareOf(bundles: Entry["bundles"]): number {
  return sum(bundles.map(({ value, probability }) => value * probability));
}

/** P · c / V. */
export function settledPayment(claim: number, share: number, vcgPayment: number): number {
  return share > 0 ? claim * (vcgPayment / share) : 0;
}
