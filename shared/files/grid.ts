import Papa from "papaparse";
import { invalidInput, LotwiseError, within } from "../errors.js";
import { LIMITS } from "../limits.js";
import { quote } from "../text.js";
import { nameSchema, validate } from "../validation.js";
import type { ReadOptions, Warn } from "./decode.js";
import { type DecimalMark, looksLikeNumber, type NumberStyle, provenMarks, readAmount } from "./numbers.js";

export interface Row {
  line: number;
  cells: string[];
}

const DELIMITERS = ["\t", ";", ",", "|"];
const USUAL_MARK: Record<string, DecimalMark | undefined> = { ",": "point", ";": "comma" };
const SAMPLE_ROWS = 40;
/** Of the column that names the bidders, the surer one first. */
export const NAME_HEADINGS = [/^bidders?( name)?$/, /^(student |full )?names?$/];
const TOTAL = /^((grand |sub ?)?totals?|sum|average|avg\.?|mean|median|maximum|highest|lowest):?$/;
/** Columns that people keep beside their figures, and that are no lots. */
const ASIDE =
  /^(notes?|remarks?|comments?|e ?mail( address)?|phone|date|timestamp|year|class|age|group|(student |member )?(id|no\.?|nr\.?|number)|#)$/;

/** A heading or name as it is compared: letter case and spacing do not count. */
export function folded(text: string): string {
  return text
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, " ")
    .trim();
}

const filled = (row: Row): number => row.cells.filter(Boolean).length;

/** The rows that hold anything. With `preview`, only the first few, and faults pass. */
function split(text: string, delimiter: string, preview = 0): Row[] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n", preview });
  let line = 1;
  const rows = data.map((cells) => {
    const row = { line, cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")) };
    line += cells.join("").split("\n").length;
    return row;
  });
  if (errors.length > 0 && !preview)
    throw invalidInput(`line ${rows[errors[0].row ?? 0]?.line ?? line}: a quotation mark is not closed`);
  return rows.filter((row) => filled(row) > 0);
}

/** The delimiter that sets the most numbers apart in cells of their own. */
function guessDelimiter(text: string): string {
  const score = (delimiter: string): number => {
    const rows = split(text, delimiter, SAMPLE_ROWS).filter(({ cells }) => cells.length > 1);
    return rows.length + rows.flatMap(({ cells }) => cells).filter(looksLikeNumber).length;
  };
  const splitsMostRows = (delimiter: string): boolean => {
    const rows = split(text, delimiter, SAMPLE_ROWS);
    return rows.filter(({ cells }) => cells.length > 1).length * 2 > rows.length;
  };
  // Decimal commas make the comma look like a delimiter, so it must not outvote one that splits the rows.
  return (
    DELIMITERS.slice(0, 2).find(splitsMostRows) ??
    DELIMITERS.reduce((best, next) => (score(next) > score(best) ? next : best))
  );
}

/** The header is the last row of text before the numbers start, or the first that begins with a known heading. */
function findHeader(rows: readonly Row[]): number {
  const wide = (row: Row): boolean =>
    filled(row) > 1 || (row.cells.length > 1 && row.cells[0] === "" && row.cells[1] !== "");
  const known = rows.findIndex(
    (row) => wide(row) && row.cells.some((cell) => NAME_HEADINGS.some((heading) => heading.test(folded(cell)))),
  );
  if (known >= 0) return known;
  const hasNumbers = (row: Row): boolean => wide(row) && row.cells.slice(1).some(looksLikeNumber);
  const firstNumbers = rows.findIndex(hasNumbers);
  const header = rows.findLastIndex((row, at) => at < firstNumbers && wide(row));
  if (header >= 0) return header;
  const first = rows.findIndex(wide);
  if (first < 0) throw invalidInput("this is not an auction: it is not JSON, a CATS file or a table with a header row");
  if (firstNumbers === first && rows[first].cells[0] !== "") {
    throw invalidInput(
      `line ${rows[first].line}: the header row seems to be missing. If this is it, write "Bidder" in its first cell`,
    );
  }
  return first;
}

/** A delimited text file, below its header row. */
export class Grid {
  readonly header: Row;
  rows: Row[];
  /** The columns that have a heading or any content. */
  columns: number[];
  private readonly delimiter: string;
  private style: NumberStyle = {};

  constructor(
    text: string,
    private readonly options: ReadOptions,
    private readonly warn: Warn,
  ) {
    const declared = /^"?sep=(.)"?\n/i.exec(text);
    const body = text.replace(/^"?sep=."?(?=\n)/i, "");
    this.delimiter = declared?.[1] ?? guessDelimiter(body);
    const all = split(body, this.delimiter);
    const headerAt = findHeader(all);
    this.header = all[headerAt];
    this.rows = all.slice(headerAt + 1);
    const used = new Set<number>();
    for (const { cells } of all.slice(headerAt)) cells.forEach((cell, column) => void (cell && used.add(column)));
    this.columns = [...used].sort((a, b) => a - b);
    if (this.columns.length > LIMITS.items + 3) {
      throw new LotwiseError(
        "too-large",
        `an auction can have at most ${LIMITS.items} items, and the table has ${this.columns.length} columns`,
      );
    }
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
    return within(`line ${row.line}, column ${column + 1}${heading}`, () => read(this.cell(row, column)));
  }

  refuse(row: Row, column: number, cause: string): never {
    return this.at(row, column, () => {
      throw invalidInput(cause);
    });
  }

  name(row: Row, column: number): string {
    return this.at(row, column, (text) => validate(nameSchema, text.replace(/\s+/g, " ")));
  }

  /** Leaves out totals, notes and the like, and says so. */
  setAsideExtras(nameColumn: number): void {
    const isExtra = (column: number): boolean =>
      column !== nameColumn && [TOTAL, ASIDE].some((pattern) => pattern.test(folded(this.heading(column))));
    const isTotal = (row: Row): boolean => TOTAL.test(folded(this.cell(row, nameColumn)));
    for (const column of this.columns.filter(isExtra))
      this.warn(`the column ${quote(this.heading(column))} was not taken for a lot, and was ignored`);
    for (const row of this.rows.filter(isTotal))
      this.warn(
        `line ${row.line}: ${quote(this.cell(row, nameColumn))} was taken for a summary of other rows, and ignored`,
      );
    this.columns = this.columns.filter((column) => !isExtra(column));
    this.rows = this.rows.filter((row) => !isTotal(row));
  }

  /** The one column with such a heading, if there is one. */
  find(pattern: RegExp): number | undefined {
    const [column, second] = this.columns.filter((each) => pattern.test(folded(this.heading(each))));
    if (second !== undefined)
      this.refuse(this.header, second, `${quote(this.heading(second))} repeats column ${column + 1}`);
    return column;
  }

  /** The headings of `columns`, as item names. */
  itemNames(columns: readonly number[]): string[] {
    const seen = new Set<string>();
    return columns.map((column) => {
      const stray = this.heading(column) === "" && this.rows.find((row) => this.cell(row, column) !== "");
      if (stray)
        this.refuse(stray, column, "this column has no heading. If a decimal comma split a number, put it in quotes");
      const name = this.name(this.header, column);
      if (seen.has(folded(name))) this.refuse(this.header, column, `two items are called ${quote(name)}`);
      seen.add(folded(name));
      return name;
    });
  }

  /** Works out the decimal mark from the numbers in `columns`. Call it before `amount`. */
  learnNumbers(columns: readonly number[]): void {
    const marks = provenMarks(this.rows.flatMap((row) => columns.map((column) => this.cell(row, column))));
    this.style = {
      decimal: this.options.decimal ?? (marks.length === 1 ? marks[0] : undefined),
      usual: marks.length === 0 ? USUAL_MARK[this.delimiter] : undefined,
      remedy: ", or give --decimal point or --decimal comma",
    };
  }

  /** Nothing for an empty cell or a dash. */
  amount(row: Row, column: number): number | undefined {
    if (/^[-–—]?$/.test(this.cell(row, column))) return undefined;
    return this.at(row, column, (text) => readAmount(text, this.style));
  }
}
