import { LIMITS } from "../basics/limits.js";
import { count } from "../basics/text.js";
import { PlacedError } from "../basics/validation.js";
import { checkPaymentRule, takesSealedSeats } from "../mechanisms/registry.js";
import { quantityOf, unitCount } from "../protocol/market.js";
import { checkRules } from "./check-rules.js";
import { refuseFields } from "./fields.js";
import type { Side } from "./side.js";

const FOR_TENDERS = 'this is for tenders, which have "side": "buy"';
const TOO_MANY = `an auction can have at most ${count(LIMITS.units, "unit")}`;

export const sale: Side = {
  defaults: ({ rules = [] }) => (rules.length > 0 ? { mechanism: "exact", sealed: true } : {}),

  balanceOf: (_, units) => ({ least: 0, most: units }),

  describeBounds: (best = "0", bound) => `The best found is worth ${best} and none is worth more than ${bound}`,

  checkMarket(market) {
    const { items, bidders, rules = [] } = market;
    refuseFields(market, [], { overbuy: FOR_TENDERS, scenarios: FOR_TENDERS });
    items.forEach((item, at) => {
      refuseFields(item, ["items", at], { ceiling: `${FOR_TENDERS}. A lot for sale has a reserve` });
      if (quantityOf(item) > LIMITS.units) throw new PlacedError(["items", at, "quantity"], TOO_MANY);
    });
    const units = unitCount(items);
    if (units > LIMITS.units)
      throw new PlacedError(["items"], `${TOO_MANY}, and this one has ${units.toLocaleString("en")}`, "too-large");
    for (const [at, bidder] of bidders.entries())
      refuseFields(bidder, ["bidders", at], {
        offer: `${FOR_TENDERS}. A bidder in a sale has a valuation`,
        handicap: FOR_TENDERS,
      });
    checkRules(rules, market, ["rules"]);
    rules.forEach((rule, at) => {
      if (rule.count === "spend") throw new PlacedError(["rules", at, "count"], "a sale can count winners or units");
      refuseFields(rule, ["rules", at], { least: "a sale's rules can only set a most" });
    });
  },

  checkSettings({ rules = [] }, settings) {
    checkPaymentRule(settings);
    refuseFields(settings, ["settings"], { review: FOR_TENDERS, showCeilings: FOR_TENDERS });
    const needsExact = `the mechanism exact, not ${settings.mechanism}`;
    if (!takesSealedSeats(settings)) {
      if (rules.length > 0) throw new PlacedError(["rules"], `a sale with rules needs ${needsExact}`);
      refuseFields(settings, ["settings"], { sealed: `sealed bids need ${needsExact}` });
    }
    if (rules.length > 0 && !settings.sealed)
      throw new PlacedError(["rules"], "a sale with rules is sealed, so its bidders cannot answer live");
  },
};
