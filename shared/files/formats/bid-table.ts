import { quote } from "../../basics/text.js";
import type { AuctionFile } from "../../protocol/market.js";
import type { Source } from "../source.js";
import { isTick, looksLikeNumber, NO, YES } from "../tables/cell-values.js";
import type { Figures } from "../tables/figures.js";
import { type Staged, tableFormat } from "../tables/layout.js";
import { castAsides, castGenericRows, castSpecialRows, lotsOf } from "../tables/lots-in-columns.js";
import { emailIn, type Naming, namingOfBidders, repeatedNames, unclearNaming } from "../tables/naming.js";
import { doubt } from "../tables/roles.js";
import { castByStatus } from "../tables/submissions.js";
import type { Row } from "../tables/table.js";
import { ADD_QUANTITY_ROW, type TableLot } from "../tables/unit-values.js";

interface PackageBid {
  items: string[] | Record<string, number>;
  value: number;
}

/** Under another heading than "Bid", only ticks tell it from a sheet of values. */
function naming({ grid }: Source): Naming | undefined {
  const amounts = grid.withMeaning("bid");
  const lots = grid.columns.filter((column) => !grid.meaning(column));
  const isNamed = amounts.some((column) => grid.given(column) || /^bid\P{L}*$/iu.test(grid.heading(column)));
  const isTicked = amounts.length === 1 && lots.length > 0 && lots.every((column) => grid.cells(column).every(isTick));
  return isNamed || isTicked ? (namingOfBidders(grid) ?? unclearNaming(grid)) : undefined;
}

function cast(table: Staged): void {
  const { grid, casting } = table;
  casting.castColumn(grid.withMeaning("bid")[0], "bid");
  for (const column of grid.withMeaning("budget", "most-items"))
    casting.castColumn(
      column,
      doubt(
        "a bid table cannot hold limits, since a bidder wins at most one of her bids. Is this to be left out?",
        "ignore",
      ),
    );
  castSpecialRows(table);
  castGenericRows(table);
  casting.castColumns((column) => (!grid.meaning(column) && grid.cells(column).every(isTick) ? "lot" : undefined));
  for (const column of castAsides(table)) casting.castColumn(column, "lot");
  castByStatus(table);
}

function read(table: Staged & { figures: Figures }): AuctionFile {
  const { source, grid, casting, figures } = table;
  /** How many units of the lot the bid on this row is for. */
  const unitsIn = (lot: TableLot, row: Row, column: number): number => {
    const text = grid.cell(row, column);
    if (NO.test(text)) return 0;
    // Of a large lot, "1.000" may be a thousand.
    if (YES.test(text) && ((lot.quantity ?? 1) < 1000 || !looksLikeNumber(text))) return 1;
    if (!looksLikeNumber(text)) grid.refuse(row, column, `${quote(text)} is not 0, 1 or a number of units`);
    const units = figures.quantity(row, column) ?? 0;
    const remedy = `${ADD_QUANTITY_ROW}. If the column holds no lot's units, say so with --role "column ${column + 1}=item" or --role "column ${column + 1}=ignore"`;
    grid.at(row, column, () => source.supply.checkFits(units, lot, remedy));
    return units;
  };
  const [lots, amounts] = [lotsOf(table), casting.column("bid") ?? 0];
  const bidders = new Map<string, { name: string; bids: PackageBid[] }>();
  const bidderOf = repeatedNames(grid, table.naming, "bidder", source.warn);
  const ignored: Row[] = [];
  for (const row of grid.rows) {
    if (grid.isShort(row))
      grid.refuse(row, row.cells.length, "this row is shorter than the header. Is the file cut short?");
    const name = bidderOf(row);
    const bidder = bidders.get(name) ?? { name, ...emailIn(grid, casting, row), bids: [] };
    bidders.set(name, bidder);
    const value = figures.amount(row, amounts) ?? grid.refuse(row, amounts, "the bid has no amount");
    const counts = lots.flatMap((lot): [string, number][] => {
      const units = unitsIn(lot, row, lot.column);
      return units > 0 ? [[lot.name, units]] : [];
    });
    const items = counts.some(([, units]) => units > 1) ? Object.fromEntries(counts) : counts.map(([lot]) => lot);
    if (counts.length > 0) bidder.bids.push({ items, value });
    else ignored.push(row);
  }
  if (ignored.length > 0)
    source.warn(`${grid.place(ignored[0])}: a bid on no items was ignored (${ignored.length} in all)`);
  return {
    items: lots.map(({ column: _, ...lot }) => lot),
    bidders: [...bidders.values()].map(({ bids, ...bidder }) => ({ ...bidder, valuation: { type: "xor", bids } })),
  };
}

/** A row for each bid, and a column of counts for each lot. A bidder wins at most one of her bids. */
export const bidTable = tableFormat({
  name: "bid-table",
  title: "bid table",
  rowsName: "bidders",
  roles: ["bid", "lot", "email", "bidder-number", "time", "status", "reserve row", "quantity row"],
  naming,
  cast,
  read,
});
