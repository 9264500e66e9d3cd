import { invalidInput } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import type { AuctionFile, Item, Market } from "../protocol/market.js";
import type { Mechanism } from "../protocol/settings.js";
import { checkSize, decodeText, isZip, type ReadOptions, type Warn } from "./decode.js";
import type { CodePages } from "./encodings/code-page.js";
import { decodeAs } from "./encodings/decode-as.js";
import { JsonFile, looksLikeJson } from "./json.js";
import { toMarket } from "./market.js";
import { Supply } from "./supply.js";
import { Corrections } from "./tables/corrections.js";
import { delimitedTable } from "./tables/delimited.js";
import { Grid } from "./tables/grid.js";
import type { Reading } from "./tables/roles.js";
import type { Table } from "./tables/table.js";

export interface FileOptions extends ReadOptions {
  /** Begins every error and warning. */
  fileName?: string;
  /** Refuses valuations that are too large to answer exactly under this mechanism. */
  mechanism?: Mechanism;
}

export interface SourceOptions extends FileOptions {
  /** The auction's, when a bidder's file is read for one. */
  items?: readonly Item[];
  currency?: string;
  /** Hears how a table was taken, even if it is then refused, and which sheets its workbook has. */
  onReading?(reading: Reading, sheets?: string[]): void;
}

/** What is too large for the bidder's page, or to load before every run. heavy.ts has it all. */
export interface HeavyReaders extends CodePages {
  openWorkbook?(bytes: Uint8Array, warn: Warn, sheet?: string): Table;
}

export function needsHeavyReaders(content: Uint8Array | string): boolean {
  return typeof content !== "string" && (isZip(content) || decodeAs("utf-8", content) === undefined);
}

export interface Format<Name extends string = string> {
  name: Name;
  /** Follows "a valid". */
  title: string;
  /** Nothing, if the file is not in this format. */
  read(source: Source): Market | undefined;
}

/** A lot with only what its file says: a reserve of 0 differs from none. */
export type StatedLot = Partial<Item> & Pick<Item, "name">;

/** One file, in the forms in which a format may want it. */
export class Source {
  /** Empty for a workbook. */
  readonly text: string = "";
  readonly json?: JsonFile;
  readonly supply: Supply;
  readonly corrections: Corrections;
  /** How its table was taken. */
  reading?: Reading;
  /** The lots, once the file is read. */
  stated: StatedLot[] = [];
  private parsedTable?: Table;
  private parsedGrid?: Grid;

  constructor(
    content: Uint8Array | string,
    readonly options: SourceOptions,
    { openWorkbook, ...pages }: HeavyReaders,
    readonly warn: Warn,
  ) {
    checkSize(content.length, LIMITS.fileBytes);
    this.supply = new Supply(options.supply, options.items);
    this.corrections = new Corrections(options.roles);
    if (typeof content === "string" || !isZip(content)) {
      if (options.sheet !== undefined) throw invalidInput("--sheet is for workbooks, and this is none");
      this.text = decodeText(content, { ...options, ...pages }, warn);
      if (looksLikeJson(this.text)) this.json = new JsonFile(this.text);
    } else if (openWorkbook) this.parsedTable = openWorkbook(content, warn, options.sheet);
    else throw invalidInput("this page cannot read workbooks or ZIP archives. Save the sheet as CSV, in UTF-8");
  }

  get table(): Table {
    this.parsedTable ??= delimitedTable(this.text);
    return this.parsedTable;
  }

  /** Refuses a file that is no table. */
  get grid(): Grid {
    this.parsedGrid ??= new Grid(this.table, this.corrections);
    return this.parsedGrid;
  }

  show(reading: Reading): void {
    this.reading = reading;
    this.options.onReading?.(reading, this.table.sheets);
  }

  /** Checks in full the auction file that a format has made. */
  readonly check = (file: unknown): Market => {
    const market = toMarket(file, this.options.mechanism);
    this.stated = (file as AuctionFile).items.map((item, at) => ({
      ...(typeof item === "object" && item),
      name: market.items[at].name,
    }));
    return market;
  };

  /** A lot of one unit gets no `quantity`, so that a table without quantities gives an auction without them. */
  checkTable(file: AuctionFile): Market {
    const market = this.check(file);
    for (const item of market.items) if ((item.quantity ?? 1) === 1) delete item.quantity;
    return market;
  }
}
