import { explainOutcome, MECHANISM_WORDS, unsoldByReason } from "../shared/explain.js";
import type { AuctionResult } from "../shared/protocol/result.js";
import { amount, count, listOf } from "../shared/text.js";
import { tableLines, wrap } from "./terminal.js";

export function resultLines(name: string, result: AuctionResult): string[] {
  const { mechanism, bidders, unsold } = result;
  const sold = bidders.flatMap(({ items }) => items).length;
  const lottery = mechanism === "lottery";
  const header = ["Bidder", ...(lottery ? ["Could expect"] : []), "Worth", "Pays", "Wins"];
  const rows = bidders.map(({ name, share, value, payment, items }) => [
    name,
    ...(lottery ? [amount(share)] : []),
    value === null ? "?" : amount(value),
    amount(payment),
    items.length > 0 ? items.join(", ") : "nothing",
  ]);
  return [
    `${name} (${MECHANISM_WORDS[mechanism].title.toLowerCase()}): ${count(sold + unsold.length, "lot")}, ${count(bidders.length, "bidder")}, ${count(result.rounds, "round")}`,
    "",
    ...(rows.length > 0 ? [...tableLines(header, rows), ""] : []),
    `${mechanism === "allocate" ? "Allocated" : "Sold"}: ${sold} of ${count(sold + unsold.length, "lot")}. Value created: ${amount(result.welfare)}. Payments: ${amount(result.revenue)}.`,
    ...unsoldByReason(unsold).flatMap(({ items, why }) =>
      wrap(`Unsold: ${items.length}, because ${why}: ${listOf(items)}.`),
    ),
    "",
    ...wrap(explainOutcome(result)),
  ];
}
