import type { Bundle } from "../../../shared/bundles/bundles.js";

/** For each item, the bidders whose bundle holds it, in order, once for each unit. */
export function claimantsOf(bundles: readonly Bundle[]): Map<number, number[]> {
  const claimants = new Map<number, number[]>();
  bundles.forEach((bundle, bidder) => {
    for (const item of bundle) if (!claimants.get(item)?.push(bidder)) claimants.set(item, [bidder]);
  });
  return claimants;
}
