import { inFull, written } from "../basics/locale.js";
import { count, listOf, timesName } from "../basics/text.js";
import { groupBy } from "../bundles/bundles.js";
import type { Offer, OfferBid, Taken } from "../protocol/offer.js";
import { lotsIn } from "./read-back.js";

// The sentences address nobody, so that they serve the supplier, the buyer and the command alike.

/** One unit of one lot, so that taking it several times is buying several units. */
export function isUnitBid({ items }: Pick<OfferBid, "items">): boolean {
  const lots = lotsIn(items);
  return lots.length === 1 && lots[0][1] === 1;
}

function subjectOf({ items }: OfferBid): string {
  const names = lotsIn(items).map(([name, units]) => timesName(name, units));
  return names.length > 1 ? `${listOf(names, Infinity)} together` : names[0];
}

function rangeOf(least: number, most: number, noun: string): string {
  if (least === most) return `exactly ${count(most, noun)}`;
  return `${least > 1 ? `${written(least)} to` : "up to"} ${count(most, noun)}`;
}

const chargeOf = ({ fixed }: OfferBid): string => (fixed ? `, plus a fixed charge of ${inFull(fixed)}` : "");

/** "North and South together for 150,000.00", or "Gloves at 0.042 each, for up to 200,000 units". */
export function bidInWords(bid: OfferBid): string {
  const { least = 1, most = 1 } = bid;
  const [subject, price] = [subjectOf(bid), inFull(bid.price)];
  if (most === 1) return `${subject} for ${price}${chargeOf(bid)}`;
  return isUnitBid(bid)
    ? `${subject} at ${price} each, for ${rangeOf(least, most, "unit")}${chargeOf(bid)}`
    : `${subject} for ${price} each time, ${rangeOf(least, most, "time")}${chargeOf(bid)}`;
}

/** A discount that asks for more units and gives no more is never the best, and so is left out. */
function discountsInWords({ discounts = [] }: Offer): string[] {
  const steps = discounts
    .toSorted((a, b) => a.from - b.from || b.percent - a.percent)
    .filter(({ percent }, at, all) => percent > 0 && all.slice(0, at).every((lower) => lower.percent < percent))
    .map(({ from, percent }) => `${written(percent, 0, 10)}% from ${count(from, "unit")} on`);
  if (steps.length === 0) return [];
  return [`A discount comes off the whole price, fixed charges included: ${steps.join(", or else ")}`];
}

/** An offer in plain sentences: one for each bid or either-or group, and then those on the whole. */
export function offerInWords(offer: Offer): string[] {
  const { bids, fixed, mostUnits } = offer;
  if (bids.length === 0) return ["Nothing is offered."];
  return [
    ...[...groupBy(bids, (bid) => bid.group ?? bid).values()].map((group) =>
      group.length > 1 ? `At most one of these: ${group.map(bidInWords).join("; or else ")}` : bidInWords(group[0]),
    ),
    ...(fixed ? [`If anything is awarded, a fixed charge of ${inFull(fixed)} is added once`] : []),
    ...(mostUnits === undefined ? [] : [`At most ${count(mostUnits, "unit")} can be awarded in all`]),
    ...discountsInWords(offer),
  ].map((sentence) => `${sentence}.`);
}

/** The bids that make up an award, a line for each: "200,000 × Gloves at 0.042 each". */
export function takenInWords({ bids }: Offer, taken: Taken): string[] {
  return taken.map(([at, times]) => {
    const bid = bids[at];
    const [subject, price] = [subjectOf(bid), inFull(bid.price)];
    if (times === 1) return `${subject} for ${price}${chargeOf(bid)}`;
    return isUnitBid(bid)
      ? `${timesName(subject, times)} at ${price} each${chargeOf(bid)}`
      : `${subject}, ${count(times, "time")} at ${price} each${chargeOf(bid)}`;
  });
}
