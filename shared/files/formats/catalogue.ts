import { quote } from "../../basics/text.js";
import type { Source } from "../source.js";
import { hasAmounts } from "../tables/contents.js";
import { type Staged, tableFormat } from "../tables/layout.js";
import { castLotColumns, LOT_ROLES, lotsInRows, namingOfLots } from "../tables/lots-in-rows.js";
import type { Naming } from "../tables/naming.js";
import { doubt } from "../tables/roles.js";

/** Nothing, if the table seems to hold bids. */
function naming({ grid }: Source): Naming | undefined {
  const has = (...meanings: Parameters<typeof grid.withMeaning>): boolean => grid.withMeaning(...meanings).length > 0;
  if (has("bidder", "first-name", "last-name", "lot")) return undefined;
  const lots = grid.withMeaning("item", "lot-number");
  const unexplained = grid.columns.filter((column) => !grid.meaning(column));
  const mayNamePeople = has("name", "email") || unexplained.some((column) => grid.content(column) === "words");
  if (lots.length > 0 && has("bid", "unit-bid") && mayNamePeople) return undefined;
  if (lots.length > 0 && has("value") && has("name") && !has("reserve", "description")) return undefined;
  const isDescribed = has("description", "quantity", "supply", "detail", "category");
  // A sheet of values may sell a lot that is called "Product", and "Name" heads people too.
  const namesLots = lots.some(
    (column) =>
      column === grid.columns[0] || grid.given(column) || (!has("name") && grid.content(column) !== "amounts"),
  );
  const hasFigures = unexplained.some((column) => hasAmounts(grid.content(column)));
  return namesLots || has("reserve", "ceiling") || (isDescribed && !hasFigures) ? namingOfLots(grid) : undefined;
}

function cast(table: Staged): void {
  const { grid, casting } = table;
  for (const column of grid.withMeaning("ceiling"))
    grid.refuse(grid.header, column, "ceilings belong to a tender. To read this table as a buyer's, give --buy");
  for (const column of grid.withMeaning("reserve")) casting.castColumn(column, "reserve");
  castLotColumns(table);
  const figures = casting.uncast.filter((column) => hasAmounts(grid.content(column)));
  const advice =
    figures.length > 1
      ? "If they are bids, the lots seem to be in rows: put bidders in rows and lots in columns. If they are suppliers' quotes, give --buy."
      : 'Bids need a column "Bidder".';
  for (const column of figures)
    casting.castColumn(
      column,
      doubt(
        `what are the numbers in the column ${quote(grid.heading(column))}? ${advice}`,
        "reserve",
        "quantity",
        "ignore",
      ),
    );
}

/** The lots alone, one to a row. The bidders join later. */
export const catalogue = tableFormat({
  name: "catalogue",
  title: "catalogue",
  rowsName: "items",
  roles: [...LOT_ROLES, "reserve"],
  naming,
  cast,
  read(table) {
    const { grid, casting, figures } = table;
    const column = casting.column("reserve");
    const items = lotsInRows(table, "catalogue").map((lot, at) => {
      const reserve = column === undefined ? undefined : figures.amount(grid.rows[at], column);
      return { ...lot, ...(reserve !== undefined && { reserve }) };
    });
    return { items, bidders: [] };
  },
});
