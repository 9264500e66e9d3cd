import { groupBy } from "../bundles/bundles.js";
import { exactProduct, exactSum } from "../money/decimal.js";
import { type Item, quantityOf } from "../protocol/market.js";
import type { Taken } from "../protocol/offer.js";
import type { Proposal, Quotes } from "../protocol/tender-result.js";
import { cheapestWay } from "./cheapest.js";
import { faultOfTaken, OfferReader, priceOfTaken } from "./offer.js";

/** What one supplier asks for one lot. */
export interface Quote {
  /** For all of it, by her bids on it alone, with their own fixed charges. */
  whole?: { price: number; taken: Taken };
  /** Her lowest price for one unit, where she offers only a part. */
  perUnit?: number;
  /** How many of her packages hold it among other lots. */
  packages: number;
}

export interface Comparison {
  /** By lot, and then by supplier. */
  quotes: Quote[][];
  /** By lot: the supplier whose quote for all of it is lowest. */
  cheapest: (number | undefined)[];
  /** Buying each lot from her, with the suppliers' charges and discounts, and a lot that has none at its ceiling. */
  singles: { total: number; allowed: boolean } | { lacking: string[] };
  /** Doing without everything, if every lot has a ceiling. */
  ceilings?: number;
}

function atCeilings(items: readonly Item[], unitsOf: (item: Item) => number): number {
  return exactSum(items.map((item) => exactProduct(item.ceiling ?? 0, unitsOf(item))));
}

/** The offers side by side, and what the buyer would pay without combining them. */
export function compareQuotes(items: readonly Item[], bidders: Quotes["bidders"]): Comparison {
  const reader = new OfferReader(items);
  const offers = bidders.map(({ offer }) => reader.read(offer ?? { bids: [] }));
  const bySupplier = offers.map((offer) => {
    const holding = groupBy(
      offer.bids.flatMap((bid, number) => bid.units.map(([item]) => ({ item, bid, number }))),
      ({ item }) => item,
    );
    return items.map((lot, item): Quote => {
      const all = holding.get(item) ?? [];
      const alone = all.filter(({ bid }) => bid.units.length === 1);
      const own = { bids: alone.map(({ bid }) => bid), fixed: 0, discounts: [], mostUnits: offer.mostUnits };
      const { taken } = cheapestWay(own, new Map([[item, quantityOf(lot)]]));
      const packages = all.length - alone.length;
      if (taken)
        return {
          whole: { price: priceOfTaken(own, taken), taken: taken.map(([at, times]) => [alone[at].number, times]) },
          packages,
        };
      return alone.length > 0
        ? { perUnit: Math.min(...own.bids.map(({ price, size }) => price / size)), packages }
        : { packages };
    });
  });
  const quotes = items.map((_, item) => bySupplier.map((own) => own[item]));
  const cheapest = quotes.map((row) => {
    const prices = row.map(({ whole }) => whole?.price ?? Infinity);
    const least = Math.min(...prices);
    return least < Infinity ? prices.indexOf(least) : undefined;
  });
  const unquoted = items.filter((_, item) => cheapest[item] === undefined);
  const lacking = unquoted.filter(({ ceiling }) => ceiling === undefined).map(({ name }) => name);
  const taken = bySupplier.map((own, supplier) =>
    own.flatMap(({ whole }, item) => (cheapest[item] === supplier && whole?.taken) || []),
  );
  const total = exactSum([
    atCeilings(unquoted, quantityOf),
    ...offers.map((offer, at) => priceOfTaken(offer, taken[at])),
  ]);
  return {
    quotes,
    cheapest,
    singles:
      lacking.length > 0
        ? { lacking }
        : { total, allowed: offers.every((offer, at) => !faultOfTaken(offer, taken[at])) },
    ceilings: items.every(({ ceiling }) => ceiling !== undefined) ? atCeilings(items, quantityOf) : undefined,
  };
}

/** An award in the same terms: what is paid, with no handicaps, and what is not bought at its ceiling. */
export function outlayOf(
  { bidders, unbought }: Pick<Proposal, "unbought"> & { bidders: readonly { price: number; due?: number }[] },
  items: readonly Item[],
): number {
  const short = atCeilings(items, ({ name }) => (Object.hasOwn(unbought, name) ? unbought[name] : 0));
  return exactSum([short, ...bidders.map(({ price, due = price }) => due)]);
}
