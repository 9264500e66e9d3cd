import { invalidInput, within } from "../basics/errors.js";
import { printable, quote } from "../basics/text.js";
import { validate } from "../basics/validation.js";
import { type Item, type Market, type ValuationSpec, valuationSchema } from "../protocol/market.js";
import { type Offer, offerSchema } from "../protocol/offer.js";
import { OfferReader } from "../tenders/offer.js";
import { ValuationLoader } from "../valuations/load.js";
import { type FileFormat, FORMATS } from "./formats/index.js";
import { finder, respeller } from "./names.js";
import type { SourceOptions } from "./source.js";
import { type FileOptions, type HeavyReaders, Source, type StatedLot } from "./source.js";
import type { Reading } from "./tables/roles.js";

type Bidder = Market["bidders"][number];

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
  options: SourceOptions,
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
    source.corrections.checkAllUsed();
    if (source.options.buy && market.side !== "buy")
      throw invalidInput('this is a sale. --buy is for a table of quotes, and an auction file says "side": "buy"');
    return { format: format.name, market };
  }
  throw invalidInput("this is not an auction in any format that Lotwise knows");
}

/** `readAuction`, for a caller that loads the heavy readers late or never. */
export function readAuctionWith(
  heavy: HeavyReaders,
  content: Uint8Array | string,
  options: SourceOptions,
): AuctionRead & { stated: StatedLot[]; reading?: Reading } {
  return readFile(heavy, content, options, (source) => ({
    ...readMarket(source),
    stated: source.stated,
    reading: source.reading,
  }));
}

/** One bidder's part of a file: all of it as JSON, or from an auction that has one bidder or one of her name. */
function readOwn<Field extends "valuation" | "offer">(
  source: Source,
  [field, noun]: [Field, string],
  bidder: string,
  checked: (written: unknown) => NonNullable<Bidder[Field]>,
): NonNullable<Bidder[Field]> {
  const { json } = source;
  if (json && !Array.isArray(json.document) && !("bidders" in Object(json.document))) return json.read(checked);
  const bidding = readMarket(source).market.bidders.filter((each) => each[field]);
  const own = bidding.length === 1 ? bidding[0] : finder(bidding)(bidder);
  if (!own) throw invalidInput(`it holds no ${noun} for ${quote(bidder)}`);
  return checked(own[field]);
}

/** `readValuation`, for such a caller. With `lodged`, the server is to hold it. */
export function readValuationWith(
  heavy: HeavyReaders,
  content: Uint8Array | string,
  options: ValuationOptions & { currency?: string; lodged?: boolean },
): ValuationRead {
  const { items, mechanism, bidder, lodged } = options;
  const checked = (written: unknown): ValuationSpec => {
    const valuation = respeller(items)(validate(valuationSchema, written));
    new ValuationLoader(items, mechanism, lodged).load(valuation);
    return valuation;
  };
  // Only her own valuation has to suit the mechanism.
  return readFile(heavy, content, { ...options, mechanism: undefined }, (source) => ({
    valuation: readOwn(source, ["valuation", "values"], bidder, checked),
  }));
}

/** The same for a supplier, whose table is her bid sheet. */
export function readOfferWith(
  heavy: HeavyReaders,
  content: Uint8Array | string,
  options: ValuationOptions & { currency?: string },
): { offer: Offer; warnings: string[] } {
  const { items, bidder } = options;
  const checked = (written: unknown): Offer => {
    const offer = respeller(items)(validate(offerSchema, written));
    new OfferReader(items).read(offer);
    return offer;
  };
  return readFile(heavy, content, { ...options, buy: true }, (source) => ({
    offer: readOwn(source, ["offer", "offer"], bidder, checked),
  }));
}
