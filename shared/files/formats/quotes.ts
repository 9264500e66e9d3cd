import { LIMITS } from "../../basics/limits.js";
import { quote } from "../../basics/text.js";
import { parseAmount } from "../../money/amounts.js";
import { unitsSchema } from "../../protocol/fields.js";
import type { AuctionFile } from "../../protocol/market.js";
import type { OfferBid } from "../../protocol/offer.js";
import type { Source } from "../source.js";
import { hasAmounts, roughAmount } from "../tables/contents.js";
import type { Figures } from "../tables/figures.js";
import { folded, isGeneric, speaksOfTotal } from "../tables/headings.js";
import { type Staged, tableFormat } from "../tables/layout.js";
import { castLotColumns, LOT_ROLES, lotsInRows, namingOfLots } from "../tables/lots-in-rows.js";
import { labelOf, type Naming, namesAbove } from "../tables/naming.js";
import { type ColumnRole, doubt, type Verdict } from "../tables/roles.js";
import { summariesAmong } from "../tables/summaries.js";
import type { Row } from "../tables/table.js";

const quantities = unitsSchema(LIMITS.tenderUnits, "a lot");

function naming({ grid, options }: Source): Naming | undefined {
  if (!options.buy) return undefined;
  const listsSuppliers = (column: number): boolean =>
    /^(supplier|vendor|carrier|bidder|company|firm)s?( name)?:?$/.test(folded(grid.heading(column))) &&
    !grid.given(column) &&
    grid.content(column) === "words";
  for (const column of grid.columns.filter(listsSuppliers))
    grid.refuse(
      grid.header,
      column,
      "the suppliers seem to be in rows. Give each lot a row, and each supplier a column of her prices",
    );
  return namingOfLots(grid);
}

/** Whether the column is another one's prices, times the quantities. */
function isExtension({ grid, casting }: Staged, column: number, others: readonly number[]): boolean {
  const [quantity] = casting.columnsOf("quantity");
  if (
    quantity === undefined ||
    !grid.rows.some((row) => grid.cell(row, column) && roughAmount(grid.cell(row, quantity)) > 1)
  )
    return false;
  const times = (row: Row, other: number): boolean => {
    const { point = 0, comma = 0 } = parseAmount(grid.cell(row, other)) ?? {};
    const [units, total] = [roughAmount(grid.cell(row, quantity)) || 1, roughAmount(grid.cell(row, column))];
    return [point, comma].some(
      (price) => Math.abs(units * price - total) < 0.0051 && (total > 0 || point + comma === 0),
    );
  };
  return others.some((other) => other !== column && grid.rows.every((row) => times(row, other)));
}

function castColumn(
  table: Staged,
  column: number,
  summary: string | undefined,
  others: readonly number[],
): Verdict<ColumnRole> {
  const { grid, source } = table;
  const [meaning, heading] = [grid.meaning(column), grid.heading(column)];
  const derived = summary
    ? `the ${summary} of the other columns`
    : isExtension(table, column, others) && "another column times the quantities";
  if (derived)
    return speaksOfTotal(heading)
      ? "ignore"
      : doubt(`${quote(heading)} is ${derived}. Is it a supplier?`, "supplier", "ignore");
  // In her own bid sheet, the prices are hers.
  if (source.options.items && (meaning === "bid" || meaning === "unit-bid")) return "supplier";
  if (
    meaning ||
    isGeneric(heading) ||
    speaksOfTotal(heading) ||
    (/\b(price|cost|rate|year|weight|miles|km|volume)\b/.test(folded(heading)) &&
      !/\p{Lu}.*\p{Lu}|\b(unit|ltd|inc|co)\b/u.test(heading))
  )
    return doubt(
      `${quote(heading)} does not look like a supplier's name. Is it one?`,
      "supplier",
      "ceiling",
      "quantity",
      "ignore",
    );
  return "supplier";
}

function cast(table: Staged): void {
  const { grid, casting, naming } = table;
  for (const column of grid.withMeaning("ceiling")) casting.castColumn(column, "ceiling");
  castLotColumns(table);
  casting.castColumns((column) => {
    const content = grid.content(column);
    const isText =
      content !== "empty" &&
      !hasAmounts(content) &&
      (content !== "other" || grid.cells(column).every((cell) => !/^\P{L}*\d/u.test(cell)));
    return grid.meaning(column) === "reference" ||
      isText ||
      (content === "empty" && grid.meaning(column) && !table.source.options.items)
      ? "ignore"
      : undefined;
  });
  const open = [...casting.columnsOf("supplier"), ...casting.uncast].sort((a, b) => a - b);
  const names = grid.rows.map((row) => labelOf(grid, naming, row));
  const ofRows = summariesAmong(
    grid.rows.map((row) => open.map((column) => roughAmount(grid.cell(row, column)))),
    (at) => speaksOfTotal(names[at]),
  );
  casting.castRows((row, at) => {
    const [name, summary] = [names[at], ofRows.get(at)];
    if (speaksOfTotal(name) && isGeneric(name)) return casting.leaveOut(row, "a summary of other rows");
    if (summary === "sum") return doubt(`${quote(name)} is the sum of the other rows. Is it a lot?`, "data", "ignore");
    return isGeneric(name)
      ? doubt(`is ${quote(name)} a lot? A table of quotes cannot hold charges or discounts.`, "data", "ignore")
      : undefined;
  });
  const ofColumns = summariesAmong(
    open.map((column) => grid.cells(column).map(roughAmount)),
    (at) => speaksOfTotal(grid.heading(open[at])),
  );
  for (const [at, column] of open.entries())
    casting.castColumn(column, castColumn(table, column, ofColumns.get(at), open));
}

function read(table: Staged & { figures: Figures }): AuctionFile {
  const { grid, casting, figures } = table;
  // An accounting format shows an empty sum as `$-`.
  const amount = (row: Row, column: number): number | undefined => {
    const figure = figures.amount(row, column);
    return figure === 0 && !/\p{Nd}/u.test(grid.cell(row, column)) ? undefined : figure;
  };
  const ceilings = casting.column("ceiling");
  const items = lotsInRows(table, "table of quotes", quantities).map((lot, at) => {
    const ceiling = ceilings === undefined ? undefined : amount(grid.rows[at], ceilings);
    return { ...lot, ...(ceiling !== undefined && { ceiling }) };
  });
  const columns = casting.columnsOf("supplier");
  const bidsIn = (column: number): OfferBid[] =>
    grid.rows.flatMap((row, at) => {
      const [price, { name, quantity = 1 }] = [amount(row, column), items[at]];
      if (price === 0)
        grid.refuse(row, column, "a price of 0 would win the lot. If there is no offer, leave the cell empty");
      return price === undefined ? [] : { items: [name], price, ...(quantity > 1 && { most: quantity }) };
    });
  const bidders = namesAbove(grid, columns, "suppliers").map((name, at) => ({
    name,
    offer: { bids: bidsIn(columns[at]) },
  }));
  return { side: "buy", items, bidders };
}

/** A buyer's lots, one to a row, and a column of prices per unit for each supplier. */
export const quotes = tableFormat({
  name: "quotes",
  title: "table of quotes",
  rowsName: "items",
  roles: [...LOT_ROLES, "ceiling", "supplier"],
  naming,
  cast,
  read,
});
