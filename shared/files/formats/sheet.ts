import { LIMITS } from "../../basics/limits.js";
import { count, quote } from "../../basics/text.js";
import { sum } from "../../bundles/bundles.js";
import type { AuctionFile, ValuationSpec } from "../../protocol/market.js";
import type { Format, Source } from "../source.js";
import { withQuantity } from "../supply.js";
import { BUDGET, folded, MOST_ITEMS, RESERVE } from "../tables/grid.js";
import { checkLotsInColumns } from "../tables/layout.js";
import { ADD_QUANTITY_ROW, takeLots, UnitValues } from "../tables/quantities.js";
import type { Row } from "../tables/table.js";

function readSheet(source: Source): AuctionFile {
  const { grid, warn } = source;
  checkLotsInColumns(grid);
  grid.setAsideExtras();
  const { nameColumn } = grid;
  const [budgetColumn, limitColumn] = [BUDGET, MOST_ITEMS].map((heading) => grid.find(heading));
  const numberColumns = grid.columns.filter((column) => column !== nameColumn);
  const itemColumns = numberColumns.filter((column) => column !== budgetColumn && column !== limitColumn);
  grid.learnNumbers(numberColumns);
  const lots = takeLots(source, itemColumns);
  const unitValues = new UnitValues(source, ADD_QUANTITY_ROW);
  if (grid.rows.length > 0 && grid.rows.every((row) => grid.isShort(row) && row.cells.length > 1))
    warn(`${grid.place(grid.header)}: the header is longer than every row. If a name holds a comma, put it in quotes`);

  const valuationOf = (row: Row): ValuationSpec | undefined => {
    const amounts = lots.map((lot, at) => unitValues.read(lot, row, itemColumns[at]));
    const [budget, most] = [budgetColumn, limitColumn].map((column) =>
      column === undefined ? column : grid.amount(row, column),
    );
    if ([...amounts, budget, most].every((amount) => amount === undefined)) return undefined;
    const values = Object.fromEntries(lots.flatMap(({ name }, at) => (amounts[at] ? [[name, amounts[at]]] : [])));
    if (most === undefined || limitColumn === undefined) {
      return budget === undefined ? { type: "additive", values } : { type: "budget-additive", values, budget };
    }
    if (!Number.isInteger(most)) grid.refuse(row, limitColumn, "the most items must be a whole number");
    if (budget !== undefined)
      grid.refuse(row, limitColumn, "a bidder can have a budget or a most-items limit, but not both");
    const units = sum(amounts.map((amount) => (Array.isArray(amount) ? amount.length : 1)));
    const weights = Math.min(most, units);
    if (weights > LIMITS.items) grid.refuse(row, limitColumn, `a limit can be at most ${count(LIMITS.items, "unit")}`);
    return { type: "ranked", values, weights: Array<number>(weights).fill(1) };
  };

  const placeOf = new Map<string, string>();
  const bidders: AuctionFile["bidders"] = [];
  let reserves: (number | undefined)[] = [];
  for (const row of grid.rows) {
    const name = grid.name(row, nameColumn);
    const key = RESERVE.test(folded(name)) ? "reserve" : folded(name);
    if (placeOf.has(key)) grid.refuse(row, nameColumn, `${quote(name)} is also on ${placeOf.get(key)}`);
    placeOf.set(key, grid.place(row));
    if (key === "reserve") reserves = itemColumns.map((column) => grid.amount(row, column));
    else {
      const valuation = valuationOf(row);
      if (!valuation)
        warn(
          `${grid.place(row)}: ${quote(name)} has no values, so this is a seat for someone who bids live. If it is a note, delete the row`,
        );
      bidders.push(valuation ? { name, valuation } : { name });
    }
  }
  const items = lots.map(({ name, quantity }, at) => withQuantity({ name, reserve: reserves[at] }, quantity));
  return { items, bidders };
}

/** The sheet that an organiser types: bidders in rows, items in columns, values in the cells. */
export const sheet: Format<"sheet"> = {
  name: "sheet",
  title: "sheet of values",
  read: (source) => source.check(readSheet(source)),
};
