import { invalidInput } from "../../basics/errors.js";
import { quote } from "../../basics/text.js";
import { nameSchema, validate } from "../../basics/validation.js";
import { groupBy } from "../../bundles/bundles.js";
import { descriptionSchema, lotNumberSchema } from "../../protocol/market.js";
import type { StatedLot } from "../source.js";
import type { quantitySchema } from "../supply.js";
import { hasAmounts } from "./contents.js";
import type { Figures } from "./figures.js";
import type { Grid } from "./grid.js";
import { lotKey } from "./headings.js";
import type { Staged } from "./layout.js";
import { firstText, type Naming, nameIn } from "./naming.js";
import type { ColumnRole } from "./roles.js";

// What a catalogue and a table of quotes share: a row for each lot.

export const LOT_ROLES: ColumnRole[] = ["lot-number", "description", "category", "quantity"];

/** A name is better than a number, wherever it stands. */
export function namingOfLots(grid: Grid): Naming {
  const named = grid.withMeaning("item", "name");
  const isText = (column: number): boolean => Boolean(grid.given(column)) || grid.content(column) !== "amounts";
  const [number] = [...named, ...grid.withMeaning("lot-number")];
  const column =
    named.find(isText) ?? (number === undefined ? firstText(grid) : number) ?? grid.withMeaning("description")[0];
  return [[column ?? grid.columns[0], "item"]];
}

/** Casts the columns that describe the lots, and leaves out text and what is known to be of no use. */
export function castLotColumns({ grid, casting }: Staged): void {
  for (const column of grid.withMeaning("quantity", "supply")) casting.castColumn(column, "quantity");
  for (const role of ["description", "category"] as const) casting.castColumn(grid.withMeaning(role)[0], role);
  const [number] = [
    ...grid.withMeaning("lot-number"),
    ...grid.withMeaning("item").filter((column) => hasAmounts(grid.content(column))),
  ].filter((column) => casting.uncast.includes(column));
  casting.castColumn(number, "lot-number");
  const useless = ["aside", "detail", "value", "summary", "phone", "time", "lot-number", "description", "category"];
  casting.castColumns((column) => (useless.includes(grid.meaning(column) ?? "") ? "ignore" : undefined));
}

/** One for each row. Lots of one name are told apart by their numbers. */
export function lotsInRows(
  { source, grid, casting, naming, figures }: Staged & { figures: Figures },
  noun: string,
  quantities?: typeof quantitySchema,
): StatedLot[] {
  if (grid.rows.length === 0) throw invalidInput(`this ${noun} has no lots below its header`);
  const [number, description, category, quantity] = LOT_ROLES.map((role) => casting.column(role));
  const [[nameColumn]] = naming;
  const namesakes = groupBy(grid.rows, (row) => lotKey(grid.cell(row, nameColumn)));
  const placeOf = new Map<string, string>();
  const printed = grid.rows.map((row) =>
    number === undefined ? undefined : lotNumberSchema.safeParse(lotKey(grid.cell(row, number)).toUpperCase()).data,
  );
  // Numbers that are missing or repeated tell no lot from another, and those that only count the rows add nothing.
  const isNumbered =
    new Set([undefined, ...printed]).size > printed.length && printed.some((each, place) => each !== String(place + 1));
  return grid.rows.map((row, place) => {
    const own = nameIn(grid, naming, row);
    const tag = number !== undefined && namesakes.get(lotKey(own))?.[1] ? lotKey(grid.cell(row, number)) : "";
    const name = tag ? `${own} (#${tag})` : own;
    const earlier = placeOf.get(lotKey(name));
    if (earlier)
      grid.refuse(row, nameColumn, `${quote(own)} is also on ${earlier}. Give identical lots one row and a quantity`);
    placeOf.set(lotKey(name), grid.place(row));
    const text = (
      column: number | undefined,
      schema: typeof nameSchema | typeof descriptionSchema,
    ): string | undefined =>
      column !== undefined && grid.cell(row, column)
        ? grid.at(row, column, (cell) => validate(schema, cell))
        : undefined;
    const stated = quantity === undefined ? undefined : figures.quantity(row, quantity, quantities);
    const units = grid.at(row, quantity ?? nameColumn, () => source.supply.of(name, stated));
    const [about, kind] = [text(description, descriptionSchema), text(category, nameSchema)];
    return {
      name,
      ...(isNumbered && { number: printed[place] }),
      ...(about && { description: about }),
      ...(kind && { category: kind }),
      ...(units !== undefined && { quantity: units }),
    };
  });
}
