import { unsoldByReason } from "../shared/explain.js";
import { rulesOf } from "../shared/mechanisms/registry.js";
import type { AuctionResult } from "../shared/protocol/result.js";
import { amount, count, counted, listOf } from "../shared/text.js";
import { tableLines, wrap } from "./terminal.js";

export function resultLines(name: string, result: AuctionResult): string[] {
  const { bidders, unsold } = result;
  const sold = bidders.flatMap(({ items }) => items).length;
  const { words, charges, explainOutcome } = rulesOf(result);
  const all = [...bidders.flatMap(({ items }) => items), ...unsold.map(({ item }) => item)];
  const supply = count(all.length, new Set(all).size < all.length ? "unit" : "lot");
  const header = ["Bidder", ...(words.share ? [words.share] : []), "Worth", "Pays", "Wins"];
  const rows = bidders.map(({ name, share, value, payment, items }) => [
    name,
    ...(words.share ? [amount(share)] : []),
    value === null ? "?" : amount(value),
    amount(payment),
    items.length > 0 ? counted(items).join(", ") : "nothing",
  ]);
  return [
    `${name} (${words.title.toLowerCase()}): ${supply}, ${count(bidders.length, "bidder")}, ${count(result.rounds, "round")}`,
    "",
    ...(rows.length > 0 ? [...tableLines(header, rows), ""] : []),
    `${charges ? "Sold" : "Allocated"}: ${sold} of ${supply}. Value created: ${amount(result.welfare)}. Payments: ${amount(result.revenue)}.`,
    ...unsoldByReason(unsold).flatMap(({ items, why }) =>
      wrap(`Unsold: ${items.length}, because ${why}: ${listOf(counted(items))}.`),
    ),
    "",
    ...wrap(explainOutcome(result)),
  ];
}
