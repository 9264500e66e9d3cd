import { unsoldByReason } from "../shared/explain.js";
import { rulesOf } from "../shared/mechanisms/registry.js";
import type { AuctionResult } from "../shared/protocol/result.js";
import { amount, count, listOf } from "../shared/text.js";
import { tableLines, wrap } from "./terminal.js";

export function resultLines(name: string, result: AuctionResult): string[] {
  const { bidders, unsold } = result;
  const sold = bidders.flatMap(({ items }) => items).length;
  const { words, charges, explainOutcome } = rulesOf(result);
  const header = ["Bidder", ...(words.share ? [words.share] : []), "Worth", "Pays", "Wins"];
  const rows = bidders.map(({ name, share, value, payment, items }) => [
    name,
    ...(words.share ? [amount(share)] : []),
    value === null ? "?" : amount(value),
    amount(payment),
    items.length > 0 ? items.join(", ") : "nothing",
  ]);
  return [
    `${name} (${words.title.toLowerCase()}): ${count(sold + unsold.length, "lot")}, ${count(bidders.length, "bidder")}, ${count(result.rounds, "round")}`,
    "",
    ...(rows.length > 0 ? [...tableLines(header, rows), ""] : []),
    `${charges ? "Sold" : "Allocated"}: ${sold} of ${count(sold + unsold.length, "lot")}. Value created: ${amount(result.welfare)}. Payments: ${amount(result.revenue)}.`,
    ...unsoldByReason(unsold).flatMap(({ items, why }) =>
      wrap(`Unsold: ${items.length}, because ${why}: ${listOf(items)}.`),
    ),
    "",
    ...wrap(explainOutcome(result)),
  ];
}
