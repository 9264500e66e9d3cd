import { invalidInput, LotwiseError } from "../../basics/errors.js";
import { LIMITS } from "../../basics/limits.js";
import { listOf, quote } from "../../basics/text.js";
import type { AuctionFile } from "../../protocol/market.js";
import type { Format, Source } from "../source.js";
import { withQuantity } from "../supply.js";
import { BUDGET, folded, type Grid, MOST_ITEMS, RESERVE, VAGUE_LIMIT } from "../tables/grid.js";
import { ITEM_NUMBER, NO, refuseUnclearNames, YES } from "../tables/layout.js";
import { isQuantityRow, readQuantity, type TableLot, UnitValues } from "../tables/quantities.js";
import type { Row } from "../tables/table.js";

/** The better name for a lot first. */
const ITEM = [/^(item|lot|product) (name|title)$/, /^item$/, /^lot$/, /^product$/, ITEM_NUMBER];
const PER_UNIT =
  /^((your )?(bid|offer|amount|price) ?(\(?(per unit|each)\)?|\/ ?unit)|unit (bid|price))( ?\(.*\)| ?\p{Sc})?$/u;
/** Beside a bid, "Value" is the seller's estimate. */
const AMOUNT = [
  /^((your |max(imum|\.)? )?(bid|offer)( amount| price| value)?|amount|price)( ?\(.*\)| ?\p{Sc})?$/u,
  PER_UNIT,
  /^value$/,
];
const BIDDER_NUMBER =
  /^((bidder|customer|buyer) )?e ?mail( address)?$|^(bidder|customer|buyer|paddle) ?(id|no\.?|nr\.?|number|#)$/;
const QUANTITY = /^(quantity|qty\.?|units|count)$/;
const SUPPLY = /^(supply|(quantity|units) available)$/;
const STATUS = /^(bid |order )?(status|state)$/;
const WITHDRAWN = /cancel|withdr|retract|void|refund|delet|reject|invalid/i;

interface Columns {
  bidder: number;
  item: number;
  amount: number;
}

function findColumns(grid: Grid): Columns | undefined {
  const [item] = ITEM.flatMap((heading) => grid.findAll(heading));
  const [amount, second] = AMOUNT.map((heading) => grid.findAll(heading)).find((found) => found.length > 0) ?? [];
  if (item === undefined || amount === undefined) return undefined;
  // A bid table may sell a lot that is called "Product".
  const isTick = (row: Row): boolean => YES.test(grid.cell(row, item)) || NO.test(grid.cell(row, item));
  const isBidTable = (): boolean => grid.rows.every(isTick) || grid.rows.some((row) => isQuantityRow(grid, row));
  if (!/^(item|lot)$/.test(folded(grid.heading(item))) && isBidTable()) return undefined;
  if (second !== undefined)
    grid.refuse(
      grid.header,
      second,
      `is the bid here, or under ${quote(grid.heading(amount))}? Rename the other column`,
    );
  return { bidder: grid.bidderColumn ?? refuseUnclearNames(grid), item, amount };
}

/** Columns that would change who wins are never passed over. */
function checkOtherColumns(grid: Grid, perUnit: boolean): void {
  for (const column of [BUDGET, MOST_ITEMS, VAGUE_LIMIT].flatMap((heading) => grid.findAll(heading)))
    grid.refuse(grid.header, column, "a log of bids cannot hold limits. Use a sheet with a column for each lot");
  const refuseAny = (columns: number[], isBad: (text: string) => boolean, cause: string): void => {
    for (const column of columns) {
      const row = grid.rows.find((each) => isBad(grid.cell(each, column)));
      if (row) grid.refuse(row, column, cause);
    }
  };
  grid.refuseUnheaded(grid.columns);
  refuseAny(
    perUnit ? [] : grid.findAll(QUANTITY),
    (text) => !/^(1([.,]0{1,2})?)?$/.test(text),
    'is the amount for one unit, or for all? If for one, head its column "Bid per unit". If for all or none, use a bid table',
  );
  refuseAny(
    grid.findAll(STATUS),
    (text) => WITHDRAWN.test(text),
    "does this bid stand? Delete the row, or empty this cell",
  );
}

/** Two people, or two lots, of one name would be merged, unless a number or an address tells on them. */
function checkNamesakes(grid: Grid, nameOf: (row: Row) => string, columns: readonly number[]): void {
  for (const column of columns) {
    const firsts = new Map<string, Row>();
    for (const row of grid.rows.filter((each) => grid.cell(each, column) !== "")) {
      const first = firsts.get(nameOf(row)) ?? row;
      firsts.set(nameOf(row), first);
      const [here, there] = [grid.cell(row, column), grid.cell(first, column)];
      if (here === there || folded(here) === folded(there)) continue;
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

function readBidLog(source: Source, columns: Columns): AuctionFile {
  const { grid, supply, warn } = source;
  grid.setAsideTotals();
  if (grid.rows.length === 0) throw invalidInput("this log has no bids below its header");
  const perUnit = PER_UNIT.test(folded(grid.heading(columns.amount)));
  checkOtherColumns(grid, perUnit);
  const [bidderOf, itemOf] = [grid.repeatedNames(columns.bidder, "bidder"), grid.repeatedNames(columns.item, "lot")];
  const firstRows = findLots(grid, columns.item, itemOf);
  checkNamesakes(grid, bidderOf, grid.findAll(BIDDER_NUMBER));
  checkNamesakes(grid, itemOf, [...grid.findAll(/^lot$/), ...grid.findAll(ITEM_NUMBER)]);
  const reserveColumn = grid.find(RESERVE);
  const [unitsColumn, supplyColumn] = perUnit ? [QUANTITY, SUPPLY].map((heading) => grid.find(heading)) : [];
  const used = [...Object.values(columns), reserveColumn, unitsColumn, supplyColumn];
  const unused = grid.columns.filter((column) => !used.includes(column));
  if (unused.length > 0)
    warn(`these columns were ignored: ${listOf(unused.map((column) => quote(grid.heading(column))))}`);
  grid.learnNumbers(reserveColumn === undefined ? [columns.amount] : [columns.amount, reserveColumn]);
  const reserves = readByLot(grid, reserveColumn, itemOf, "reserve", (row, column) => grid.amount(row, column));
  const supplies = readByLot(grid, supplyColumn, itemOf, "supply", (row, column) => readQuantity(grid, row, column));
  const lots = new Map<string, TableLot>();
  for (const [name, row] of firstRows)
    lots.set(name, { name, quantity: grid.at(row, columns.item, () => supply.of(name, supplies.get(name))) });

  const unitValues = new UnitValues(source, 'Say how many there are in a column called "Supply"');
  const bidders = new Map<string, Map<string, number | number[]>>();
  const repeats: Row[] = [];
  for (const row of grid.rows) {
    const values = bidders.get(bidderOf(row)) ?? new Map<string, number | number[]>();
    bidders.set(bidderOf(row), values);
    const lot = lots.get(itemOf(row)) ?? { name: itemOf(row) };
    const value = grid.amount(row, columns.amount) ?? grid.refuse(row, columns.amount, "the bid has no amount");
    const units = (unitsColumn !== undefined && readQuantity(grid, row, unitsColumn)) || 1;
    const bid = grid.at(row, unitsColumn ?? columns.amount, () => unitValues.of(lot, [{ units, value }]));
    const earlier = values.get(lot.name);
    if (earlier !== undefined && (lot.quantity ?? 1) > 1) {
      const question = `does this bid replace the earlier one of ${quote(bidderOf(row))} on ${quote(lot.name)}, or add to it?`;
      grid.refuse(row, columns.item, `${question} Keep one row, or use a sheet of values`);
    }
    if (earlier !== undefined) repeats.push(row);
    values.set(lot.name, typeof earlier === "number" ? Math.max(value, earlier) : bid);
  }
  if (repeats.length > 0) {
    const [row] = repeats;
    warn(
      `${grid.place(row)}: ${quote(bidderOf(row))} bids again on ${quote(itemOf(row))}; only the highest such bid counts (${repeats.length} in all)`,
    );
  }
  return {
    items: [...lots.values()].map(({ name, quantity }) =>
      withQuantity({ name, reserve: reserves.get(name) }, quantity),
    ),
    bidders: [...bidders].map(([name, values]) => ({
      name,
      valuation: { type: "additive", values: Object.fromEntries(values) },
    })),
  };
}

/** What forms and shops export: a bidder, one lot and an amount on each row. She may win any number of her bids. */
export const bidLog: Format<"bid-log"> = {
  name: "bid-log",
  title: "log of bids",
  read(source) {
    const columns = findColumns(source.grid);
    return columns && source.check(readBidLog(source, columns));
  },
};
