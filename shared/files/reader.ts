import { invalidInput, within } from "../basics/errors.js";
import { printable, quote } from "../basics/text.js";
import { validate } from "../basics/validation.js";
import { type Item, type Market, type ValuationSpec, valuationSchema } from "../protocol/market.js";
import { ValuationLoader } from "../valuations/load.js";
import { type FileFormat, FORMATS } from "./formats/index.js";
import { finder, respeller } from "./names.js";
import { type FileOptions, type HeavyReaders, Source, type StatedLot } from "./source.js";

export interface AuctionRead {
  market: Market;
  format: FileFormat;
  warnings: string[];
}

export interface ValuationOptions extends FileOptions {
  bidder: string;
  items: readonly Item[];
}

export interface ValuationRead {
  valuation: ValuationSpec;
  warnings: string[];
}

function readFile<T>(
  heavy: HeavyReaders,
  content: Uint8Array | string,
  options: FileOptions,
  read: (source: Source) => T,
): T & { warnings: string[] } {
  const fileName = printable(options.fileName ?? "input");
  const warnings: string[] = [];
  const warn = (warning: string): void => void warnings.push(`${fileName}: ${warning}`);
  return within(fileName, () => ({ ...read(new Source(content, options, heavy, warn)), warnings }));
}

function readMarket(source: Source): Omit<AuctionRead, "warnings"> {
  for (const format of FORMATS) {
    const market = format.read(source);
    if (!market) continue;
    source.supply.checkAllUsed(market.items);
    return { format: format.name, market };
  }
  throw invalidInput("this is not an auction in any format that Lotwise knows");
}

/** `readAuction`, for a caller that loads the heavy readers late or never. */
export function readAuctionWith(
  heavy: HeavyReaders,
  content: Uint8Array | string,
  options: FileOptions,
): AuctionRead & { stated: StatedLot[] } {
  return readFile(heavy, content, options, (source) => ({ ...readMarket(source), stated: source.stated }));
}

/** `readValuation`, for such a caller. */
export function readValuationWith(
  heavy: HeavyReaders,
  content: Uint8Array | string,
  options: ValuationOptions,
): ValuationRead {
  const checked = (written: ValuationSpec): { valuation: ValuationSpec } => {
    const valuation = respeller(options.items)(written);
    new ValuationLoader(options.items, options.mechanism).load(valuation);
    return { valuation };
  };
  const isBare = (document: unknown): boolean => !Array.isArray(document) && !("bidders" in Object(document));
  // Only her own valuation has to suit the mechanism.
  return readFile(heavy, content, { ...options, mechanism: undefined }, (source) => {
    if (source.json && isBare(source.json.document))
      return source.json.read((document) => checked(validate(valuationSchema, document)));
    const valued = readMarket(source).market.bidders.filter(({ valuation }) => valuation);
    const own = valued.length === 1 ? valued[0] : finder(valued)(options.bidder);
    if (!own?.valuation) throw invalidInput(`it holds no values for ${quote(options.bidder)}`);
    return checked(own.valuation);
  });
}
