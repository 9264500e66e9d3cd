import { within } from "../basics/errors.js";
import { quote } from "../basics/text.js";
import type { SeatTerms, Terms } from "../protocol/transcript.js";
import { OfferReader } from "../tenders/offer.js";
import { sealedOffer } from "../tenders/sealed-offer.js";
import { ValuationLoader } from "../valuations/load.js";
import type { Valuation } from "../valuations/valuation.js";
import type { SealedBids } from "./sealed.js";
import { sealedValuations } from "./sealed-valuation.js";

export function isSealed({ valuation, offer }: Pick<SeatTerms, "valuation" | "offer">): boolean {
  return Boolean(valuation ?? offer);
}

/** By seat, for those whose valuations are part of the terms. */
export function sealedValuationsOf(terms: Terms): ({ valuation: Valuation; bids: SealedBids } | undefined)[] {
  const [loader, bidsOf] = [new ValuationLoader(terms.items, "exact", true), sealedValuations(terms)];
  return terms.seats.map(({ name, valuation: spec }) => {
    const valuation = spec && within(`bidder ${quote(name)}`, () => loader.load(spec));
    return valuation && { valuation, bids: bidsOf(valuation) };
  });
}

/** The same, with those whose offers are. */
export function sealedBidsOf(terms: Terms): (SealedBids | undefined)[] {
  if (!terms.seats.some(isSealed)) return [];
  const [valuations, reader] = [sealedValuationsOf(terms), new OfferReader(terms.items)];
  return terms.seats.map(({ name, offer, handicap = 0 }, seat) =>
    offer
      ? within(`supplier ${quote(name)}`, () => sealedOffer(reader.read(offer), handicap, terms))
      : valuations[seat]?.bids,
  );
}
