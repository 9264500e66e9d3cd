// The build names a chunk after its file, and "late-" marks those that a sale's bidders never load.
export { writeWorkbook, XLSX_TYPE } from "../../../shared/files/workbook/write.js";
