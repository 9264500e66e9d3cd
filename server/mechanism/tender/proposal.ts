import type { Counts } from "../../../shared/bundles/counts.js";
import { exactSum } from "../../../shared/money/decimal.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import type { Contract, Proposal } from "../../../shared/protocol/tender-result.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import { NoAwardError } from "../../../shared/tenders/no-award.js";
import { OfferReader, priceOfTaken } from "../../../shared/tenders/offer.js";
import type { BidBook } from "../bids/bid-book.js";
import { type Packing, unitsIn } from "../bids/column.js";
import { packingOf, shortfallOf } from "../bids/solution.js";
import type { SealedSearch } from "../exact/sealed/search.js";
import { earlyStopOf } from "../payments/ranges.js";

/** An award in the tender's own words. */
export function awardOf(
  book: BidBook,
  packing: Packing,
): { cost: number; unbought: Proposal["unbought"]; bidders: Contract[] } {
  const { items, seats } = book.terms;
  const reader = new OfferReader(items);
  const byName = (units: Counts): Record<string, number> =>
    Object.fromEntries(units.map(([item, count]) => [items[item].name, count]));
  const bySeat = new Map(packing.map((column) => [column.seat, column]));
  return {
    cost: exactSum(packing.map(({ weight }) => -weight)),
    unbought: byName(shortfallOf(book, packing)),
    bidders: seats.map(({ name, offer }, seat) => {
      const column = bySeat.get(seat);
      if (!column?.bids || !offer) return { name, award: {}, bids: [], price: 0 };
      return {
        name,
        award: byName(unitsIn(column)),
        bids: column.bids,
        price: priceOfTaken(reader.read(offer), column.bids),
      };
    }),
  };
}

/** As costs. */
export function boundsOf(book: BidBook, economies: readonly Economy[]): Pick<Proposal, "bound" | "gap"> {
  const stop = earlyStopOf(book, economies);
  return stop ? { bound: -stop.bound, gap: stop.gap } : {};
}

export function proposalOf(book: BidBook, economy: Economy): Proposal {
  if (economy.unmet === undefined) return { ...awardOf(book, packingOf(book, economy)), ...boundsOf(book, [economy]) };
  return { cost: null, cause: economy.unmet, unbought: {}, bidders: awardOf(book, []).bidders };
}

/** The best award under these rules, or why there is none. */
export async function economyUnder(search: SealedSearch, rules: readonly AwardRule[]): Promise<Economy> {
  try {
    return (await search.under(rules).solve([]))[0];
  } catch (error) {
    if (!(error instanceof NoAwardError)) throw error;
    return { without: null, allocation: [], prices: [], unmet: error.message };
  }
}
