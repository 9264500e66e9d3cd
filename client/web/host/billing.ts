import { asShown, owesOf } from "../../../shared/money/money.js";
import type { AuctionResult, BidderResult } from "../../../shared/protocol/result.js";

/** In a lottery someone can owe without having won. */
export function isBilled(bidder: BidderResult, result: AuctionResult): boolean {
  return bidder.items.length > 0 || owesOf(bidder, result) > 0;
}

export function withCurrency(heading: string, currency?: string): string {
  return currency ? `${heading}, ${currency}` : heading;
}

/** The parts of her payment, if they add up as they are shown: with no currency, they are rounded only for show. */
export function partsOf(bidder: BidderResult, result: AuctionResult): [label: string, amount: number][] {
  if (!bidder.split) return [];
  const { reserves, others } = bidder.split;
  const shown = (value: number): number => asShown(value, result.currency);
  const owes = shown(owesOf(bidder, result));
  if (Math.abs(shown(reserves) + shown(others) - owes) > 1e-15 * owes) return [];
  return [
    ["Reserves (the seller’s lowest prices)", reserves],
    ["What other bidders gave up", others],
  ];
}
