import { quote } from "../basics/text.js";
import { PlacedError } from "../basics/validation.js";
import { takesSealedSeats } from "../mechanisms/registry.js";
import { OfferReader } from "../tenders/offer.js";
import { checkRules } from "./check-rules.js";
import { refuseFields } from "./fields.js";
import type { Described, Side } from "./side.js";

/** VCG and core compare with the tender without each winner, which must be possible and must be costed in real prices. */
function checkCounterfactuals(market: Described, review: boolean | undefined, payment: string): void {
  const { items, bidders, rules = [] } = market;
  const barred = (what: string): string => `the payment rule "${payment}" allows no ${what}. Use "bid"`;
  const open = items.findIndex(({ ceiling }) => ceiling === undefined);
  if (open >= 0)
    throw new PlacedError(
      ["items", open, "ceiling"],
      `the payment rule "${payment}" needs a ceiling on every lot, and ${quote(items[open].name)} has none`,
    );
  refuseFields(market, [], { scenarios: barred("scenarios") });
  refuseFields({ review }, ["settings"], { review: barred("review") });
  for (const [at, bidder] of bidders.entries()) refuseFields(bidder, ["bidders", at], { handicap: barred("handicap") });
  rules.forEach((rule, at) => {
    refuseFields(rule, ["rules", at], { least: barred("rule with least") });
    if (rule.count === "spend") throw new PlacedError(["rules", at, "count"], barred("rule on spend"));
  });
}

export const tender: Side = {
  defaults: () => ({ mechanism: "exact", payment: "bid", sealed: true }),

  balanceOf: ({ ceiling }, units, { overbuy }) => ({ least: units, most: overbuy ? Infinity : units, ceiling }),

  describeBounds: (best, bound) =>
    `${best ? `The best award found costs ${best}` : "No award has been found yet,"} and none costs less than ${bound}`,

  checkMarket(market) {
    const { items, bidders, rules = [], scenarios = [] } = market;
    for (const [at, item] of items.entries())
      refuseFields(item, ["items", at], {
        reserve: "a tender has no reserves. The most that a unit is worth is its ceiling",
      });
    const reader = new OfferReader(items);
    bidders.forEach((bidder, at) => {
      refuseFields(bidder, ["bidders", at], { valuation: "a supplier in a tender has an offer, and no valuation" });
      if (bidder.offer) reader.read(bidder.offer, ["bidders", at, "offer"]);
    });
    checkRules(rules, market, ["rules"]);
    scenarios.forEach(({ name, rules }, at) => {
      if (scenarios.findIndex((other) => other.name === name) < at)
        throw new PlacedError(["scenarios", at], `two scenarios are called ${quote(name)}`);
      checkRules(rules, market, ["scenarios", at, "rules"]);
    });
  },

  checkSettings(market, { mechanism, sealed, review, payment = "vcg" }) {
    if (!takesSealedSeats({ mechanism }))
      throw new PlacedError(["settings", "mechanism"], `a tender needs the mechanism exact, not ${mechanism}`);
    if (!sealed)
      throw new PlacedError(["settings", "sealed"], "a tender is sealed, so its suppliers cannot answer live");
    if (payment !== "bid") checkCounterfactuals(market, review, payment);
  },
};
