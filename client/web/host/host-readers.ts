// The build names a chunk after its file, and "host-" marks those that the bidder's page never loads.
export { Decoder, openWorkbook, rankEncodings } from "../../../shared/files/heavy.js";
