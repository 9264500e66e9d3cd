import { nameKey, quote } from "../../basics/text.js";
import { nameSchema, validate } from "../../basics/validation.js";
import { emailSchema } from "../../protocol/market.js";
import type { Warn } from "../decode.js";
import type { Casting } from "./casting.js";
import { hasAmounts } from "./contents.js";
import type { Grid } from "./grid.js";
import { folded, lotKey, withoutQuestion } from "./headings.js";
import { type ColumnRole, doubt, type Verdict } from "./roles.js";
import type { Row } from "./table.js";

/** The columns that name each row: one, or a first and a last name. */
export type Naming = [column: number, role: Verdict<ColumnRole>][];

/** Nothing, unless a heading says that it names people. A form may have left some such columns empty. */
export function namingOfBidders(grid: Grid): Naming | undefined {
  const [[whole], [first], [last]] = [["bidder", "name"] as const, ["first-name"] as const, ["last-name"] as const].map(
    (meanings) => grid.withMeaning(...meanings),
  );
  const holds = (column?: number): column is number => column !== undefined && grid.content(column) !== "empty";
  const isPlain = holds(whole) && grid.meaning(whole) === "name";
  // Beside a surname, "Name" is the other half. Beside both halves it is a form's own column.
  const halves = [holds(first) ? first : isPlain ? whole : undefined, holds(last) ? last : isPlain ? whole : undefined];
  const [given, family] = halves;
  if (given !== undefined && family !== undefined && given !== family && !(whole !== undefined && grid.given(whole)))
    return [
      [given, "first-name"],
      [family, "last-name"],
    ];
  const column = [whole, first, last].find(holds) ?? grid.withMeaning("email").find(holds) ?? whole ?? first ?? last;
  if (column === undefined) return undefined;
  // An address names people only where nothing else could.
  const hasNames = grid.columns.some((other) => !grid.meaning(other) && grid.content(other) === "words");
  return grid.meaning(column) === "email" && hasNames ? undefined : [[column, "bidder"]];
}

/** The first column of text that no heading explains. */
export function firstText(grid: Grid): number | undefined {
  const isText = (column: number): boolean => !hasAmounts(grid.content(column)) || grid.content(column) === "mixed";
  const kinds = ["empty", "times", "phones", "addresses"];
  return grid.columns.find(
    (column) => !grid.meaning(column) && isText(column) && !kinds.includes(grid.content(column)),
  );
}

/** Where no heading says who bids. */
export function unclearNaming(grid: Grid): Naming {
  const question = 'it is not clear which column names the bidders. Give it the heading "Bidder". Is it this one?';
  return [[firstText(grid) ?? grid.columns[0], doubt(question, "bidder")]];
}

/** As it is written, unchecked. */
export function labelOf(grid: Grid, naming: Naming, row: Row): string {
  return naming.length === 1
    ? grid.cell(row, naming[0][0])
    : naming
        .map(([column]) => grid.cell(row, column))
        .join(" ")
        .trim();
}

export function nameIn(grid: Grid, naming: Naming, row: Row): string {
  for (const [column] of naming.slice(1)) grid.at(row, column, String);
  return grid.at(row, naming[0][0], () => validate(nameSchema, labelOf(grid, naming, row).replace(/\s+/g, " ")));
}

/** Reads names that repeat. Those that look alike, or are one number, get their first spelling. */
export function repeatedNames(grid: Grid, naming: Naming, noun: string, warn: Warn): (row: Row) => string {
  const [byText, byKey] = [new Map<string, string>(), new Map<string, string>()];
  return (row) => {
    const label = labelOf(grid, naming, row);
    const known = byText.get(label);
    if (known !== undefined) return known;
    const name = nameIn(grid, naming, row);
    const first = byKey.get(lotKey(name)) ?? name;
    if (folded(first) !== folded(name))
      warn(`${grid.place(row)}: ${quote(name)} was taken for the ${noun} ${quote(first)}`);
    else if (nameKey(first) !== nameKey(name)) {
      const question = `is ${quote(name)} the same ${noun} as ${quote(first)}?`;
      grid.refuse(row, naming[0][0], `${question} Spell them alike, or tell them apart`);
    }
    byKey.set(lotKey(name), first);
    byText.set(label, first);
    return first;
  };
}

/** Her address, if a column has a usable one. */
export function emailIn(grid: Grid, casting: Casting, row: Row): { email?: string } {
  const addresses = casting.columnsOf("email").map((column) => emailSchema.safeParse(grid.cell(row, column)).data);
  const email = addresses.find(Boolean);
  return email ? { email } : {};
}

/** A word processor's quotes, or single ones, mean nothing in CSV. */
function isHalfQuoted(cell: string, next: string): boolean {
  return /^[“„«‘'][^“”»’']*$/.test(cell) && /^[^“„«‘']*[“”»’']$/.test(next);
}

/** The headings of `columns`, as the names of `nouns`. */
export function namesAbove(grid: Grid, columns: readonly number[], nouns: string): string[] {
  const { header } = grid;
  const seen = new Set<string>();
  return withoutQuestion(columns.map((column) => grid.heading(column))).map((heading, at) => {
    const column = columns[at];
    const name = grid.at(header, column, () => validate(nameSchema, heading.replace(/\s+/g, " ")));
    if (!grid.table.omitsEmptyCells && isHalfQuoted(name, grid.heading(column + 1)))
      grid.refuse(header, column, 'a name in quotes was split in two. Only straight quotes (") hold it together');
    if (seen.size === seen.add(lotKey(name)).size)
      grid.refuse(header, column, `two ${nouns} are called ${quote(name)}`);
    return name;
  });
}
