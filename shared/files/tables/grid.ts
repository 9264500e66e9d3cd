import { invalidInput, LotwiseError, within } from "../../basics/errors.js";
import { quote } from "../../basics/text.js";
import { type Content, contentOf } from "./contents.js";
import type { Corrections } from "./corrections.js";
import { checkWidth, findHeader, isImportIds, topRows } from "./header.js";
import { folded, type Meaning, type Sense, senseOf } from "./headings.js";
import type { ColumnRole } from "./roles.js";
import type { Row, Table } from "./table.js";

/** A column's content is told from so many rows. */
const SAMPLE_ROWS = 300;
/** Rows of these kinds name nobody, and so do not count towards a limit. */
const SPECIAL: (Meaning | undefined)[] = ["summary", "reserve", "quantity", "supply", "detail"];

function usedColumns(rows: readonly Row[]): number[] {
  const used: number[] = [];
  for (const { cells } of rows)
    for (let column = 0; column < cells.length; column++) if (cells[column]) used[column] = column;
  return Object.values(used);
}

/** A table below its header row: its cells, their places, and what each column says and holds. */
export class Grid {
  readonly header: Row;
  readonly above: Row[];
  /** Only the first ones, until `load`. */
  rows: Row[];
  /** The columns that have a heading or any content. */
  columns: number[];
  private readonly senses = new Map<number, Sense | undefined>();
  private readonly contents = new Map<number, Content>();

  constructor(
    readonly table: Table,
    readonly corrections: Corrections,
  ) {
    const top = topRows(table);
    this.header = findHeader(top, table, corrections);
    this.above = top.filter(({ line }) => line < this.header.line);
    this.rows = top.filter((row) => this.isBelow(row));
    this.columns = usedColumns([this.header, ...this.rows]);
  }

  /** Reads all the rows. It stops at the first name too many, so that the rest of a huge file is never parsed. */
  load(nameOf: (row: Row) => string, most: number, noun: string): void {
    const [spellings, names] = [new Set<string>(), new Set<string>()];
    const rows: Row[] = [];
    this.table.scan((row) => {
      if (!this.isBelow(row)) return true;
      rows.push(row);
      const name = nameOf(row);
      if (name === "" || spellings.size === spellings.add(name).size) return true;
      if (SPECIAL.includes(senseOf(name)?.meaning) || names.add(folded(name)).size <= most) return true;
      throw new LotwiseError("too-large", `${this.place(row)}: an auction can have at most ${most} ${noun}`);
    });
    this.columns = usedColumns([this.header, ...rows]);
    checkWidth(this.columns.length);
    this.keep(rows);
  }

  keep(rows: Row[]): void {
    this.rows = rows;
    this.contents.clear();
  }

  /** The role that the user gave it. */
  given(column: number): ColumnRole | undefined {
    return this.corrections.ofColumn(column, this.heading(column));
  }

  /** By the user's word, or else by its heading. */
  meaning(column: number): Meaning | undefined {
    return this.sense(column)?.meaning;
  }

  /** The columns of these meanings, the surest first. One that holds nothing comes last. */
  withMeaning(...meanings: Meaning[]): number[] {
    const order = (column: number): number =>
      this.rank(column) + (this.content(column) === "empty" && !this.given(column) ? 1000 : 0);
    return this.columns
      .filter((column) => meanings.some((meaning) => meaning === this.meaning(column)))
      .sort((a, b) => order(a) - order(b));
  }

  rank(column: number): number {
    return this.sense(column)?.rank ?? Infinity;
  }

  content(column: number): Content {
    const content = this.contents.get(column) ?? contentOf(this.cells(column, SAMPLE_ROWS));
    this.contents.set(column, content);
    return content;
  }

  cells(column: number, most = Infinity): string[] {
    return this.rows.slice(0, most).map((row) => this.cell(row, column));
  }

  place(row: Row): string {
    return this.table.place(row);
  }

  /** Whether the text of `row` ends before the last column. */
  isShort(row: Row): boolean {
    return !this.table.omitsEmptyCells && row.cells.length <= this.columns[this.columns.length - 1];
  }

  heading(column: number): string {
    return this.header.cells[column] ?? "";
  }

  cell(row: Row, column: number): string {
    return row.cells[column] ?? "";
  }

  /** Runs `read` on one cell; a refusal gains the cell's place. */
  at<T>(row: Row, column: number, read: (text: string) => T): T {
    const heading = row !== this.header && this.heading(column) ? ` (${quote(this.heading(column))})` : "";
    return within(this.table.place(row, column) + heading, () => {
      const fault = row.faults?.[column];
      if (fault) throw invalidInput(fault);
      return read(this.cell(row, column));
    });
  }

  refuse(row: Row, column: number, cause: string): never {
    return this.at(row, column, () => {
      throw invalidInput(cause);
    });
  }

  private isBelow(row: Row): boolean {
    return row.line > this.header.line && !isImportIds(row);
  }

  private sense(column: number): Sense | undefined {
    if (!this.senses.has(column)) {
      const given = this.given(column);
      this.senses.set(column, given ? { meaning: given, rank: -1 } : senseOf(this.heading(column)));
    }
    return this.senses.get(column);
  }
}
