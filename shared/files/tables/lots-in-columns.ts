import { quote } from "../../basics/text.js";
import { isNoBid, looksLikeValues } from "./cell-values.js";
import { hasAmounts, roughAmount, whyNumbering } from "./contents.js";
import type { Figures } from "./figures.js";
import type { Grid } from "./grid.js";
import { folded, isGeneric, type Meaning, senseOf, speaksOfTotal, withoutQuestion } from "./headings.js";
import type { Staged } from "./layout.js";
import { labelOf, namesAbove } from "./naming.js";
import { type ColumnRole, doubt, type RowRole, type Verdict } from "./roles.js";
import { summariesAmong } from "./summaries.js";
import type { Row } from "./table.js";
import type { TableLot } from "./unit-values.js";

// The roles in a table that has a row for each bidder or bid, and a column for each lot.

const KEPT: Partial<Record<Meaning, ColumnRole>> = {
  email: "email",
  "bidder-number": "bidder-number",
  status: "status",
};
const NO_LOTS: (Meaning | undefined)[] = ["aside", "summary", "time", "name", "bidder", "first-name", "last-name"];
const IN_ROWS =
  'the lots seem to be in rows. Put bidders in rows and lots in columns. A catalogue of lots alone has no column "Bidder".';

/** What its heading says, as far as its cells bear that out. */
function byHeading(grid: Grid, column: number): Verdict<ColumnRole> | undefined {
  const [meaning, heading] = [grid.meaning(column), grid.heading(column)];
  if (!meaning || meaning === "reference") return undefined;
  if (KEPT[meaning]) return KEPT[meaning];
  if (!hasAmounts(grid.content(column)) && meaning !== "item") return "ignore";
  // "Phone" may be for sale, and so may "Notes (signed)".
  const mayBeLot =
    meaning === "phone"
      ? grid.cells(column).some((cell) => /^\d{1,5}([.,]\d\d?)?$/.test(cell))
      : /[([]/.test(heading) && meaning === "aside" && !/^duration/i.test(heading);
  if (mayBeLot) return doubt(`is ${quote(heading)} a lot?`, "lot", "ignore");
  if (meaning === "phone" || NO_LOTS.includes(meaning)) return "ignore";
  if (meaning === "limit") return doubt("is this a limit on money or on lots?", "budget", "most-items", "ignore");
  if (meaning === "reserve" || meaning === "ceiling")
    return doubt(`${IN_ROWS} Or is ${quote(heading)} a lot, or to be left out?`, "lot", "ignore");
  if (meaning === "item" && !/^(auction )?(lot|item)s?\b/.test(folded(heading))) return undefined;
  const remedy = 'Give each lot a column of its own, or use the headings "Bidder", "Item" and "Bid".';
  return doubt(
    `${quote(heading)} does not look like a lot's name. ${remedy} Or is it a lot, or to be left out?`,
    "lot",
    "ignore",
  );
}

/** A column that holds no amount is no lot. */
function byContent(grid: Grid, column: number): Verdict<ColumnRole> | undefined {
  const content = grid.content(column);
  if (content === "emails") return "email";
  // A spreadsheet turns a typed 1.5 into a date, which has no time of day.
  if (content === "times")
    return grid.cells(column).every((cell) => !cell || cell.endsWith(" 00:00:00")) ? undefined : "ignore";
  if (content === "phones" || content === "addresses") return "ignore";
  return content === "words" && grid.cells(column).filter((cell) => !isNoBid(cell)).length > 1 ? "ignore" : undefined;
}

/** Casts the columns that are no lots by what they say or hold, and returns the others. */
export function castAsides({ grid, casting }: Staged): number[] {
  casting.castColumn(
    grid.withMeaning("time").find((column) => !hasAmounts(grid.content(column))),
    "time",
  );
  // "Bid (Canoe)" and "Bid (Tent)" are lots.
  const amounts = grid.withMeaning("bid", "unit-bid", "value").filter((column) => !grid.given(column));
  const named = amounts.length > 1 && amounts.every((column) => /[([]/.test(grid.heading(column))) ? amounts : [];
  casting.castColumns((column) => (named.includes(column) ? undefined : byHeading(grid, column)));
  const open = casting.uncast;
  const texts = open.filter((column) => byContent(grid, column) === "ignore" && grid.content(column) === "words");
  // With one column of figures beside it, the text may name a lot on each row.
  if (texts.length > 0 && open.length - texts.length + casting.columnsOf("lot").length <= 1)
    casting.castColumn(
      texts[0],
      doubt(`does ${quote(grid.heading(texts[0]))} name the lot of each row, as in a log of bids?`, "item", "ignore"),
    );
  casting.castColumns((column) => byContent(grid, column));
  return casting.uncast;
}

/** By its name alone. */
function byName({ grid, casting, naming }: Staged, row: Row): Verdict<RowRole> | undefined {
  const name = labelOf(grid, naming, row);
  const meaning = senseOf(name)?.meaning;
  if (meaning === "reserve") return meaning;
  if (meaning === "quantity" || meaning === "supply") return "quantity";
  const describes = meaning && ["detail", "value", "description", "category", "lot-number"].includes(meaning);
  return describes ? casting.leaveOut(row, "a remark on the lots") : undefined;
}

export function castSpecialRows(table: Staged): void {
  table.casting.castRows((row) => byName(table, row));
}

const WHAT_ROW: RowRole[] = ["data", "ignore", "reserve", "quantity"];

/** A row that is named in the words of the trade is no person. */
export function castGenericRows({ grid, casting, naming }: Staged): void {
  casting.castRows((row) => {
    const name = labelOf(grid, naming, row);
    return isGeneric(name) ? doubt(`is ${quote(name)} a bidder?`, ...WHAT_ROW) : undefined;
  });
}

function median(amounts: readonly number[]): number {
  const positive = amounts.filter((amount) => amount > 0).sort((a, b) => a - b);
  return positive[Math.floor((positive.length - 1) / 2)] ?? 0;
}

/** A first row whose small whole numbers lie far below all the bids may say how many there are. */
function mayBeCounts([first, ...others]: readonly number[][]): boolean {
  const isCount = (own: number, lot: number): boolean =>
    Number.isInteger(own) &&
    own > 0 &&
    own <= others.length &&
    others.every((bids) => bids[lot] === 0 || bids[lot] >= 10 * own);
  return others.length > 1 && first.length > 1 && first.every(isCount);
}

/** Questions the rows and `columns` of amounts that do not look like bids. The rest of the columns are lots. */
export function castByAmounts(table: Staged, columns: readonly number[]): void {
  const { grid, casting, naming } = table;
  const all = [...casting.columnsOf("lot"), ...columns].sort((a, b) => a - b);
  const byColumn = (): number[][] => all.map((column) => grid.cells(column).map(roughAmount));
  const amounts = byColumn();
  const headings = withoutQuestion(all.map((column) => grid.heading(column)));
  const medians = amounts.map(median);
  const ofColumns = summariesAmong(amounts, (at) => speaksOfTotal(headings[at]) && isGeneric(headings[at]));
  all.forEach((column, at) => {
    const [heading, summary] = [headings[at], ofColumns.get(at)];
    if (summary && speaksOfTotal(heading)) casting.castColumn(column, "ignore");
    const cells = grid.cells(column);
    const typical = all.length > 50 ? median(medians) : median(medians.toSpliced(at, 1));
    const numbering = whyNumbering(cells, typical, column < naming[0][0]);
    const isText =
      grid.content(column) === "other" &&
      cells.filter(Boolean).length > 1 &&
      cells.every((cell) => cell === "" || /\p{L}{3}/u.test(cell));
    const why = summary
      ? `is the ${summary} of the other columns`
      : numbering
        ? `looks like ${numbering}`
        : isText
          ? "holds no amounts"
          : isGeneric(heading) && "does not look like a lot's name";
    const options: ColumnRole[] = isGeneric(heading) ? ["lot", "ignore", "budget"] : ["lot", "ignore"];
    casting.castColumn(column, why ? doubt(`${quote(heading)} ${why}. Is it a lot?`, ...options) : "lot");
  });

  const lots = casting.columnsOf("lot");
  const names = grid.rows.map((row) => labelOf(grid, naming, row));
  const byRow = grid.rows.map((row) => lots.map((column) => roughAmount(grid.cell(row, column))));
  const ofRows = summariesAmong(byRow, (at) => speaksOfTotal(names[at]) && isGeneric(names[at]));
  casting.castRows((row, at) => {
    const [name, summary] = [names[at], ofRows.get(at)];
    if (summary && (name === "" || (speaksOfTotal(name) && isGeneric(name))))
      return casting.leaveOut(row, `the ${summary} of other rows`);
    if (summary) return doubt(`${quote(name)} is the ${summary} of the other rows. Is it a bidder?`, "data", "ignore");
    const cells = lots.map((column) => grid.cell(row, column));
    if (
      at === 0 &&
      lots.length > 1 &&
      cells.every((cell) => /\p{L}{3}/u.test(cell) && !isNoBid(cell) && !looksLikeValues(cell))
    )
      return doubt("this row holds no amounts. Is it a bidder, or more headings?", "data", "ignore", "header");
    return at === 0 && mayBeCounts(byRow)
      ? doubt(`is ${quote(name)} a bidder, or how many there are of each lot?`, "data", "quantity")
      : undefined;
  });
}

/** The lots that head the columns, with what the special rows say of them. */
export function lotsOf({
  source,
  grid,
  casting,
  figures,
}: Staged & { figures: Figures }): (TableLot & { column: number; reserve?: number })[] {
  const { supply, warn } = source;
  const columns = casting.columnsOf("lot");
  const [counts, reserves] = [casting.row("quantity"), casting.row("reserve")];
  const limits = (["bid", "budget", "most-items"] as const).flatMap((role) => casting.columnsOf(role));
  for (const column of limits)
    if (counts && !isNoBid(grid.cell(counts, column)))
      grid.refuse(counts, column, "this row gives the lots' quantities, so this cell must be empty");
  return namesAbove(grid, columns, "items").map((name, at) => {
    const column = columns[at];
    const [stated, real] = [counts && figures.quantity(counts, column), supply.inAuction(name)];
    if (counts && stated !== undefined && (real ?? stated) !== stated)
      warn(
        `${grid.place(counts)}: the auction has ${real} of ${quote(name)}, not ${stated}. This row does not say how many you want`,
      );
    const quantity = counts ? grid.at(counts, column, () => supply.of(name, stated)) : supply.of(name);
    return { name, column, quantity, reserve: reserves && figures.amount(reserves, column) };
  });
}
