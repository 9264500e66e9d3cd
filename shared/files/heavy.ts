// Node's own decoders lack what Korean and Hong Kong Windows add to EUC-KR and Big5. In a browser this is the native one.
export { TextDecoder as Decoder } from "@exodus/bytes/encoding-browser.js";
export { rankEncodings } from "./encodings/detect.js";
export { openWorkbook } from "./workbook/workbook.js";
