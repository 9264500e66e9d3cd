export { rankEncodings } from "./encodings/detect.js";
export { openWorkbook } from "./workbook/workbook.js";
