import { invalidInput, LotwiseError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import type { AuctionFile } from "../../protocol/market.js";
import { listOf, quote } from "../../text.js";
import type { Warn } from "../decode.js";
import type { Format } from "../source.js";
import { BUDGET, folded, type Grid, MOST_ITEMS, RESERVE } from "../tables/grid.js";
import { NO, refuseUnclearNames, YES } from "../tables/layout.js";
import type { Row } from "../tables/table.js";

const ITEM_NUMBER = /^(item|lot|product) ?(id|no\.?|nr\.?|number|#)$|^sku$/;
/** The better name for a lot first. */
const ITEM = [/^(item|lot|product) (name|title)$/, /^item$/, /^lot$/, /^product$/, ITEM_NUMBER];
/** Beside a bid, "Value" is the seller's estimate. */
const AMOUNT = [
  /^((your |max(imum|\.)? )?(bid|offer)( amount| price| value)?|amount|price)( ?\(.*\)| ?\p{Sc})?$/u,
  /^value$/,
];
const BIDDER_NUMBER =
  /^((bidder|customer|buyer) )?e ?mail( address)?$|^(bidder|customer|buyer|paddle) ?(id|no\.?|nr\.?|number|#)$/;
const QUANTITY = /^(quantity|qty\.?|units|count)$/;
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
  if (!/^(item|lot)$/.test(folded(grid.heading(item))) && grid.rows.every(isTick)) return undefined;
  if (second !== undefined)
    grid.refuse(
      grid.header,
      second,
      `is the bid here, or under ${quote(grid.heading(amount))}? Rename the other column`,
    );
  return { bidder: grid.bidderColumn ?? refuseUnclearNames(grid), item, amount };
}

/** Columns that would change who wins are never passed over. */
function checkOtherColumns(grid: Grid): void {
  for (const column of [BUDGET, MOST_ITEMS].flatMap((heading) => grid.findAll(heading)))
    grid.refuse(grid.header, column, "a log of bids cannot hold limits. Use a sheet with a column for each lot");
  const refuseAny = (columns: number[], isBad: (text: string) => boolean, cause: string): void => {
    for (const column of columns) {
      const row = grid.rows.find((each) => isBad(grid.cell(each, column)));
      if (row) grid.refuse(row, column, cause);
    }
  };
  refuseAny(
    grid.findAll(/^$/),
    Boolean,
    "this column has no heading. If a decimal comma split a number, put it in quotes",
  );
  refuseAny(grid.findAll(QUANTITY), (text) => !/^(1([.,]0{1,2})?)?$/.test(text), "a bid must be for one unit");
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

function readReserves(grid: Grid, column: number, itemOf: (row: Row) => string): Map<string, number> {
  const reserves = new Map<string, number>();
  for (const row of grid.rows) {
    const reserve = grid.amount(row, column);
    if (reserve === undefined) continue;
    const earlier = reserves.get(itemOf(row)) ?? reserve;
    if (earlier !== reserve)
      grid.refuse(row, column, `an earlier row gives ${quote(itemOf(row))} a reserve of ${earlier}`);
    reserves.set(itemOf(row), reserve);
  }
  return reserves;
}

function readBidLog(grid: Grid, columns: Columns, warn: Warn): AuctionFile {
  grid.setAsideTotals();
  if (grid.rows.length === 0) throw invalidInput("this log has no bids below its header");
  checkOtherColumns(grid);
  const [bidderOf, itemOf] = [grid.repeatedNames(columns.bidder, "bidder"), grid.repeatedNames(columns.item, "lot")];
  const lots = findLots(grid, columns.item, itemOf);
  checkNamesakes(grid, bidderOf, grid.findAll(BIDDER_NUMBER));
  checkNamesakes(grid, itemOf, [...grid.findAll(/^lot$/), ...grid.findAll(ITEM_NUMBER)]);
  const reserveColumn = grid.find(RESERVE);
  const used = [...Object.values(columns), reserveColumn];
  const unused = grid.columns.filter((column) => !used.includes(column));
  if (unused.length > 0)
    warn(`these columns were ignored: ${listOf(unused.map((column) => quote(grid.heading(column))))}`);
  grid.learnNumbers(reserveColumn === undefined ? [columns.amount] : [columns.amount, reserveColumn]);
  const reserves = reserveColumn === undefined ? undefined : readReserves(grid, reserveColumn, itemOf);

  const bidders = new Map<string, Map<string, number>>();
  const repeats: Row[] = [];
  for (const row of grid.rows) {
    const values = bidders.get(bidderOf(row)) ?? new Map<string, number>();
    bidders.set(bidderOf(row), values);
    const value = grid.amount(row, columns.amount) ?? grid.refuse(row, columns.amount, "the bid has no amount");
    if (values.has(itemOf(row))) repeats.push(row);
    values.set(itemOf(row), Math.max(value, values.get(itemOf(row)) ?? 0));
  }
  if (repeats.length > 0) {
    const [row] = repeats;
    warn(
      `${grid.place(row)}: ${quote(bidderOf(row))} bids again on ${quote(itemOf(row))}; only the highest such bid counts (${repeats.length} in all)`,
    );
  }
  return {
    items: [...lots.keys()].map((name) => ({ name, reserve: reserves?.get(name) ?? 0 })),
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
  read({ grid, check, warn }) {
    const columns = findColumns(grid);
    return columns && check(readBidLog(grid, columns, warn));
  },
};
