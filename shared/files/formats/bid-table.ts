import type { AuctionFile } from "../../protocol/market.js";
import { quote } from "../../text.js";
import type { Warn } from "../decode.js";
import type { Format } from "../source.js";
import type { Grid } from "../tables/grid.js";
import { checkLotsInColumns, NO, refuseUnclearNames, YES } from "../tables/layout.js";
import type { Row } from "../tables/table.js";

function readBidTable(grid: Grid, bid: number, warn: Warn): AuctionFile {
  const columns = { bidder: grid.bidderColumn ?? refuseUnclearNames(grid), bid };
  checkLotsInColumns(grid);
  grid.setAsideExtras();
  const itemColumns = grid.columns.filter((column) => column !== columns.bidder && column !== columns.bid);
  const items = grid.itemNames(itemColumns);
  grid.learnNumbers([columns.bid]);

  const isIncluded = (row: Row, column: number): boolean => {
    const text = grid.cell(row, column);
    if (YES.test(text)) return true;
    return NO.test(text) ? false : grid.refuse(row, column, `${quote(text)} is not 0 or 1`);
  };

  const bidders = new Map<string, { name: string; bids: { items: string[]; value: number }[] }>();
  const bidderOf = grid.repeatedNames(columns.bidder, "bidder");
  const ignored: Row[] = [];
  for (const row of grid.rows) {
    if (grid.isShort(row)) {
      grid.refuse(row, row.cells.length, "this row is shorter than the header. Is the file cut short?");
    }
    const name = bidderOf(row);
    const bidder = bidders.get(name) ?? { name, bids: [] };
    bidders.set(name, bidder);
    const value = grid.amount(row, columns.bid) ?? grid.refuse(row, columns.bid, "the bid has no amount");
    const bundle = items.filter((_, at) => isIncluded(row, itemColumns[at]));
    if (bundle.length > 0) bidder.bids.push({ items: bundle, value });
    else ignored.push(row);
  }
  if (ignored.length > 0) warn(`${grid.place(ignored[0])}: a bid on no items was ignored (${ignored.length} in all)`);
  return {
    items,
    bidders: [...bidders.values()].map(({ name, bids }) => ({ name, valuation: { type: "xor", bids } })),
  };
}

/** A row for each bid, and a 0/1 column for each item. A bidder wins at most one of her bids. */
export const bidTable: Format<"bid-table"> = {
  name: "bid-table",
  title: "bid table",
  read({ grid, check, warn }) {
    const bid = grid.find(/^bid$/);
    return bid === undefined ? undefined : check(readBidTable(grid, bid, warn));
  },
};
