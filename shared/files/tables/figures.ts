import { invalidInput, LotwiseError } from "../../basics/errors.js";
import { quote } from "../../basics/text.js";
import { validate } from "../../basics/validation.js";
import { type AmountStyle, readAmount, readCount } from "../../money/amounts.js";
import { OneCurrency } from "../../money/currency-signs.js";
import type { ReadOptions, Warn } from "../decode.js";
import { quantitySchema } from "../supply.js";
import { isNoBid, unitTerms } from "./cell-values.js";
import { DecimalMarks, largestSure } from "./decimal-mark.js";
import type { Grid } from "./grid.js";
import { signOfHeading } from "./headings.js";
import type { Row } from "./table.js";

const REMEDY = ", or give --decimal point or --decimal comma";

/** Reads the amounts and counts of one table, in one decimal mark and one currency. */
export class Figures {
  private readonly marks: DecimalMarks;
  private readonly currency: OneCurrency;
  private readonly largest = new Map<number, number>();

  /** `columns` are all that hold figures, and `rows` all that are read. */
  constructor(
    private readonly grid: Grid,
    columns: readonly number[],
    private readonly rows: readonly Row[],
    private readonly options: ReadOptions & { currency?: string },
    warn: Warn,
  ) {
    const typed = rows.flatMap((row) =>
      columns.flatMap((column) => (row.numeric?.[column] ? [] : grid.cell(row, column) || [])),
    );
    let assumed = false;
    this.marks = new DecimalMarks(
      typed.flatMap((text) => (/[+@a]/i.test(text) ? unitTerms(text).map(({ value }) => value) : text)),
      grid.table.usualMark,
      (text, amount) => {
        if (!assumed)
          warn(`${quote(text)} was read as ${amount}. If it means a thousand times as much, give --decimal`);
        assumed = true;
      },
    );
    this.currency = new OneCurrency(options.currency);
    for (const column of columns)
      grid.at(grid.header, column, (text) => this.currency.admit(signOfHeading(text), text));
  }

  /** Nothing for an empty cell or a dash. */
  amount(row: Row, column: number): number | undefined {
    if (isNoBid(this.grid.cell(row, column))) return undefined;
    return this.grid.at(row, column, (text) => this.amountIn(text, row, column));
  }

  /** `text` is the cell's, or a part of it. */
  amountIn(text: string, row: Row, column: number): number {
    this.currency.admit(row.signs?.[column], text);
    return readAmount(text, {
      ...this.style(row, column, (written) => this.marks.ofAmount(written, text, () => this.largestIn(column))),
      currency: this.currency,
    });
  }

  /** Nothing for an empty cell or a dash. */
  quantity(row: Row, column: number, schema = quantitySchema): number | undefined {
    if (isNoBid(this.grid.cell(row, column))) return undefined;
    return this.grid.at(row, column, (text) => this.quantityIn(text, row, column, schema));
  }

  quantityIn(text: string, row: Row, column: number, schema = quantitySchema): number {
    const number = readCount(
      text,
      this.style(row, column, (written) => this.marks.ofCount(written)),
    );
    try {
      return validate(schema, number);
    } catch (error) {
      if (!(error instanceof LotwiseError)) throw error;
      throw invalidInput(`${quote(text)} is not a quantity: ${error.message.replace(/^must/, "it must")}`);
    }
  }

  private style(row: Row, column: number, markOf: NonNullable<AmountStyle["markOf"]>): AmountStyle {
    const known = row.numeric?.[column] ? "point" : this.options.decimal;
    return { markOf: known ? () => known : markOf, remedy: REMEDY };
  }

  private largestIn(column: number): number {
    const largest = this.largest.get(column) ?? largestSure(this.rows.map((row) => this.grid.cell(row, column)));
    this.largest.set(column, largest);
    return largest;
  }
}
