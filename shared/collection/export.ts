import { counted, timesName } from "../basics/text.js";
import { cash, toCsv, yes } from "../files/write-csv.js";
import { exactSum } from "../money/decimal.js";
import type { Account, Ledger } from "../protocol/ledger.js";
import { markedName } from "../words/explain.js";
import { isActive } from "./accounts.js";

/** It begins as `owesCsv` does, with the audited result. The last row, which names nobody, has the totals. */
export function accountsCsv(
  all: readonly Account[],
  emails: ReadonlyMap<string, string | undefined>,
  currency?: string,
): string {
  const accounts = all.filter(isActive);
  const byHand = ({ bought }: Account): number => exactSum(bought.map(({ price }) => price));
  const total = (amountOf: (account: Account) => number): string | number =>
    cash(exactSum(accounts.map(amountOf)), currency);
  const balance = ["due", "paid", "outstanding"] as const;
  return toCsv(
    [
      ...["Bidder", "Lots", "Owes", "Currency", "Voided", "Sold by hand", "For those"],
      ...["Due now", "Paid", "Outstanding", "Collected", "Reference", "Email"],
    ],
    [
      ...accounts.map((account) => [
        ...[markedName(account), counted(account.won).join("; "), cash(account.owes, currency), currency ?? null],
        yes(account.voided),
        account.bought.map(({ item, units }) => timesName(item, units)).join("; "),
        cash(byHand(account), currency),
        ...balance.map((field) => cash(account[field], currency)),
        ...[yes(account.collected), account.reference, emails.get(account.name) ?? null],
      ]),
      [
        ...[null, "Total", total(({ owes }) => owes), currency ?? null, null, null, total(byHand)],
        ...balance.map((field) => total((account) => account[field])),
        ...[null, null, null],
      ],
    ],
  );
}

/** Every posting, in order. */
export function ledgerCsv(ledger: Ledger, currency?: string): string {
  const details = ({ posting }: Ledger[number]): (string | number | null)[] => {
    switch (posting.kind) {
      case "paid":
        return ["paid in all", null, cash(posting.amount, currency), null];
      case "collected":
        return [posting.collected ? "collected" : "not collected", null, null, null];
      case "voided":
        return [posting.voided ? "win voided" : "win restored", null, null, posting.note ?? null];
      case "sold":
        return ["sold by hand", timesName(posting.item, posting.units), cash(posting.price, currency), null];
      case "sale-undone":
        return ["sale by hand undone", null, null, `undoes entry ${posting.sale + 1}`];
    }
  };
  return toCsv(
    ["Entry", "Time", "Buyer", "What", "Lots", "Amount", "Note"],
    ledger.map((line, at) => [at + 1, line.at, line.posting.name, ...details(line)]),
  );
}
