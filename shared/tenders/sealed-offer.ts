import { lazy } from "../basics/lazy.js";
import { largest } from "../bundles/bundles.js";
import { bidsOf, type SealedBids } from "../model/sealed.js";
import { exactProduct, exactSum } from "../money/decimal.js";
import { quantityOf } from "../protocol/market.js";
import type { Terms } from "../protocol/transcript.js";
import { faultOfTaken, type LoadedOffer, priceOfTaken, unitsTaken } from "./offer.js";
import { type MostTimes, offerBlock } from "./offer-block.js";

/** Bounds each count by what could be of use, since the solver's bounds are only as tight as these. */
function mostTimesIn({ items, overbuy, rules = [], scenarios = [] }: Terms): MostTimes {
  const all = [...rules, ...scenarios.flatMap((scenario) => scenario.rules)];
  const byRules = largest(all.map(({ count, least = 0 }) => (count === "units" ? least : 0)));
  return ({ units, size, least, most }, enough) => {
    if (!overbuy)
      return units.reduce(
        (fewest, [item, count]) => Math.min(fewest, Math.floor(quantityOf(items[item]) / count)),
        most,
      );
    const needed = largest(units.map(([item, count]) => Math.max(quantityOf(items[item]), byRules) / count));
    return Math.min(most, Math.ceil(Math.max(least, needed, enough / size)));
  };
}

export function sealedOffer(offer: LoadedOffer, handicap: number, terms: Terms): SealedBids {
  const block = lazy(() => offerBlock(offer, mostTimesIn(terms)));
  return {
    get block() {
      return block();
    },
    substitutes: false,
    answersQuickly: false,
    choiceOf(assignment) {
      const bids = bidsOf(block(), assignment);
      return { items: unitsTaken(offer, bids).map(([item]) => item), bids };
    },
    appraise({ items, bids = [] }) {
      const fault = faultOfTaken(offer, bids);
      if (fault) return { fault };
      const units = unitsTaken(offer, bids);
      if (String(items) !== String(units.map(([item]) => item))) return { fault: "its lots are not those of its bids" };
      return { value: -exactProduct(priceOfTaken(offer, bids), exactSum([100, handicap]), 0.01), units };
    },
    wantedAt: () => offer.bids.flatMap(({ units }) => units.map(([item]) => item)),
  };
}
