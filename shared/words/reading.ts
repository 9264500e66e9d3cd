import { count, listOf, quote, timesName } from "../basics/text.js";
import type { ColumnRole, Reading } from "../files/tables/roles.js";
import { type Market, quantityOf } from "../protocol/market.js";

const LIMITS: [ColumnRole, string][] = [
  ["budget", "Budgets"],
  ["most-items", "Limits on lots"],
  ["reserve", "Reserves"],
  ["ceiling", "Ceilings"],
  ["quantity", "Quantities"],
  ["supply", "Supply"],
];

/** What a table was taken to say, in a line or two. */
export function readingInWords(title: string, { columns, rows }: Reading, { items, bidders, side }: Market): string {
  const some = (noun: string, names: string[]): string =>
    names.length > 0 ? `${count(names.length, noun)} (${listOf(names, 5)})` : `no ${noun}s`;
  const lots = some(
    "lot",
    items.map((item) => timesName(item.name, quantityOf(item))),
  );
  const people = some(
    side === "buy" ? "supplier" : "bidder",
    bidders.map(({ name }) => name),
  );
  const limits = LIMITS.flatMap(([role, noun]) => [
    ...columns.filter((column) => column.role === role).map(({ heading }) => `${noun}: column ${quote(heading)}.`),
    ...rows.filter((row) => row.role === role).map(({ key }) => `${noun}: ${key}.`),
  ]);
  return [`Read as a ${title}, with ${lots} and ${people}.`, ...(limits.length > 0 ? limits : ["No limits."])].join(
    " ",
  );
}
