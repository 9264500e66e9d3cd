import { accountsOf, isActive } from "../../../shared/collection/accounts.js";
import { owesOf, totalShown } from "../../../shared/money/money.js";
import type { Account } from "../../../shared/protocol/ledger.js";
import type { AuctionResult, BidderResult } from "../../../shared/protocol/result.js";
import type { ResultProps } from "./hosting.js";

/** In a lottery someone can owe without having won. */
export function isBilled(bidder: BidderResult, result: AuctionResult): boolean {
  return bidder.items.length > 0 || owesOf(bidder, result) > 0;
}

export function withCurrency(heading: string, currency?: string): string {
  return currency ? `${heading}, ${currency}` : heading;
}

/** In order of name. */
export function buyersIn({ auction, view, result }: ResultProps): Account[] {
  return accountsOf(auction.id, result, view.ledger ?? [])
    .filter(isActive)
    .sort((a, b) => a.name.localeCompare(b.name));
}

export function totalOfAccounts(amounts: readonly number[], currency?: string): string {
  return totalShown({ bidders: amounts.map((owes) => ({ payment: owes, owes })), currency });
}
