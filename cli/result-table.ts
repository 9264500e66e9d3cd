import { count, counted, joined, listOf } from "../shared/basics/text.js";
import { rulesOf } from "../shared/mechanisms/registry.js";
import { figure, money, owesOf, totalShown } from "../shared/money/money.js";
import type { AuctionResult } from "../shared/protocol/result.js";
import { markedName, unsoldByReason, VALUE_CREATED } from "../shared/words/explain.js";
import { tableLines, wrap } from "./terminal.js";

const LOSSES = { outbid: "outbid", "under-reserve": "no bid above the reserve", "no-bids": "no bids received" };

export function resultLines(name: string, result: AuctionResult): string[] {
  const { bidders, unsold, currency } = result;
  const amount = (value: number): string => figure(value, currency);
  const sold = bidders.flatMap(({ items }) => items).length;
  const { words, charges, explainOutcome } = rulesOf(result);
  const all = [...bidders.flatMap(({ items }) => items), ...unsold.map(({ item }) => item)];
  const supply = count(all.length, new Set(all).size < all.length ? "unit" : "lot");
  const header = [
    "Bidder",
    ...(words.share ? [words.share] : []),
    "Worth",
    currency ? `Pays (${currency})` : "Pays",
    ...(result.gap === undefined ? [] : ["Range if finished"]),
    "Wins",
  ];
  const rows = bidders.map((bidder) => [
    markedName(bidder),
    ...(words.share ? [amount(bidder.share)] : []),
    bidder.value === null ? "?" : amount(bidder.value),
    amount(owesOf(bidder, result)),
    ...(result.gap === undefined ? [] : [bidder.paymentRange?.map(amount).join(" to ") ?? ""]),
    joined(counted(bidder.items)) ||
      (bidder.lost
        ? `nothing (${result.gap && bidder.lost === "outbid" ? "not in the best found" : LOSSES[bidder.lost]})`
        : "nothing"),
  ]);
  return [
    `${name} (${words.title.toLowerCase()}${result.payment ? `, ${result.payment} payments` : ""}): ${supply}, ${count(bidders.length, "bidder")}, ${count(result.rounds, "round")}`,
    "",
    ...(rows.length > 0 ? [...tableLines(header, rows), ""] : []),
    `${charges ? "Sold" : "Allocated"}: ${sold} of ${supply}. Payments: ${totalShown(result)}.`,
    `${VALUE_CREATED}: ${money(result.welfare, currency)}.`,
    ...unsoldByReason(unsold).flatMap(({ items, why }) =>
      wrap(`Unsold: ${items.length}, because ${why}: ${listOf(counted(items))}.`),
    ),
    "",
    ...wrap(explainOutcome(result)),
  ];
}
