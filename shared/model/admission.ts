import { profileOf } from "../bidding/proxy.js";
import type { Item, ValuationSpec } from "../protocol/market.js";
import type { Profile } from "../protocol/queries.js";
import type { Settings } from "../protocol/settings.js";
import { ValuationLoader } from "../valuations/load.js";
import { checkCeiling } from "../valuations/valuation.js";

/**
 * Refuses a valuation that could not bid truthfully in the auction, and otherwise returns its profile. With `live`, her
 * own device is to answer from it.
 */
export type Admission = (valuation: ValuationSpec, how?: { live?: boolean }) => Profile;

export function admissionTo({ items, settings }: { items: readonly Item[]; settings: Settings }): Admission {
  const loader = new ValuationLoader(items, settings.mechanism);
  return (spec) => {
    const valuation = loader.load(spec);
    checkCeiling(valuation, settings.maxBid);
    return profileOf(valuation, { items, settings });
  };
}
