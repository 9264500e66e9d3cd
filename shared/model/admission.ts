import { invalidInput } from "../basics/errors.js";
import { profileOf } from "../bidding/proxy.js";
import { takesSealedSeats } from "../mechanisms/registry.js";
import type { AwardTerms } from "../protocol/award-rules.js";
import type { Item, ValuationSpec } from "../protocol/market.js";
import type { Offer } from "../protocol/offer.js";
import type { Profile } from "../protocol/queries.js";
import type { Settings } from "../protocol/settings.js";
import { checkOfferCeiling, OfferReader } from "../tenders/offer.js";
import { ValuationLoader } from "../valuations/load.js";
import { checkCeiling } from "../valuations/valuation.js";
import { sealedValuations } from "./sealed-valuation.js";

/**
 * Refuses a valuation or offer that could not bid truthfully in the auction, and otherwise returns its profile. With
 * `live`, her own device is to answer from it.
 */
export type Admission = (bids: ValuationSpec | Offer, how?: { live?: boolean }) => Profile;

export function isOffer(bids: object): bids is Offer {
  return !("type" in bids || "value" in bids);
}

export function admissionTo(auction: { items: readonly Item[]; settings: Settings } & AwardTerms): Admission {
  const { items, settings, side, rules = [] } = auction;
  const [own, sealed] = [false, takesSealedSeats(settings)].map(
    (held) => new ValuationLoader(items, settings.mechanism, held),
  );
  return (bids, { live } = {}) => {
    if (isOffer(bids) !== (side === "buy"))
      throw invalidInput(
        isOffer(bids)
          ? "a bidder in a sale has a valuation, and no offer"
          : "a supplier in a tender has an offer, and no valuation",
      );
    if (isOffer(bids)) {
      checkOfferCeiling(new OfferReader(items).read(bids), items, settings.maxBid);
      return { interest: [] };
    }
    const valuation = (live && !settings.sealed ? own : sealed).load(bids);
    checkCeiling(valuation, settings.maxBid);
    if (rules.length > 0) sealedValuations({ items, rules })(valuation).block;
    return profileOf(valuation, { items, settings });
  };
}
