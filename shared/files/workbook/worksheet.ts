import { LotwiseError } from "../../basics/errors.js";
import { LIMITS } from "../../basics/limits.js";
import type { Row } from "../tables/table.js";
import { type Cell, isCellText, type Lookups, readCell, type StoredCell } from "./cells.js";
import { walkXml } from "./xml.js";
import { damaged } from "./zip.js";

function columnOf(reference: string): number {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(reference)?.[0];
  if (!letters) throw damaged();
  return [...letters].reduce((before, letter) => 26 * before + letter.charCodeAt(0) - 64, 0) - 1;
}

function put(row: Row, column: number, { text, numeric, sign, fault }: Cell): void {
  while (row.cells.length < column) row.cells.push("");
  row.cells[column] = text;
  if (numeric) {
    row.numeric ??= [];
    row.numeric[column] = true;
  }
  if (sign) {
    row.signs ??= [];
    row.signs[column] = sign;
  }
  if (fault) {
    row.faults ??= [];
    row.faults[column] = fault;
  }
}

/** Visits rows as `Table.scan` does. `note` hears of whatever makes the sheet look other than it is read. */
export function scanWorksheet(
  xml: Uint8Array,
  lookups: Lookups,
  visit: (row: Row) => boolean,
  note: (remark: string) => void,
): void {
  let row: Row = { line: 0, cells: [] };
  let stored: StoredCell = { style: 0 };
  let [column, size, isDone] = [-1, 0, false];
  const numbersAt = new Map<number, boolean[]>();

  const endCell = (): void => {
    const cell = readCell(stored, lookups);
    if (cell.text === "") return;
    // A far cell, or a long text used many times, takes few bytes here. So count the sheet as if it were CSV.
    size += Math.max(0, column - row.cells.length) + cell.text.length + 1;
    if (size > LIMITS.fileBytes)
      throw new LotwiseError(
        "too-large",
        `as text, this sheet is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`,
      );
    put(row, column, cell);
  };
  const checkMerge = (range: string): void => {
    if (numbersAt.get(Number(/\d+/.exec(range)))?.[columnOf(range)])
      note("a number in merged cells counts for the first of those cells only");
  };

  walkXml(xml, {
    isDone: () => isDone,
    open(name, { r, t, s, hidden, ref }) {
      if (name === "c") {
        column = r === undefined ? column + 1 : columnOf(r);
        stored = { type: t, style: Number(s ?? 0) };
      } else if (name === "row") {
        const line = r === undefined ? row.line + 1 : Number(r);
        if (!(line > row.line)) throw damaged();
        [row, column] = [{ line, cells: [] }, -1];
      } else if (name === "f") stored.hasFormula = true;
      else if (name === "mergeCell" && ref) checkMerge(ref);
      if ((name === "row" || name === "col") && (hidden === "1" || hidden === "true"))
        note(`hidden ${name === "row" ? "rows" : "columns"} were read like the others`);
    },
    text(text, path) {
      if (path.at(-1) === "v") stored.value = (stored.value ?? "") + text;
      else if (isCellText(path)) stored.inline = (stored.inline ?? "") + text;
    },
    close(name) {
      if (name === "c") endCell();
      else if (name === "row" && row.cells.length > 0 && !isDone) {
        if (row.numeric) numbersAt.set(row.line, row.numeric);
        isDone = !visit(row);
      }
    },
  });
}
