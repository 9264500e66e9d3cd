import { invalidInput, LotwiseError, within } from "../../basics/errors.js";
import { LIMITS } from "../../basics/limits.js";
import { nameKey, quote } from "../../basics/text.js";
import { nameSchema, validate } from "../../basics/validation.js";
import type { ReadOptions, Warn } from "../decode.js";
import { looksLikeValues, type NumberStyle, provenMarks, readAmount, unitTerms } from "../numbers.js";
import type { Row, Table } from "./table.js";

/** The header is looked for among this many rows that hold anything. */
const TOP_ROWS = 100;
/** Of the column that names the bidders, the surer one first. */
const NAME_HEADINGS = [/^bidders?( name)?$/, /^(student |full )?names?$/, /^(your name|(customer|buyer)( name)?)$/];
export const RESERVE = /^(reserves?( prices?)?|(starting|start|opening|minimum|min\.?) (bid|price)s?)$/;
export const BUDGET = /^(max(imum|\.)? )?budget( ?\(.*\))?$/;
export const MOST_ITEMS =
  /^((at )?most|max(imum|\.)?) ?(number of )?(items|lots|units)$|^at most$|^(item|lot)s? limit$/;
/** A limit that does not say whether it is on money or on lots. */
export const VAGUE_LIMIT = /^(limit|max(imum|\.)?|most)$/;
export const QUANTITY = /^(quantity|quantities|qty\.?|units)( available)?$|^supply$/;
const TOTAL = /^((grand |sub ?)?totals?|sum|average|avg\.?|mean|median|maximum|highest|lowest):?$/;
/** Columns that people keep beside their figures, and that are no lots. */
export const ASIDE =
  /^(notes?|remarks?|comments?|e ?mail( address)?|phone|date|timestamp|year|class|age|group|(student |member )?(id|no\.?|nr\.?|number)|#)$/;

/** A heading or name as it is compared: letter case, spacing and invisible characters do not count. */
export function folded(text: string): string {
  return nameKey(text)
    .toLowerCase()
    .replace(/[\s_-]+/g, " ")
    .trim();
}

export const isBidderHeading = (text: string): boolean => NAME_HEADINGS.some((heading) => heading.test(folded(text)));

export const filled = (row: Row): number => row.cells.filter(Boolean).length;

/** A word processor's quotes, or single ones, mean nothing in CSV. */
function isHalfQuoted(cell: string, next: string): boolean {
  return /^[“„«‘'][^“”»’']*$/.test(cell) && /^[^“„«‘']*[“”»’']$/.test(next);
}

function usedColumns(rows: readonly Row[]): number[] {
  const used: number[] = [];
  for (const { cells } of rows)
    for (let column = 0; column < cells.length; column++) if (cells[column]) used[column] = column;
  return Object.values(used);
}

function checkWidth(columns: number): void {
  if (columns > LIMITS.items + 3) {
    throw new LotwiseError(
      "too-large",
      `an auction can have at most ${LIMITS.items} items, and the table has ${columns} columns`,
    );
  }
}

/** The rows among which the header must be. */
export function topRows(table: Table): Row[] {
  const top: Row[] = [];
  table.scan((row) => {
    checkWidth(filled(row));
    return top.push(row) < TOP_ROWS;
  });
  return top;
}

/** The header is the last row of text before the numbers start, or the first that begins with a known heading. */
function findHeader(rows: readonly Row[], table: Table): number {
  const wide = (row: Row): boolean =>
    filled(row) > 1 || (row.cells.length > 1 && row.cells[0] === "" && row.cells[1] !== "");
  const known = rows.findIndex(
    (row) =>
      wide(row) && row.cells.some((cell) => NAME_HEADINGS.slice(0, 2).some((heading) => heading.test(folded(cell)))),
  );
  if (known >= 0) return known;
  const hasNumbers = (row: Row): boolean => wide(row) && row.cells.slice(1).some(looksLikeValues);
  const firstNumbers = rows.findIndex(hasNumbers);
  const header = rows.findLastIndex((row, at) => at < firstNumbers && wide(row));
  if (header >= 0) return header;
  const first = rows.findIndex(wide);
  if (first < 0) throw invalidInput("this is not an auction: it is not JSON, a CATS file or a table with a header row");
  if (firstNumbers === first && rows[first].cells[0] !== "") {
    throw invalidInput(
      `${table.place(rows[first])}: the header row seems to be missing. If this is it, write "Bidder" in its first cell`,
    );
  }
  return first;
}

/** For a table whose rows are not bidders: where its names are, and how many it may have. */
interface Listing {
  header: Row;
  nameColumn: number;
  most: number;
  noun: string;
}

/** A table with names in one column, below its header row. They are bidders' unless a `Listing` says otherwise. */
export class Grid {
  readonly header: Row;
  rows: Row[] = [];
  /** The columns that have a heading or any content. */
  columns: number[];
  /** The column whose heading says that it names the bidders. */
  readonly bidderColumn: number | undefined;
  private style: NumberStyle = {};

  constructor(
    private readonly table: Table,
    private readonly options: ReadOptions,
    private readonly warn: Warn,
    private readonly listing?: Listing,
  ) {
    const top = topRows(table);
    this.header = listing?.header ?? top[findHeader(top, table)];
    this.columns = usedColumns(top.filter(({ line }) => line >= this.header.line));
    this.bidderColumn = NAME_HEADINGS.reduce<number | undefined>((found, next) => found ?? this.find(next), undefined);
    this.readRows();
    this.columns = usedColumns([this.header, ...this.rows]);
    checkWidth(this.columns.length);
  }

  get nameColumn(): number {
    return this.listing?.nameColumn ?? this.bidderColumn ?? this.columns[0];
  }

  /** Stops at the first name too many, so that the rest of a huge file is never parsed. */
  private readRows(): void {
    const { most, noun } = this.listing ?? { most: LIMITS.bidders, noun: "bidders" };
    const [spellings, names] = [new Set<string>(), new Set<string>()];
    this.table.scan((row) => {
      if (row.line <= this.header.line) return true;
      this.rows.push(row);
      const name = this.cell(row, this.nameColumn);
      if (spellings.has(name)) return true;
      spellings.add(name);
      const key = folded(name);
      if (key === "" || [TOTAL, RESERVE, QUANTITY].some((label) => label.test(key)) || names.add(key).size <= most)
        return true;
      throw new LotwiseError("too-large", `${this.place(row)}: an auction can have at most ${most} ${noun}`);
    });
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

  name(row: Row, column: number): string {
    return this.at(row, column, (text) => validate(nameSchema, text.replace(/\s+/g, " ")));
  }

  /** Reads the names in a column that repeats them. Names that look alike get their first spelling. */
  repeatedNames(column: number, noun: string): (row: Row) => string {
    const [byText, byKey] = [new Map<string, string>(), new Map<string, string>()];
    return (row) => {
      const known = byText.get(this.cell(row, column));
      if (known !== undefined) return known;
      const name = this.name(row, column);
      const first = byKey.get(folded(name)) ?? name;
      if (nameKey(first) !== nameKey(name)) {
        const question = `is ${quote(name)} the same ${noun} as ${quote(first)}?`;
        this.refuse(row, column, `${question} Spell them alike, or tell them apart`);
      }
      byKey.set(folded(name), first);
      byText.set(this.cell(row, column), first);
      return first;
    };
  }

  /** Leaves out the rows of totals and averages, and says so. */
  setAsideTotals(): void {
    this.rows = this.rows.filter((row) => {
      const name = this.cell(row, this.nameColumn) || this.cell(row, this.columns[0]);
      if (!TOTAL.test(folded(name))) return true;
      this.warn(`${this.place(row)}: ${quote(name)} was taken for a summary of other rows, and ignored`);
      return false;
    });
  }

  /** Leaves out totals, notes and the like, and says so. */
  setAsideExtras(): void {
    const isExtra = (column: number): boolean =>
      column !== this.nameColumn && [TOTAL, ASIDE].some((pattern) => pattern.test(folded(this.heading(column))));
    for (const column of this.columns.filter(isExtra))
      this.warn(`the column ${quote(this.heading(column))} was not taken for a lot, and was ignored`);
    this.columns = this.columns.filter((column) => !isExtra(column));
    this.setAsideTotals();
  }

  findAll(pattern: RegExp): number[] {
    return this.columns.filter((column) => pattern.test(folded(this.heading(column))));
  }

  /** The one column with such a heading, if there is one. */
  find(pattern: RegExp): number | undefined {
    const [column, second] = this.findAll(pattern);
    if (second !== undefined)
      this.refuse(this.header, second, `${quote(this.heading(second))} repeats column ${column + 1}`);
    return column;
  }

  /** Refuses a cell that has content and no heading above it. */
  refuseUnheaded(columns: readonly number[], remedy = "If a decimal comma split a number, put it in quotes"): void {
    for (const column of columns.filter((each) => this.heading(each) === "")) {
      const stray = this.rows.find((row) => this.cell(row, column) !== "");
      if (stray) this.refuse(stray, column, `this column has no heading. ${remedy}`);
    }
  }

  /** The headings of `columns`, as item names. */
  itemNames(columns: readonly number[]): string[] {
    const seen = new Set<string>();
    return columns.map((column) => {
      this.refuseUnheaded([column]);
      const name = this.name(this.header, column);
      if (!this.table.omitsEmptyCells && isHalfQuoted(name, this.heading(column + 1)))
        this.refuse(
          this.header,
          column,
          'a name in quotes was split in two. Only straight quotes (") hold it together',
        );
      if (seen.has(folded(name))) this.refuse(this.header, column, `two items are called ${quote(name)}`);
      seen.add(folded(name));
      return name;
    });
  }

  /** Works out the decimal mark from the numbers in `columns`. Call it before `amount`. */
  learnNumbers(columns: readonly number[]): void {
    const typed = (row: Row): string[] =>
      columns.filter((column) => !row.numeric?.[column]).map((column) => this.cell(row, column));
    const parts = (text: string): string[] => (/[.,]/.test(text) ? unitTerms(text).map(({ value }) => value) : []);
    const marks = provenMarks(this.rows.flatMap(typed).flatMap(parts));
    this.style = {
      decimal: this.options.decimal ?? (marks.length === 1 ? marks[0] : undefined),
      usual: marks.length === 0 ? this.table.usualMark : undefined,
      remedy: ", or give --decimal point or --decimal comma",
    };
  }

  /** A number that is part of a cell's text. */
  number(text: string): number {
    return readAmount(text, this.style);
  }

  /** Nothing for an empty cell or a dash. */
  amount(row: Row, column: number): number | undefined {
    if (/^[-–—]?$/.test(this.cell(row, column))) return undefined;
    return this.at(row, column, (text) => readAmount(text, row.numeric?.[column] ? { decimal: "point" } : this.style));
  }
}
