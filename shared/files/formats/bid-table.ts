import { quote } from "../../basics/text.js";
import type { AuctionFile } from "../../protocol/market.js";
import { looksLikeNumber } from "../numbers.js";
import type { Format, Source } from "../source.js";
import { withQuantity } from "../supply.js";
import { checkLotsInColumns, NO, refuseUnclearNames, YES } from "../tables/layout.js";
import { ADD_QUANTITY_ROW, readQuantity, type TableLot, takeLots } from "../tables/quantities.js";
import type { Row } from "../tables/table.js";

interface PackageBid {
  items: string[] | Record<string, number>;
  value: number;
}

/** How many units of the lot the bid on this row is for. */
function unitsIn({ grid, supply }: Source, lot: TableLot, row: Row, column: number): number {
  const text = grid.cell(row, column);
  if (NO.test(text)) return 0;
  // Of a large lot, "1.000" may be a thousand.
  if (YES.test(text) && ((lot.quantity ?? 1) < 1000 || !looksLikeNumber(text))) return 1;
  if (!looksLikeNumber(text)) grid.refuse(row, column, `${quote(text)} is not 0, 1 or a number of units`);
  const units = readQuantity(grid, row, column) ?? 0;
  grid.at(row, column, () => supply.checkFits(units, lot, ADD_QUANTITY_ROW));
  return units;
}

function readBidTable(source: Source, bid: number): AuctionFile {
  const { grid, warn } = source;
  const columns = { bidder: grid.bidderColumn ?? refuseUnclearNames(grid), bid };
  checkLotsInColumns(grid);
  grid.setAsideExtras();
  const itemColumns = grid.columns.filter((column) => column !== columns.bidder && column !== columns.bid);
  grid.learnNumbers([columns.bid]);
  const lots = takeLots(source, itemColumns);

  const bidders = new Map<string, { name: string; bids: PackageBid[] }>();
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
    const counts = lots.flatMap((lot, at): [string, number][] => {
      const units = unitsIn(source, lot, row, itemColumns[at]);
      return units > 0 ? [[lot.name, units]] : [];
    });
    const items = counts.some(([, units]) => units > 1) ? Object.fromEntries(counts) : counts.map(([lot]) => lot);
    if (counts.length > 0) bidder.bids.push({ items, value });
    else ignored.push(row);
  }
  if (ignored.length > 0) warn(`${grid.place(ignored[0])}: a bid on no items was ignored (${ignored.length} in all)`);
  return {
    items: lots.map(({ name, quantity }) => withQuantity({ name }, quantity)),
    bidders: [...bidders.values()].map(({ name, bids }) => ({ name, valuation: { type: "xor", bids } })),
  };
}

/** A row for each bid, and a column of counts for each lot. A bidder wins at most one of her bids. */
export const bidTable: Format<"bid-table"> = {
  name: "bid-table",
  title: "bid table",
  read(source) {
    const bid = source.grid.find(/^bid$/);
    return bid === undefined ? undefined : source.check(readBidTable(source, bid));
  },
};
