import { invalidInput, within } from "../errors.js";
import { type AuctionFile, type Item, type Market, type ValuationSpec, valuationSchema } from "../protocol/market.js";
import type { Mechanism } from "../protocol/settings.js";
import { printable, quote } from "../text.js";
import { validate } from "../validation.js";
import { ValuationLoader } from "../valuations/load.js";
import { readBidTable } from "./bid-table.js";
import { looksLikeCats, readCats } from "./cats.js";
import { decodeText, type ReadOptions, type Warn } from "./decode.js";
import { folded, Grid, NAME_HEADINGS } from "./grid.js";
import { readJson } from "./json.js";
import { toMarket } from "./market.js";
import { looksLikeNumber } from "./numbers.js";
import { readSheet } from "./sheet.js";

export interface FileOptions extends ReadOptions {
  /** Begins every error and warning. */
  fileName?: string;
  /** Refuses valuations that are too large to answer exactly under this mechanism. */
  mechanism?: Mechanism;
}

export type FileFormat = "json" | "cats" | "bid-table" | "sheet";

export interface AuctionRead {
  market: Market;
  format: FileFormat;
  warnings: string[];
}

function looksLikeJson(text: string): boolean {
  return /^\s*(\/\/.*\n\s*)*(\{|\[\s*["{\]])/.test(text);
}

/** Tables of other layouts are full of numbers too, and would sell lots called "Amount" or "Ann". */
function checkLayout(grid: Grid, names: number): void {
  const turned =
    grid.find(/^reserves?( prices?)?$/) ?? (/^(lot|item)s?$/.test(folded(grid.heading(names))) ? names : undefined);
  if (turned !== undefined)
    grid.refuse(grid.header, turned, "the lots seem to be in rows. Put bidders in rows and lots in columns");
  const long = grid.columns.find((column) => /^((lot|item)s?|amount|price|value)$/.test(folded(grid.heading(column))));
  if (long !== undefined)
    grid.refuse(grid.header, long, "this heading does not look like a lot's name. Give each lot a column of its own");
  const limit = grid.find(/^(limit|max(imum|\.)?|most)$/);
  if (limit !== undefined)
    grid.refuse(grid.header, limit, 'is this a limit on money or on lots? Call it "Budget" or "Most items"');
}

function readTextFormat(text: string, options: ReadOptions, warn: Warn): [FileFormat, AuctionFile] {
  if (looksLikeCats(text)) return ["cats", readCats(text, options, warn)];
  const grid = new Grid(text, options, warn);
  const bidder = grid.find(NAME_HEADINGS[0]) ?? grid.find(NAME_HEADINGS[1]);
  const bid = grid.find(/^bid$/);
  const names = bidder ?? grid.columns[0];
  const numbered =
    grid.heading(names) !== "" &&
    grid.rows.length > 0 &&
    grid.rows.every((row) => looksLikeNumber(grid.cell(row, names)));
  if (bidder === undefined && (bid !== undefined || numbered)) {
    grid.refuse(grid.header, names, 'it is not clear which column names the bidders. Give it the heading "Bidder"');
  }
  checkLayout(grid, names);
  grid.setAsideExtras(names);
  if (bid === undefined) return ["sheet", readSheet(grid, names, warn)];
  return ["bid-table", readBidTable(grid, { bidder: names, bid }, warn)];
}

function readFile<T>(
  content: Uint8Array | string,
  options: FileOptions,
  read: (text: string, warn: Warn) => T,
): T & { warnings: string[] } {
  const fileName = printable(options.fileName ?? "input");
  const warnings: string[] = [];
  const warn: Warn = (warning) => void warnings.push(`${fileName}: ${warning}`);
  return within(fileName, () => ({ ...read(decodeText(content, options, warn), warn), warnings }));
}

function readAuctionText(text: string, options: FileOptions, warn: Warn): Omit<AuctionRead, "warnings"> {
  const fromJson = (document: unknown): Market => {
    if ((document as { type?: unknown }).type)
      throw invalidInput('this is one valuation, as "lotwise bot" takes it, and not an auction');
    return toMarket(document, options.mechanism);
  };
  if (looksLikeJson(text)) return { format: "json", market: readJson(text, fromJson) };
  const [format, file] = readTextFormat(text, options, warn);
  return { format, market: toMarket(file, options.mechanism) };
}

/** Reads an auction in any supported format, told apart by content. */
export function readAuction(content: Uint8Array | string, options: FileOptions = {}): AuctionRead {
  return readFile(content, options, (text, warn) => readAuctionText(text, options, warn));
}

/** Reads one bidder's valuation: on its own as JSON, or from an auction file that has one bidder or one of her name. */
export function readValuation(
  content: Uint8Array | string,
  options: FileOptions & { bidder: string; items: readonly Item[] },
): { valuation: ValuationSpec; warnings: string[] } {
  const loader = new ValuationLoader(options.items, options.mechanism);
  const checked = (valuation: ValuationSpec): { valuation: ValuationSpec } => {
    loader.load(valuation);
    return { valuation };
  };
  const fromMarket = ({ bidders }: Market): ValuationSpec => {
    const valued = bidders.filter(({ valuation }) => valuation);
    const own = valued.length === 1 ? valued[0] : valued.find(({ name }) => name === options.bidder);
    if (!own?.valuation) throw invalidInput(`it holds no values for ${quote(options.bidder)}`);
    return own.valuation;
  };
  return readFile(content, options, (text, warn) => {
    const isAuction = (document: unknown): boolean =>
      typeof document === "object" && document !== null && "bidders" in document;
    const bare =
      looksLikeJson(text) &&
      readJson(text, (document) => !isAuction(document) && checked(validate(valuationSchema, document)));
    return bare || checked(fromMarket(readAuctionText(text, { ...options, mechanism: undefined }, warn).market));
  });
}
