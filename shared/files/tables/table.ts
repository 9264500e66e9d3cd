import { nameKey } from "../../basics/text.js";
import type { DecimalMark } from "../../money/amounts.js";
import type { Sign } from "../../money/currency-signs.js";

export interface Row {
  line: number;
  cells: string[];
  /** By column: the cell was stored as a number, so its text has a decimal point whatever the user's habit. */
  numeric?: boolean[];
  /** By column: the currency that the cell's format shows. */
  signs?: Sign[];
  /** By column: why the cell cannot be used. */
  faults?: string[];
}

/** Cells in rows, from text or from a workbook. */
export interface Table {
  /** Visits the rows that hold anything, from the top, for as long as `visit` returns true. */
  scan(visit: (row: Row) => boolean): void;
  place(row: Row, column?: number): string;
  usualMark?: DecimalMark;
  /** Each cell knows its column, so a short row is no sign of damage. */
  omitsEmptyCells?: boolean;
  /** Of a workbook: the sheets that hold a table, beginning with this one. */
  sheets?: string[];
}

/** Drops what copying and pasting leave behind. Joiners stay, since emoji and some scripts are spelt with them. */
export function tidyCell(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  if (nameKey(text) === "") return "";
  return text
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, "")
    .trim()
    .replace(/^\p{Bidi_Control}{1,4}|\p{Bidi_Control}{1,4}$/gu, "")
    .trim();
}
