import { strToU8, zipSync } from "fflate";
import { largest } from "../../bundles/bundles.js";
import { columnLetters } from "./letters.js";

export type SheetCell = string | number | undefined;

export interface SheetToWrite {
  name: string;
  /** The first is the header. */
  rows: SheetCell[][];
}

export const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

const OPEN_XML = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${OPEN_XML}/spreadsheetml/2006/main"`;
const LINKS = `${OPEN_XML}/officeDocument/2006/relationships`;
const PART_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/** The second style is bold. */
const STYLES = `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf/><xf fontId="1" applyFont="1"/></cellXfs></styleSheet>`;

function escaped(text: string): string {
  return text
    .replace(
      /_(?=x[\da-f]{4}_)|[^\P{Cc}\t\n]|[\ufffe\uffff]|\p{Cs}/giu,
      (mark) => `_x${mark.charCodeAt(0).toString(16).padStart(4, "0")}_`,
    )
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Text is stored as text, so a name that begins with = is never a formula. */
function cellXml(cell: SheetCell, column: number, row: number): string {
  const place = `r="${columnLetters(column)}${row + 1}"${row === 0 ? ' s="1"' : ""}`;
  if (typeof cell === "number") return `<c ${place}><v>${cell}</v></c>`;
  return cell ? `<c ${place} t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>` : "";
}

function sheetXml({ rows }: SheetToWrite): string {
  const widths = rows[0].map((_, column) =>
    Math.min(60, 3 + largest(rows.map((row) => String(row[column] ?? "").length))),
  );
  const columns = widths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${Math.max(12, width)}" customWidth="1"/>`,
  );
  const data = rows.map(
    (cells, row) => `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, column, row)).join("")}</row>`,
  );
  const frozen =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>';
  return `<worksheet ${MAIN}>${frozen}<cols>${columns.join("")}</cols><sheetData>${data.join("")}</sheetData></worksheet>`;
}

function linksXml(links: readonly [type: string, target: string][]): string {
  const each = links.map(
    ([type, target], at) => `<Relationship Id="r${at}" Type="${LINKS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${OPEN_XML}/package/2006/relationships">${each.join("")}</Relationships>`;
}

/** An .xlsx workbook of plain tables. */
export function writeWorkbook(sheets: readonly SheetToWrite[]): Uint8Array<ArrayBuffer> {
  const links = [
    ...sheets.map((_, at): [string, string] => ["worksheet", `worksheets/sheet${at + 1}.xml`]),
    ["styles", "styles.xml"] as [string, string],
  ];
  const types = [["sheet.main", "workbook.xml"], ...links].map(
    ([type, path]) => `<Override PartName="/xl/${path}" ContentType="${PART_TYPE}.${type}+xml"/>`,
  );
  const tabs = sheets.map(({ name }, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="r${at}"/>`);
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${OPEN_XML}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join("")}</Types>`,
    "_rels/.rels": linksXml([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${LINKS}"><bookViews><workbookView/></bookViews><sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": linksXml(links),
    "xl/styles.xml": STYLES,
    ...Object.fromEntries(sheets.map((sheet, at) => [`xl/${links[at][1]}`, sheetXml(sheet)])),
  };
  const files = Object.entries(parts).map(([path, xml]) => [
    path,
    strToU8(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`),
  ]);
  return Uint8Array.from(zipSync(Object.fromEntries(files)));
}
