import type { SheetToWrite } from "../../../shared/files/workbook/write.js";
import { saveFile } from "./api.js";

/** The writer is loaded only when it is wanted. */
export async function saveWorkbook(name: string, sheets: readonly SheetToWrite[]): Promise<void> {
  const { writeWorkbook, XLSX_TYPE } = await import("./late-writer.js");
  saveFile(name, new Blob([writeWorkbook(sheets)], { type: XLSX_TYPE }));
}
