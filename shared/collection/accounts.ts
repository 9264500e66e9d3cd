import { exactSum } from "../money/decimal.js";
import { asShown, decimalsOf, owesOf } from "../money/money.js";
import type { Account, Ledger } from "../protocol/ledger.js";
import type { AuctionResult } from "../protocol/result.js";

// The result never changes. What each buyer owes today is the result, read with the treasurer's ledger.

/** Short enough for a bank transfer. `place` is her seat's position; buyers with no seat follow. */
const referenceOf = (auction: string, place: number): string => `${auction.slice(0, 5).toUpperCase()}-${place + 1}`;

/** The seats in order, and then the buyers who had none. */
export function accountsOf(auction: string, result: AuctionResult, ledger: Ledger): Account[] {
  const accounts = new Map<string, Account>();
  const open = (name: string, audited?: Partial<Account>): Account => {
    const reference = referenceOf(auction, accounts.size);
    const empty = { won: [], owes: 0, voided: false, bought: [], due: 0, paid: 0, outstanding: 0, collected: false };
    const account = { name, reference, ...empty, ...audited };
    accounts.set(name, account);
    return account;
  };
  for (const bidder of result.bidders) {
    const { name, items, bot } = bidder;
    open(name, { won: items, owes: asShown(owesOf(bidder, result), result.currency), ...(bot && { bot }) });
  }
  for (const [place, { posting }] of ledger.entries()) {
    const account = accounts.get(posting.name) ?? open(posting.name);
    switch (posting.kind) {
      case "paid":
        account.paid = posting.amount;
        break;
      case "collected":
        account.collected = posting.collected;
        break;
      case "voided":
        account.voided = posting.voided;
        account.collected &&= posting.voided;
        break;
      case "sold":
        account.bought.push({ sale: place, item: posting.item, units: posting.units, price: posting.price });
        account.collected = false;
        break;
      case "sale-undone":
        account.bought = account.bought.filter(({ sale }) => sale !== posting.sale);
    }
  }
  return [...accounts.values()].map((account) => {
    const due = exactSum([account.voided ? 0 : account.owes, ...account.bought.map(({ price }) => price)]);
    return { ...account, due, outstanding: exactSum([due, -account.paid]) };
  });
}

/** What she is to collect. A lot is named once for each unit. */
export function lotsOf({ won, voided, bought }: Account): string[] {
  return [...(voided ? [] : won), ...bought.flatMap(({ item, units }) => Array<string>(units).fill(item))];
}

/** She has won, bought, owes or has paid something. In a lottery someone can owe without having won. */
export function isActive({ won, owes, bought, paid }: Account): boolean {
  return won.length > 0 || owes > 0 || bought.length > 0 || paid > 0;
}

/** The units of each lot that the organiser still has: those unsold or voided, less those sold by hand. */
export function unitsLeft({ unsold }: AuctionResult, accounts: readonly Account[]): Map<string, number> {
  const left = new Map<string, number>();
  const add = (item: string, units: number): void => void left.set(item, (left.get(item) ?? 0) + units);
  for (const { item } of unsold) add(item, 1);
  for (const { won, voided, bought } of accounts) {
    for (const item of voided ? won : []) add(item, 1);
    for (const { item, units } of bought) add(item, -units);
  }
  return new Map([...left].filter(([, units]) => units !== 0));
}

export function paymentLinkFor(template: string, { outstanding, reference }: Account, currency?: string): string {
  const amount = currency === undefined ? String(outstanding) : outstanding.toFixed(decimalsOf(currency));
  return template.replaceAll("{amount}", amount).replaceAll("{reference}", reference);
}
