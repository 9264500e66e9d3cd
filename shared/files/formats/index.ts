import { auctionFile } from "./auction-file.js";
import { bidLog } from "./bid-log.js";
import { bidTable } from "./bid-table.js";
import { catalogue } from "./catalogue.js";
import { cats } from "./cats.js";
import { quotes } from "./quotes.js";
import { sats } from "./sats.js";
import { sheet } from "./sheet.js";

/** Tried in this order. `auctionFile` takes any other JSON, and `sheet` any other table. */
export const FORMATS = [sats, auctionFile, cats, quotes, catalogue, bidLog, bidTable, sheet];

export type FileFormat = (typeof FORMATS)[number]["name"];
