import { counted, listOf, timesName } from "../basics/text.js";
import { money } from "../money/money.js";
import type { Account } from "../protocol/ledger.js";

/** To the buyer: what the organiser has changed since the result. */
export function explainChanges({ won, owes, voided, bought }: Account, currency?: string): string[] {
  const win = won.length > 0 ? `your win of ${listOf(counted(won), Infinity)}` : "your place in the draw";
  return [
    ...(voided ? [`The organiser has voided ${win}, so you do not owe its ${money(owes, currency)}.`] : []),
    ...bought.map(
      ({ item, units, price }) =>
        `After the close, the organiser sold you ${timesName(item, units)} for ${money(price, currency)}.`,
    ),
  ];
}

export function explainBalance({ due, paid, outstanding }: Account, currency?: string): string {
  const shown = (amount: number): string => money(amount, currency);
  if (outstanding < 0) return `You have paid ${shown(paid)}, and are to get ${shown(-outstanding)} back.`;
  if (outstanding === 0) return due > 0 ? `You have paid ${shown(paid)}. Thank you.` : "You owe nothing.";
  return paid > 0
    ? `You have paid ${shown(paid)} of ${shown(due)}, so ${shown(outstanding)} is left to pay.`
    : `You have ${shown(outstanding)} to pay.`;
}
