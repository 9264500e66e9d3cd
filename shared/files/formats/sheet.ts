import { LIMITS } from "../../basics/limits.js";
import { count, quote } from "../../basics/text.js";
import { sum } from "../../bundles/bundles.js";
import type { AuctionFile, ValuationSpec } from "../../protocol/market.js";
import type { Source } from "../source.js";
import type { Figures } from "../tables/figures.js";
import { folded } from "../tables/headings.js";
import { type Staged, tableFormat } from "../tables/layout.js";
import { castAsides, castByAmounts, castGenericRows, castSpecialRows, lotsOf } from "../tables/lots-in-columns.js";
import type { Naming } from "../tables/naming.js";
import { emailIn, firstText, nameIn, namingOfBidders, unclearNaming } from "../tables/naming.js";
import { castByStatus, castSecondSubmissions } from "../tables/submissions.js";
import type { Row } from "../tables/table.js";
import { ADD_QUANTITY_ROW, UnitValues } from "../tables/unit-values.js";

/** Without a heading for them, the names are the first text. A first column of numbers may be values. */
function naming({ grid }: Source): Naming {
  const column = firstText(grid) ?? grid.withMeaning("bidder-number")[0] ?? grid.columns[0];
  const mayBeValues = !grid.meaning(column) && grid.heading(column) !== "" && grid.content(column) === "amounts";
  return namingOfBidders(grid) ?? (mayBeValues ? unclearNaming(grid) : [[column, "bidder"]]);
}

function cast(table: Staged): void {
  const { grid, casting } = table;
  for (const role of ["budget", "most-items"] as const)
    for (const column of grid.withMeaning(role)) casting.castColumn(column, role);
  castSpecialRows(table);
  const columns = castAsides(table);
  castByStatus(table);
  castSecondSubmissions(table, [...casting.columnsOf("lot"), ...columns]);
  castByAmounts(table, columns);
  castGenericRows(table);
}

function read(table: Staged & { figures: Figures }): AuctionFile {
  const { source, grid, casting, naming, figures } = table;
  const { warn } = source;
  const [budgetColumn, limitColumn] = [casting.column("budget"), casting.column("most-items")];
  const lots = lotsOf(table);
  const unitValues = new UnitValues(table, ADD_QUANTITY_ROW);
  if (grid.rows.length > 0 && grid.rows.every((row) => grid.isShort(row) && row.cells.length > 1))
    warn(`${grid.place(grid.header)}: the header is longer than every row. If a name holds a comma, put it in quotes`);

  const valuationOf = (row: Row): ValuationSpec | undefined => {
    const amounts = lots.map((lot) => unitValues.read(lot, row, lot.column));
    const [budget, most] = [budgetColumn, limitColumn].map((column) =>
      column === undefined ? column : figures.amount(row, column),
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
  const bidders = grid.rows.map((row) => {
    const name = nameIn(grid, naming, row);
    if (placeOf.has(folded(name)))
      grid.refuse(row, naming[0][0], `${quote(name)} is also on ${placeOf.get(folded(name))}`);
    placeOf.set(folded(name), grid.place(row));
    const valuation = valuationOf(row);
    if (!valuation)
      warn(
        `${grid.place(row)}: ${quote(name)} has no values, so this is a seat for someone who bids live. If it is a note, delete the row`,
      );
    return { name, ...emailIn(grid, casting, row), ...(valuation && { valuation }) };
  });
  return { items: lots.map(({ column: _, ...lot }) => lot), bidders };
}

/** The sheet that an organiser types, or that a form fills: bidders in rows, lots in columns, values in the cells. */
export const sheet = tableFormat({
  name: "sheet",
  title: "sheet of values",
  rowsName: "bidders",
  roles: ["lot", "budget", "most-items", "email", "bidder-number", "time", "status", "reserve row", "quantity row"],
  naming,
  cast,
  read,
});
