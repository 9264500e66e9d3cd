import { invalidInput, LotwiseError } from "../../basics/errors.js";
import { count, quote } from "../../basics/text.js";
import type { Supply } from "../supply.js";
import { isNoBid, looksLikeNumber, unitTerms } from "./cell-values.js";
import type { Figures } from "./figures.js";
import type { Grid } from "./grid.js";
import type { Row } from "./table.js";

/** A few characters can stand for thousands of values, so the size of the file does not bound them. */
const MOST_UNIT_VALUES = 2_000_000;

export const ADD_QUANTITY_ROW = 'Say how many there are in a row called "Quantity"';

export interface TableLot {
  name: string;
  /** Absent if nothing says how many there are. */
  quantity?: number;
}

/** Makes the values of a lot's first, second, … unit for one file, and refuses once there are too many. */
export class UnitValues {
  private made = 0;

  constructor(
    private readonly table: { source: { supply: Supply }; grid: Grid; figures: Figures },
    private readonly remedy: string,
  ) {}

  /** Each run is so many units at one value. A single unit gives a plain number. */
  of(lot: TableLot, runs: readonly { units: number; value: number }[]): number | number[] {
    const total = runs.reduce((before, { units }) => before + units, 0);
    if (total === 1) return runs[0].value;
    this.table.source.supply.checkFits(total, lot, this.remedy);
    this.made += total;
    if (this.made > MOST_UNIT_VALUES)
      throw new LotwiseError("too-large", `a table can list at most ${count(MOST_UNIT_VALUES, "value")} of units`);
    return runs.flatMap(({ units, value }) => Array<number>(units).fill(value));
  }

  /** Reads "30", "30 + 30 + 18" or "2 @ 30 + 18". Nothing for an empty cell or a dash. */
  read(lot: TableLot, row: Row, column: number): number | number[] | undefined {
    const { grid, figures } = this.table;
    const text = grid.cell(row, column);
    if (!/[+@x×*/;|]|at/i.test(text) || isNoBid(text) || looksLikeNumber(text)) return figures.amount(row, column);
    return grid.at(row, column, () => {
      // Nothing in "4 x 30" says which number is the count.
      if (/\d\s*[x×*/;|]\s*\p{Sc}?\d/iu.test(text))
        throw invalidInput(`${quote(text)} is not a number. For several units, write 30 + 30 + 18, or 2 @ 30 + 18`);
      const runs = unitTerms(text).map(({ units, value }) => ({
        units: units === undefined ? 1 : figures.quantityIn(units, row, column),
        value: figures.amountIn(value, row, column),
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
