import Papa from "papaparse";
import { invalidInput } from "../../basics/errors.js";
import type { DecimalMark } from "../../money/amounts.js";
import { looksLikeValues } from "./cell-values.js";
import { type Row, type Table, tidyCell } from "./table.js";

const DELIMITERS = ["\t", ";", ",", "|"];
const USUAL_MARK: Record<string, DecimalMark | undefined> = { ",": "point", ";": "comma" };
const SAMPLE_ROWS = 40;
const SAMPLE_LENGTH = 500_000;
const PADDING = /[^\S\n]|\p{Default_Ignorable_Code_Point}/u;

/** The parser takes a quote after a space for a letter, and would split the cell at a delimiter within the quotes. */
function unpadQuotes(text: string, delimiter: string): string {
  const pieces: string[] = [];
  let copied = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) {
    let start = at;
    while (start > 0 && text[start - 1] !== delimiter && PADDING.test(text[start - 1])) start--;
    if (start > 0 && text[start - 1] !== delimiter && text[start - 1] !== "\n") continue;
    if (start < at) {
      pieces.push(text.slice(copied, start));
      copied = at;
    }
    at = text.indexOf('"', at + 1);
    while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
    if (at < 0) break;
  }
  // Spaces after a closing quote pass only before a delimiter or a line end.
  return `${pieces.join("")}${text.slice(copied)}\n`;
}

function toCells(fields: readonly string[]): string[] {
  return fields.map((field) => tidyCell(field.startsWith('"') ? field.replace(/^"(.*)"$/, "$1") : field));
}

/** The delimiter that sets the most numbers apart in cells of their own. */
function guessDelimiter(text: string): string {
  const top = text.trimStart().slice(0, SAMPLE_LENGTH);
  const samples = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(unpadQuotes(top, delimiter), {
      delimiter,
      newline: "\n",
      preview: SAMPLE_ROWS,
    });
    const rows = data.map(toCells).filter((cells) => cells.some(Boolean));
    const split = rows.filter((cells) => cells.length > 1);
    const score = split.length + split.flat().filter(looksLikeValues).length;
    return { delimiter, score, splitsMostRows: split.length * 2 > rows.length };
  });
  // Decimal commas make the comma look like a delimiter, so it must not outvote one that splits the rows.
  const sure = samples.slice(0, 2).find(({ splitsMostRows }) => splitsMostRows);
  return (sure ?? samples.reduce((best, next) => (next.score > best.score ? next : best))).delimiter;
}

/** CSV and its relatives. */
export function delimitedTable(text: string): Table {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  const body = text.replace(/^"?sep=."?(?=\n)/i, "");
  const delimiter = declared?.[1] ?? guessDelimiter(body);
  const plain = unpadQuotes(body, delimiter);
  return {
    usualMark: USUAL_MARK[delimiter],
    place: ({ line }, column) => (column === undefined ? `line ${line}` : `line ${line}, column ${column + 1}`),
    scan(visit) {
      let line = 1;
      Papa.parse<string[]>(plain, {
        delimiter,
        newline: "\n",
        // The fast mode splits the whole text before it shows the first row.
        fastMode: false,
        step({ data, errors }, parser) {
          if (errors.length > 0) throw invalidInput(`line ${line}: a quotation mark is not closed`);
          const row: Row = { line: line++, cells: toCells(data) };
          for (const field of data) if (field.includes("\n")) line += field.split("\n").length - 1;
          if (row.cells.some(Boolean) && !visit(row)) parser.abort();
        },
      });
    },
  };
}
