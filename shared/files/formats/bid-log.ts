import { invalidInput, LotwiseError } from "../../basics/errors.js";
import { LIMITS } from "../../basics/limits.js";
import { quote } from "../../basics/text.js";
import type { AuctionFile } from "../../protocol/market.js";
import type { Source } from "../source.js";
import { isTick } from "../tables/cell-values.js";
import { hasAmounts } from "../tables/contents.js";
import type { Figures } from "../tables/figures.js";
import type { Grid } from "../tables/grid.js";
import { folded, lotKey, senseOf } from "../tables/headings.js";
import { type Staged, tableFormat } from "../tables/layout.js";
import { emailIn, type Naming, namingOfBidders, repeatedNames, unclearNaming } from "../tables/naming.js";
import { doubt } from "../tables/roles.js";
import { castByStatus } from "../tables/submissions.js";
import type { Row } from "../tables/table.js";
import { type TableLot, UnitValues } from "../tables/unit-values.js";

/** The likeliest first. Beside a bid, "Value" is the seller's estimate. */
function amountColumns(grid: Grid): number[] {
  const all = (["bid", "unit-bid", "value"] as const).map((meaning) => grid.withMeaning(meaning));
  const given = all.flat().filter((column) => grid.given(column));
  return [given, ...all].find((columns) => columns.length > 0) ?? [];
}

/** By its heading, or as the only column that none explains. */
function itemColumn(grid: Grid): number | undefined {
  const [named] = grid.withMeaning("item", "lot-number");
  const isTicks = (column: number): boolean => grid.cells(column).every(isTick);
  const hasCounts = grid.rows.some(({ cells }) =>
    cells.some((cell) => ["quantity", "supply"].includes(senseOf(cell)?.meaning ?? "")),
  );
  // A bid table may sell a lot that is called "Product".
  if (named !== undefined)
    return grid.given(named) ||
      (/^(item|lot)\b/.test(folded(grid.heading(named))) && !/s$/.test(grid.heading(named))) ||
      !(isTicks(named) || hasCounts)
      ? named
      : undefined;
  const [only, ...others] = grid.columns.filter((column) => !grid.meaning(column));
  const mayBeCounts =
    only !== undefined &&
    hasAmounts(grid.content(only)) &&
    grid.withMeaning("bid").some((column) => /^bid$/i.test(grid.heading(column)));
  return only === undefined ||
    others.length > 0 ||
    grid.rows.length < 2 ||
    isTicks(only) ||
    hasCounts ||
    mayBeCounts ||
    !namingOfBidders(grid)
    ? undefined
    : only;
}

function naming({ grid }: Source): Naming | undefined {
  const item = amountColumns(grid).length > 0 ? itemColumn(grid) : undefined;
  // "Items" with a number below it is how many she wants.
  if (
    item === undefined ||
    (!grid.given(item) && /^(item|lot)s$/.test(folded(grid.heading(item))) && grid.content(item) === "amounts")
  )
    return undefined;
  const [number] = grid.withMeaning("bidder-number");
  return namingOfBidders(grid) ?? (number === undefined ? unclearNaming(grid) : [[number, "bidder"]]);
}

function cast(table: Staged): void {
  const { grid, casting } = table;
  const [[amount, second], item = 0] = [amountColumns(grid), itemColumn(grid)];
  const perUnit = grid.meaning(amount) === "unit-bid";
  const isGuess = !grid.meaning(item) && hasAmounts(grid.content(item));
  const question = `is this a log in which ${quote(grid.heading(item))} numbers the lot and ${quote(grid.heading(amount))} is the bid?`;
  casting.castColumn(item, isGuess ? doubt(question, "item") : "item");
  casting.castColumn(amount, perUnit ? "unit-bid" : "bid");
  if (second !== undefined)
    casting.castColumn(
      second,
      doubt(`is the bid here, or under ${quote(grid.heading(amount))}?`, perUnit ? "unit-bid" : "bid", "ignore"),
    );
  // Columns that would change who wins are never passed over.
  for (const column of grid.withMeaning("budget", "most-items", "limit"))
    casting.castColumn(
      column,
      doubt(
        "a log of bids cannot hold limits. Use a sheet with a column for each lot. Is this to be left out?",
        "ignore",
      ),
    );
  for (const role of ["email", "bidder-number", "status", "reserve", "quantity", "supply", "lot-number"] as const)
    for (const column of grid.withMeaning(role))
      casting.castColumn(column, role === "supply" && !perUnit ? "ignore" : role);
  for (const column of grid.withMeaning("item"))
    if (/^lot\P{L}*$/iu.test(grid.heading(column))) casting.castColumn(column, "lot-number");
  castByStatus(table);
}

/** Two people, or two lots, of one name would be merged, unless a number or an address tells on them. */
function checkNamesakes(grid: Grid, nameOf: (row: Row) => string, columns: readonly number[]): void {
  for (const column of columns) {
    const firsts = new Map<string, Row>();
    for (const row of grid.rows.filter((each) => grid.cell(each, column) !== "")) {
      const first = firsts.get(nameOf(row)) ?? row;
      firsts.set(nameOf(row), first);
      const [here, there] = [grid.cell(row, column), grid.cell(first, column)];
      if (here === there || lotKey(here) === lotKey(there)) continue;
      const cause = `${quote(nameOf(row))} has ${quote(there)} on ${grid.place(first)}`;
      grid.refuse(row, column, `${cause}. Make them agree, or tell the names apart`);
    }
  }
}

/** Each lot, with the first row that names it. */
function findLots(grid: Grid, column: number, itemOf: (row: Row) => string): Map<string, Row> {
  const lots = new Map<string, Row>();
  for (const row of grid.rows) {
    if (!lots.has(itemOf(row)) && lots.set(itemOf(row), row).size > LIMITS.items)
      throw new LotwiseError("too-large", `${grid.place(row)}: an auction can have at most ${LIMITS.items} items`);
  }
  // As a lot of its own, "Lamp + Desk" would sell the lamp twice.
  const keys = new Set([...lots.keys()].map(folded));
  for (const [name, row] of lots) {
    const parts = name.split(/[,;+&]| and /).map(folded);
    if (parts.length > 1 && parts.every((part) => keys.has(part)))
      grid.refuse(row, column, `${quote(name)} seems to be several lots. For bids on packages, use a bid table`);
  }
  return lots;
}

/** A figure that belongs to the lot, so that all its rows must agree on it. */
function readByLot(
  grid: Grid,
  column: number | undefined,
  itemOf: (row: Row) => string,
  noun: string,
  read: (row: Row, column: number) => number | undefined,
): Map<string, number> {
  const figures = new Map<string, number>();
  if (column === undefined) return figures;
  for (const row of grid.rows) {
    const figure = read(row, column);
    if (figure === undefined) continue;
    const earlier = figures.get(itemOf(row)) ?? figure;
    if (earlier !== figure)
      grid.refuse(row, column, `an earlier row gives ${quote(itemOf(row))} a ${noun} of ${earlier}`);
    figures.set(itemOf(row), figure);
  }
  return figures;
}

function read(table: Staged & { figures: Figures }): AuctionFile {
  const { source, grid, casting, figures } = table;
  const { supply, warn } = source;
  if (grid.rows.length === 0) throw invalidInput("this log has no bids below its header");
  const [item = 0, units, whole, perUnit] = (["item", "quantity", "bid", "unit-bid"] as const).map((role) =>
    casting.column(role),
  );
  const amount = perUnit ?? whole ?? 0;
  const bidderOf = repeatedNames(grid, table.naming, "bidder", warn);
  const itemOf = repeatedNames(grid, [[item, "item"]], "lot", warn);
  const firstRows = findLots(grid, item, itemOf);
  checkNamesakes(grid, bidderOf, [...casting.columnsOf("email"), ...casting.columnsOf("bidder-number")]);
  checkNamesakes(grid, itemOf, casting.columnsOf("lot-number"));
  const reserves = readByLot(grid, casting.column("reserve"), itemOf, "reserve", (row, column) =>
    figures.amount(row, column),
  );
  const supplies = readByLot(grid, casting.column("supply"), itemOf, "supply", (row, column) =>
    figures.quantity(row, column),
  );
  const lots = new Map<string, TableLot>();
  for (const [name, row] of firstRows)
    lots.set(name, { name, quantity: grid.at(row, item, () => supply.of(name, supplies.get(name))) });

  const unitValues = new UnitValues(table, 'Say how many there are in a column called "Supply"');
  const bidders = new Map<string, { email?: string; values: Map<string, number | number[]> }>();
  const repeats: Row[] = [];
  for (const row of grid.rows) {
    const bidder = bidders.get(bidderOf(row)) ?? {
      ...emailIn(grid, casting, row),
      values: new Map<string, number | number[]>(),
    };
    bidders.set(bidderOf(row), bidder);
    const lot = lots.get(itemOf(row)) ?? { name: itemOf(row) };
    const value = figures.amount(row, amount) ?? grid.refuse(row, amount, "the bid has no amount");
    const wanted = (units !== undefined && figures.quantity(row, units)) || 1;
    if (wanted > 1 && perUnit === undefined)
      grid.refuse(
        row,
        units ?? amount,
        'is the amount for one unit, or for all? If for one, head its column "Bid per unit". If for all or none, use a bid table',
      );
    const bid = grid.at(row, units ?? amount, () => unitValues.of(lot, [{ units: wanted, value }]));
    const earlier = bidder.values.get(lot.name);
    if (earlier !== undefined && (lot.quantity ?? 1) > 1) {
      const question = `does this bid replace the earlier one of ${quote(bidderOf(row))} on ${quote(lot.name)}, or add to it?`;
      grid.refuse(row, item, `${question} Keep one row, or use a sheet of values`);
    }
    if (earlier !== undefined) repeats.push(row);
    bidder.values.set(lot.name, typeof earlier === "number" ? Math.max(value, earlier) : bid);
  }
  if (repeats.length > 0) {
    const [row] = repeats;
    warn(
      `${grid.place(row)}: ${quote(bidderOf(row))} bids again on ${quote(itemOf(row))}; only the highest such bid counts (${repeats.length} in all)`,
    );
  }
  return {
    items: [...lots.values()].map((lot) => ({ ...lot, reserve: reserves.get(lot.name) })),
    bidders: [...bidders].map(([name, { values, ...contact }]) => ({
      name,
      ...contact,
      valuation: { type: "additive", values: Object.fromEntries(values) },
    })),
  };
}

/** What forms and shops export: a bidder, one lot and an amount on each row. She may win any number of her bids. */
export const bidLog = tableFormat({
  name: "bid-log",
  title: "log of bids",
  rowsName: "bidders",
  roles: [
    "item",
    "lot-number",
    "bid",
    "unit-bid",
    "quantity",
    "supply",
    "reserve",
    "email",
    "bidder-number",
    "time",
    "status",
  ],
  naming,
  cast,
  read,
});
