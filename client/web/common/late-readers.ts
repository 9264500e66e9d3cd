export { Decoder, openWorkbook, rankEncodings } from "../../../shared/files/heavy.js";
