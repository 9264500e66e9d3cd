import { ascending, type Bundle } from "../../../shared/bundles/bundles.js";
import type { Unit } from "../../../shared/draw/lottery.js";
import { claimantsOf } from "../draw/claimants.js";

/** One unit, and the seats that claim it, in the order of its slots. */
export interface Contest extends Unit {
  seats: number[];
}

/**
 * Deals the claims on each lot to its units in rotation, in seat order. Nobody claims more than the lot has, so her
 * claims fall on different units, and each has a coin of its own.
 */
export function contestsOf(tentative: readonly Bundle[], supply: readonly number[]): Contest[] {
  const claimants = claimantsOf(tentative);
  return ascending(claimants.keys()).flatMap((item) => {
    const contests: Contest[] = [];
    claimants.get(item)?.forEach((seat, claim) => {
      const unit = claim % supply[item];
      contests[unit] ??= { item, ...(supply[item] > 1 && { unit }), seats: [] };
      contests[unit].seats.push(seat);
    });
    return contests;
  });
}
