import { invalidInput, LotwiseError } from "../../basics/errors.js";
import { LIMITS } from "../../basics/limits.js";
import { sum } from "../../bundles/bundles.js";
import { looksLikeValues } from "./cell-values.js";
import type { Corrections } from "./corrections.js";
import { type Meaning, senseOf } from "./headings.js";
import type { Row, Table } from "./table.js";

/** The header is looked for among this many rows that hold anything. */
const TOP_ROWS = 100;
/** Beside the lots, for names, limits and what a form adds. */
const SPARE_COLUMNS = 3;

const NAMING: (Meaning | undefined)[] = ["bidder", "name", "first-name", "last-name", "item", "lot-number"];

const filled = (row: Row): number => row.cells.filter(Boolean).length;

export function checkWidth(columns: number): void {
  if (columns > LIMITS.items + SPARE_COLUMNS)
    throw new LotwiseError(
      "too-large",
      `an auction can have at most ${LIMITS.items} items, and the table has ${columns} columns`,
    );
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

/** Qualtrics writes these below its headings. */
export const isImportIds = ({ cells }: Row): boolean => cells.some((cell) => cell.startsWith('{"ImportId"'));

const isWide = (row: Row): boolean => filled(row) > 1 || (row.cells[0] === "" && Boolean(row.cells[1]));
const hasNumbers = (row: Row): boolean => isWide(row) && row.cells.slice(1).some(looksLikeValues);

/** How much a row looks like headings; 0 unless one of them names bidders or lots. */
function scoreOf(row: Row): number {
  const texts = row.cells.filter((cell) => cell && !looksLikeValues(cell));
  const meanings = texts.map((cell) => senseOf(cell)?.meaning);
  if (!meanings.some((meaning) => NAMING.includes(meaning))) return 0;
  // "Name:" with a name beside it belongs to a title.
  const isLabel = filled(row) === 2 && texts[0].endsWith(":") && !texts[1]?.endsWith(":");
  return (
    filled(row) + sum(meanings.map((meaning) => (meaning === "bidder" ? 3 : meaning ? 2 : 0))) - 2 * Number(isLabel)
  );
}

/** The row that looks most like headings, or else the last row of text before the numbers start. */
export function findHeader(top: readonly Row[], table: Table, corrections: Corrections): Row {
  const given = top.find((row) => corrections.ofRow(row) === "header") ?? top[top.findIndex(isImportIds) - 1];
  if (given) return given;
  // In a list of one column, a lone "Lots" is the header. Above a wider table, it is a title.
  const isList = 2 * top.filter(isWide).length < top.length;
  const wide = top.filter(isWide);
  const firstNumbers = wide.findIndex(hasNumbers);
  const beforeNumbers = wide[firstNumbers - 1];
  const scores = wide.map(scoreOf);
  const best = wide[scores.indexOf(Math.max(...scores, 1))];
  const isNarrowTitle =
    best &&
    beforeNumbers &&
    best.line < beforeNumbers.line &&
    2 * filled(best) <= filled(beforeNumbers) &&
    !beforeNumbers.cells.some(looksLikeValues) &&
    top.some((row) => row.line > beforeNumbers.line && filled(row) > filled(best));
  // A bidder may be called "Lot", and a lot "Title".
  const isData =
    best &&
    beforeNumbers &&
    best.line > beforeNumbers.line &&
    hasNumbers(best) &&
    scoreOf(best) <= filled(best) + 2 &&
    filled(best) <= beforeNumbers.cells.length;
  if (best && !isNarrowTitle && !isData) return best;
  const lone = isList ? top.find((row) => senseOf(row.cells.find(Boolean) ?? "")?.meaning === "item") : undefined;
  const header = lone ?? beforeNumbers ?? wide[0];
  if (!header) throw invalidInput("this is not an auction: it is not JSON, a CATS file or a table with a header row");
  if (header === wide[firstNumbers] && header.cells[0] !== "")
    throw invalidInput(
      `${table.place(header)}: the header row seems to be missing. If this is it, write "Bidder" in its first cell`,
    );
  return header;
}
