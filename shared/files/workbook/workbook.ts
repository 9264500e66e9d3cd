import { invalidInput } from "../../basics/errors.js";
import { quote } from "../../basics/text.js";
import type { Warn } from "../decode.js";
import type { Row, Table } from "../tables/table.js";
import { readLooks, readStrings } from "./cells.js";
import { columnLetters, scanWorksheet } from "./worksheet.js";
import { elements } from "./xml.js";
import { damaged, unzip } from "./zip.js";

const WANTED = /^xl\/(_rels\/workbook\.xml\.rels|(worksheets\/)?[^/]+\.xml)$/;

/** The sheets that show as tabs, in their order. */
function visibleSheets(files: Map<string, Uint8Array>): { name: string; xml: Uint8Array }[] {
  const links = new Map(
    elements(files.get("xl/_rels/workbook.xml.rels"), "Relationships", "Relationship").map((link) => [link.Id, link]),
  );
  const taken = new Set<Uint8Array>();
  return elements(files.get("xl/workbook.xml"), "sheets", "sheet").flatMap((sheet) => {
    const link = links.get(Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1]);
    if (link?.Type?.endsWith("/worksheet") === false || (sheet.state ?? "visible") !== "visible") return [];
    const xml = files.get((link?.Target ?? "").toLowerCase().replace(/^(\/xl\/)?/, "xl/"));
    if (!xml || taken.has(xml)) throw damaged();
    taken.add(xml);
    return { name: sheet.name ?? "", xml };
  });
}

/** The first visible sheet of an .xlsx workbook that has two cells in one row, and so is no cover page. */
export function openWorkbook(bytes: Uint8Array, warn: Warn): Table {
  const files = unzip(bytes, WANTED);
  if (!files.has("xl/workbook.xml"))
    throw invalidInput("this is a ZIP archive, or a workbook other than .xlsx. Save the sheet as CSV or as .xlsx");
  const lookups = {
    strings: readStrings(files.get("xl/sharedstrings.xml")),
    looks: readLooks(files.get("xl/styles.xml")),
  };
  const [first, ...others] = visibleSheets(files).filter(({ xml }) => {
    let isTable = false;
    const stopAtWideRow = ({ cells }: Row): boolean => {
      isTable = cells.filter(Boolean).length > 1;
      return !isTable;
    };
    scanWorksheet(xml, lookups, stopAtWideRow, () => undefined);
    return isTable;
  });
  if (!first) throw invalidInput("no visible sheet of this workbook holds a table");
  if (others.length > 0) warn(`only the sheet ${quote(first.name)} was read. To use another, move it to the front`);

  const remarks = new Set<string>();
  const noteOnce = (remark: string): void => {
    if (!remarks.has(remark)) warn(remark);
    remarks.add(remark);
  };
  return {
    omitsEmptyCells: true,
    place: ({ line }, column) => (column === undefined ? `row ${line}` : `cell ${columnLetters(column)}${line}`),
    scan: (visit) => scanWorksheet(first.xml, lookups, visit, noteOnce),
  };
}
