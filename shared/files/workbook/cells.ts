import { type Sign, signOf } from "../../money/currency-signs.js";
import { tidyCell } from "../tables/table.js";
import { elements, walkXml } from "./xml.js";
import { damaged } from "./zip.js";

/** What a number is shown as, where that is more than a plain amount. */
type Look = "date" | "percent" | Sign | undefined;

/** What the cells of all sheets refer to. */
export interface Lookups {
  strings: string[];
  looks: Look[];
  /** The writer computed no formulas, and asks whoever opens the workbook to. */
  awaitsCalculation: boolean;
}

export interface StoredCell {
  type?: string;
  style: number;
  value?: string;
  /** The text of `is`, which some writers give beside `v`. */
  inline?: string;
  hasFormula?: boolean;
}

export interface Cell {
  text: string;
  numeric?: boolean;
  sign?: Sign;
  fault?: string;
}

/** Japanese workbooks keep the reading of a word beside it, in `rPh`. */
export const isCellText = (path: readonly string[]): boolean => path.at(-1) === "t" && path.at(-2) !== "rPh";

function unescaped(text: string): string {
  return tidyCell(
    text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16))),
  );
}

export function readStrings(xml: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let pending = "";
  walkXml(xml, {
    text(text, path) {
      if (isCellText(path)) pending += text;
    },
    close(name) {
      if (name !== "si") return;
      strings.push(unescaped(pending));
      pending = "";
    },
  });
  return strings;
}

function lookOfCode(code: string): Look {
  const marks = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, "");
  if (marks.includes("%")) return "percent";
  if (/[dmyhs]/i.test(marks) && !/#|0\.0|^0/.test(marks)) return "date";
  // As in [$€-407] or "CHF". [$-409] names only a language.
  const [, coded, quoted, bare] = /\[\$([^\]-]+)[^\]]*\]|"([^"]+)"|(?<!\[)(\p{Sc})/u.exec(code.slice(0, 255)) ?? [];
  return signOf((coded ?? quoted ?? bare ?? "").trim());
}

/** The formats that ECMA-376 numbers, and that a workbook therefore does not spell out. */
function lookOfBuiltIn(id: number): Look {
  if (id === 9 || id === 10) return "percent";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58 && id !== 48 && id !== 49)
    ? "date"
    : undefined;
}

export function readLooks(xml: Uint8Array | undefined): Look[] {
  const own = new Map(
    elements(xml, "numFmts", "numFmt").map((format) => [format.numFmtId, lookOfCode(format.formatCode ?? "")]),
  );
  return elements(xml, "cellXfs", "xf").map(({ numFmtId }) =>
    own.has(numFmtId) ? own.get(numFmtId) : lookOfBuiltIn(Number(numFmtId)),
  );
}

/** Spreadsheets turn a typed "1.5" into the first of May, and store that as some 46,000. */
const wrongFormat = (shown: string): string =>
  `this cell is formatted as ${shown}. Format it as a number or as text, and type it again`;

/** Days from the spreadsheets' epoch to 1970. The times are only compared, so the epoch of 1904 does no harm. */
const EPOCH_DAYS = 25_569;

function dateCell(moment: string): Cell {
  return { text: moment.replace("T", " ").slice(0, 19), fault: wrongFormat("a date or a time") };
}

function numberCell(value: string, look: Look): Cell {
  // A spreadsheet shows 15 digits; the rest is the noise of its arithmetic.
  const text = String(Number(Number(value).toPrecision(15)));
  if (look === "percent") return { text, fault: wrongFormat("a percentage") };
  if (look !== "date") return { text, numeric: true, sign: look };
  return dateCell(new Date(Math.round((Number(value) - EPOCH_DAYS) * 86_400) * 1000).toJSON() ?? text);
}

export function readCell(stored: StoredCell, { strings, looks, awaitsCalculation }: Lookups): Cell {
  const { type = "n", style, inline, hasFormula } = stored;
  const value = type === "inlineStr" ? (inline ?? stored.value) : (stored.value ?? inline);
  // XlsxWriter stores 0 for a formula whose result it was not told.
  if (hasFormula && ((!value && type !== "str") || (awaitsCalculation && value === "0")))
    return { text: "=", fault: "this formula has no stored result. Open the workbook in a spreadsheet, and save it" };
  if (!value?.trim()) return { text: "" };
  switch (type) {
    case "n":
      return numberCell(value, looks[style]);
    case "s":
      if (strings[Number(value)] === undefined) throw damaged();
      return { text: strings[Number(value)] };
    case "d":
      return dateCell(value);
    case "b":
      return { text: value === "1" ? "TRUE" : "FALSE" };
    case "e":
      return { text: value, fault: "this cell's formula ends in an error" };
    default:
      return { text: unescaped(value) };
  }
}
