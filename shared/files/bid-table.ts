import type { AuctionFile } from "../protocol/market.js";
import { quote } from "../text.js";
import type { Warn } from "./decode.js";
import { folded, type Grid, type Row } from "./grid.js";

/** Reads a table with a row for each bid and a 0/1 column for each item. A bidder wins at most one of her bids. */
export function readBidTable(grid: Grid, columns: { bidder: number; bid: number }, warn: Warn): AuctionFile {
  const itemColumns = grid.columns.filter((column) => column !== columns.bidder && column !== columns.bid);
  const items = grid.itemNames(itemColumns);
  grid.learnNumbers([columns.bid]);

  const isIncluded = (row: Row, column: number): boolean => {
    const text = grid.cell(row, column);
    if (/^(1([.,]0*)?|x|true|yes)$/i.test(text)) return true;
    return /^(0([.,]0*)?|-|false|no|)$/i.test(text) ? false : grid.refuse(row, column, `${quote(text)} is not 0 or 1`);
  };

  const bidders = new Map<string, { name: string; bids: { items: string[]; value: number }[] }>();
  const ignored: number[] = [];
  for (const row of grid.rows) {
    if (row.cells.length <= grid.columns[grid.columns.length - 1]) {
      grid.refuse(row, row.cells.length, "this row is shorter than the header. Is the file cut short?");
    }
    const name = grid.name(row, columns.bidder);
    const bidder = bidders.get(folded(name)) ?? { name, bids: [] };
    if (bidder.name !== name) {
      grid.refuse(
        row,
        columns.bidder,
        `is ${quote(name)} the same bidder as ${quote(bidder.name)}? Spell them alike, or tell them apart`,
      );
    }
    bidders.set(folded(name), bidder);
    const value = grid.amount(row, columns.bid) ?? grid.refuse(row, columns.bid, "the bid has no amount");
    const bundle = items.filter((_, at) => isIncluded(row, itemColumns[at]));
    if (bundle.length > 0) bidder.bids.push({ items: bundle, value });
    else ignored.push(row.line);
  }
  if (ignored.length > 0) warn(`line ${ignored[0]}: a bid on no items was ignored (${ignored.length} in all)`);
  return {
    items,
    bidders: [...bidders.values()].map(({ name, bids }) => ({ name, valuation: { type: "xor", bids } })),
  };
}
