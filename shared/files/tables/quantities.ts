import { invalidInput, LotwiseError } from "../../basics/errors.js";
import { count, quote } from "../../basics/text.js";
import { validate } from "../../basics/validation.js";
import { looksLikeNumber, unitTerms } from "../numbers.js";
import type { Source } from "../source.js";
import { quantitySchema } from "../supply.js";
import { folded, type Grid, QUANTITY } from "./grid.js";
import type { Row } from "./table.js";

/** A few characters can stand for thousands of values, so the size of the file does not bound them. */
const MOST_UNIT_VALUES = 2_000_000;

export const ADD_QUANTITY_ROW = 'Say how many there are in a row called "Quantity"';

export interface TableLot {
  name: string;
  /** Absent if nothing says how many there are. */
  quantity?: number;
}

function checkedQuantity(number: number, text: string): number {
  try {
    return validate(quantitySchema, number);
  } catch (error) {
    if (!(error instanceof LotwiseError)) throw error;
    throw invalidInput(`${quote(text)} is not a quantity: ${error.message.replace(/^must/, "it must")}`);
  }
}

/** Nothing for an empty cell or a dash. */
export function readQuantity(grid: Grid, row: Row, column: number): number | undefined {
  const number = grid.amount(row, column);
  return number === undefined ? undefined : grid.at(row, column, (text) => checkedQuantity(number, text));
}

export function isQuantityRow(grid: Grid, row: Row): boolean {
  return QUANTITY.test(folded(grid.cell(row, grid.nameColumn)));
}

/** The lots that head `columns`. It takes the row of quantities out of the grid; any other cell of that row must be empty. */
export function takeLots({ grid, supply, warn }: Source, columns: readonly number[]): TableLot[] {
  const names = grid.itemNames(columns);
  for (const name of names.filter((each) => QUANTITY.test(folded(each))))
    warn(`the column ${quote(name)} was taken for a lot. The lots' quantities go in a row of that name`);
  const [row, second] = grid.rows.filter((each) => isQuantityRow(grid, each));
  if (!row) return names.map((name) => ({ name, quantity: supply.of(name) }));
  if (second) grid.refuse(second, grid.nameColumn, `the quantities are also on ${grid.place(row)}`);
  grid.rows = grid.rows.filter((each) => each !== row);
  const used = new Set([grid.nameColumn, ...columns]);
  for (const column of grid.columns.filter((each) => !used.has(each) && grid.amount(row, each) !== undefined))
    grid.refuse(row, column, "this row gives the lots' quantities, so this cell must be empty");
  return names.map((name, at) => {
    const stated = readQuantity(grid, row, columns[at]);
    const real = supply.inAuction(name);
    if (stated !== undefined && (real ?? stated) !== stated)
      warn(
        `${grid.place(row)}: the auction has ${real} of ${quote(name)}, not ${stated}. This row does not say how many you want`,
      );
    return { name, quantity: grid.at(row, columns[at], () => supply.of(name, stated)) };
  });
}

/** Makes the values of a lot's first, second, … unit for one file, and refuses once there are too many. */
export class UnitValues {
  private made = 0;

  constructor(
    private readonly source: Source,
    private readonly remedy: string,
  ) {}

  /** Each run is so many units at one value. A single unit gives a plain number. */
  of(lot: TableLot, runs: readonly { units: number; value: number }[]): number | number[] {
    const total = runs.reduce((before, { units }) => before + units, 0);
    if (total === 1) return runs[0].value;
    this.source.supply.checkFits(total, lot, this.remedy);
    this.made += total;
    if (this.made > MOST_UNIT_VALUES)
      throw new LotwiseError("too-large", `a table can list at most ${count(MOST_UNIT_VALUES, "value")} of units`);
    return runs.flatMap(({ units, value }) => Array<number>(units).fill(value));
  }

  /** Reads "30", "30 + 30 + 18" or "2 @ 30 + 18". Nothing for an empty cell or a dash. */
  read(lot: TableLot, row: Row, column: number): number | number[] | undefined {
    const { grid } = this.source;
    const text = grid.cell(row, column);
    if (!/[+@x×*/;|]|at/i.test(text) || looksLikeNumber(text)) return grid.amount(row, column);
    return grid.at(row, column, () => {
      // Nothing in "4 x 30" says which number is the count.
      if (/\d\s*[x×*/;|]\s*\p{Sc}?\d/iu.test(text))
        throw invalidInput(`${quote(text)} is not a number. For several units, write 30 + 30 + 18, or 2 @ 30 + 18`);
      const runs = unitTerms(text).map(({ units, value }) => ({
        units: units === undefined ? 1 : checkedQuantity(grid.number(units), units),
        value: grid.number(value),
      }));
      const rise = runs.findIndex(({ value }, at) => at > 0 && value > runs[at - 1].value);
      if (rise > 0)
        throw invalidInput(
          `each unit's value must be at most the one before it, and ${runs[rise].value} follows ${runs[rise - 1].value}`,
        );
      return this.of(lot, runs);
    });
  }
}
