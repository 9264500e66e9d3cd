import type { Bundle } from "../../../shared/bundles.js";

export type Claimants = ReadonlyMap<number, readonly number[]>;

/** For each item, the bidders whose bundle holds it, in order. */
export function claimantsOf(bundles: readonly Bundle[]): Map<number, number[]> {
  const claimants = new Map<number, number[]>();
  bundles.forEach((bundle, bidder) => {
    for (const item of bundle) if (!claimants.get(item)?.push(bidder)) claimants.set(item, [bidder]);
  });
  return claimants;
}
