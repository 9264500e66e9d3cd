import { invalidInput } from "../../basics/errors.js";
import { listOf, quote } from "../../basics/text.js";
import type { Warn } from "../decode.js";
import { looksLikeNumber } from "../tables/cell-values.js";
import { folded } from "../tables/headings.js";
import type { Table } from "../tables/table.js";
import type { Lookups } from "./cells.js";
import { readLooks, readStrings } from "./cells.js";
import { columnLetters } from "./letters.js";
import { scanWorksheet } from "./worksheet.js";
import { elements } from "./xml.js";
import { damaged, unzip } from "./zip.js";

/** Drawings and the like are XML too, and can be large. */
const WANTED = /^(?!.*\/(drawings|charts|theme|pivotcache|externallinks)\/).*\.(xml|rels)$/;
/** Of a sheet that stands before the data. */
const COVER = /\b(summary|overview|cover|contents|instructions|read ?me|übersicht|résumé|resumen)\b/i;

type Files = Map<string, Uint8Array>;

interface Sheet {
  name: string;
  xml: Uint8Array;
}

/** What a part links to. A target is a URI, relative to the part or from the root. */
function linksOf(files: Files, part: string): { id?: string; type: string; path: string }[] {
  const list = files.get(part.replace(/[^/]*$/, "_rels/$&.rels"));
  return elements(list, "Relationships", "Relationship").map(({ Id, Type = "/worksheet", Target = "" }) => {
    try {
      const { pathname } = new URL(Target.replaceAll("\\", "/"), `part://package/${part}`);
      const path = [pathname, decodeURIComponent(pathname)].map((each) => each.slice(1).toLowerCase());
      return { id: Id, type: Type.slice(Type.lastIndexOf("/") + 1), path: path.find((each) => files.has(each)) ?? "" };
    } catch {
      return { id: Id, type: "", path: "" };
    }
  });
}

/** The sheets that show as tabs, in their order, and what their cells refer to. */
function openPackage(files: Files): { sheets: Sheet[]; lookups: Lookups } {
  const main = linksOf(files, "").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const listed = elements(files.get(main), "sheets", "sheet");
  if (listed.length === 0)
    throw invalidInput("this is a ZIP archive, or a workbook other than .xlsx. Save the sheet as CSV or as .xlsx");
  const links = linksOf(files, main);
  const part = (kind: string): Uint8Array | undefined =>
    files.get(links.find(({ type }) => type === kind)?.path ?? `xl/${kind.toLowerCase()}.xml`);
  const byId = new Map(links.map((link) => [link.id, link]));
  const taken = new Set<Uint8Array>();
  const sheets = listed.flatMap((sheet) => {
    const link = byId.get(Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1]);
    if ((link && link.type !== "worksheet") || (sheet.state ?? "visible") !== "visible") return [];
    const xml = files.get(link?.path ?? "");
    if (!xml || taken.has(xml)) throw damaged();
    taken.add(xml);
    return { name: sheet.name ?? "", xml };
  });
  const [calculation] = elements(files.get(main), "workbook", "calcPr");
  const awaitsCalculation = ["1", "true"].includes(calculation?.fullCalcOnLoad ?? "");
  return {
    sheets,
    lookups: { strings: readStrings(part("sharedStrings")), looks: readLooks(part("styles")), awaitsCalculation },
  };
}

/** Those that have two cells in one row, or else a list. A cover, or a list of the other sheets, comes last. */
function tablesAmong(sheets: readonly Sheet[], lookups: Lookups): Sheet[] {
  const names = new Set(sheets.map(({ name }) => name));
  const ranked = sheets.flatMap((sheet) => {
    const rows: string[][] = [];
    scanWorksheet(
      sheet.xml,
      lookups,
      ({ cells }) => rows.push(cells.filter(Boolean)) < 30,
      () => undefined,
    );
    const named = new Set(rows.flat().filter((cell) => cell !== sheet.name && names.has(cell)));
    const listsSheets = named.size > 0 && named.size === names.size - 1 && !rows.flat().some(looksLikeNumber);
    const rank = rows.some((cells) => cells.length > 1) ? Number(listsSheets || COVER.test(sheet.name)) : 2;
    return rows.length > 0 ? { sheet, rank } : [];
  });
  return ranked
    .filter(({ rank }) => rank < 2 || ranked.length === 1)
    .sort((a, b) => a.rank - b.rank)
    .map(({ sheet }) => sheet);
}

/** The sheet of an .xlsx workbook that is `wanted`, or else the first that holds a table. */
export function openWorkbook(bytes: Uint8Array, warn: Warn, wanted?: string): Table {
  const { sheets, lookups } = openPackage(unzip(bytes, WANTED));
  const tables = tablesAmong(sheets, lookups);
  const first = wanted === undefined ? tables[0] : sheets.find(({ name }) => folded(name) === folded(wanted));
  if (!first && wanted !== undefined)
    throw invalidInput(
      `there is no sheet ${quote(wanted)}. The visible ones are ${listOf(sheets.map(({ name }) => quote(name)))}`,
    );
  if (!first) throw invalidInput("no visible sheet of this workbook holds a table");
  if (tables.length > 1 && wanted === undefined)
    warn(`only the sheet ${quote(first.name)} was read. To use another, give --sheet`);
  const remarks = new Set<string>();
  const noteOnce = (remark: string): void => {
    if (!remarks.has(remark)) warn(remark);
    remarks.add(remark);
  };
  return {
    omitsEmptyCells: true,
    sheets: [...new Set([first, ...tables])].map(({ name }) => name),
    place: ({ line }, column) => (column === undefined ? `row ${line}` : `cell ${columnLetters(column)}${line}`),
    scan: (visit) => scanWorksheet(first.xml, lookups, visit, noteOnce),
  };
}
