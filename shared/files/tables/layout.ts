import { LIMITS } from "../../basics/limits.js";
import type { AuctionFile } from "../../protocol/market.js";
import type { Format, Source } from "../source.js";
import { Casting } from "./casting.js";
import { Figures } from "./figures.js";
import type { Grid } from "./grid.js";
import { senseOf } from "./headings.js";
import { labelOf, type Naming } from "./naming.js";
import type { ColumnRole, RowRole } from "./roles.js";
import type { Row } from "./table.js";

/** A table whose roles are being found. */
export interface Staged {
  source: Source;
  grid: Grid;
  casting: Casting;
  naming: Naming;
}

/** One way to lay an auction out as a table. */
export interface Layout<Name extends string> {
  name: Name;
  /** Follows "a valid". */
  title: string;
  rowsName: "bidders" | "items";
  /** What its columns and special rows can be, beside the names. */
  roles: readonly (ColumnRole | `${RowRole} row`)[];
  /** The columns that name the rows, judging by the headings and the first rows; nothing if the table is laid out otherwise. */
  naming(source: Source): Naming | undefined;
  /** Gives the other columns and rows their roles. A column that gets none is left out. */
  cast(table: Staged): void;
  read(table: Staged & { figures: Figures }): AuctionFile;
}

const FIGURES: ColumnRole[] = [
  "lot",
  "supplier",
  "reserve",
  "ceiling",
  "bid",
  "unit-bid",
  "budget",
  "most-items",
  "quantity",
  "supply",
];

/** A cell that has content and no heading above it has often slipped out of its column. */
function refuseUnheaded({ grid, casting }: Staged): void {
  for (const column of casting.uncast.filter((each) => grid.heading(each) === "")) {
    const stray = grid.rows.find((row) => grid.cell(row, column) !== "");
    if (stray)
      grid.refuse(stray, column, "this column has no heading. If a comma split a cell or a number, put it in quotes");
  }
}

/** Every layout is read in these steps, so the user sees, and can correct, the same kind of reading for each. */
export function tableFormat<Name extends string>(layout: Layout<Name>): Format<Name> {
  const { name, title, rowsName } = layout;
  const read: Format["read"] = (source) => {
    const naming = layout.naming(source);
    if (!naming) return undefined;
    const { grid, options, warn } = source;
    const label = (row: Row): string => labelOf(grid, naming, row);
    grid.load(label, LIMITS[rowsName], rowsName);
    const casting = new Casting(grid, warn);
    const table = { source, grid, casting, naming };
    const caption = (row: Row): string => label(row) || grid.cell(row, grid.columns[0]);
    casting.begin(caption);
    try {
      for (const [column, role] of naming) casting.castColumn(column, role);
      // A bid sheet lists the tender's own lots, whatever they are called.
      if (rowsName === "items") casting.castRows((row) => (source.supply.inAuction(label(row)) ? "data" : undefined));
      const isSummary = (row: Row): boolean =>
        senseOf(caption(row))?.meaning === "summary" || /^maximum:?$/i.test(caption(row));
      casting.castRows((row) => (isSummary(row) ? casting.leaveOut(row, "a summary of other rows") : undefined));
      refuseUnheaded(table);
      layout.cast(table);
    } finally {
      source.show(casting.reading);
    }
    casting.settle(title, [...layout.roles, ...naming.flatMap(([, role]) => (typeof role === "string" ? role : []))]);
    const rows = [...grid.rows, ...(["reserve", "quantity"] as const).flatMap((role) => casting.row(role) ?? [])];
    const columns = FIGURES.flatMap((role) => casting.columnsOf(role));
    return source.checkTable(layout.read({ ...table, figures: new Figures(grid, columns, rows, options, warn) }));
  };
  return { name, title, read };
}
