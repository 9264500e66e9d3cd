import * as heavy from "./heavy.js";
import {
  type AuctionRead,
  readAuctionWith,
  readValuationWith,
  type ValuationOptions,
  type ValuationRead,
} from "./reader.js";
import type { FileOptions } from "./source.js";

/** Reads an auction in any supported format, told apart by content. */
export function readAuction(content: Uint8Array | string, options: FileOptions = {}): AuctionRead {
  const { market, format, warnings } = readAuctionWith(heavy, content, options);
  return { market, format, warnings };
}

/** Reads one bidder's valuation: on its own as JSON, or from an auction file that has one bidder or one of her name. */
export function readValuation(content: Uint8Array | string, options: ValuationOptions): ValuationRead {
  return readValuationWith(heavy, content, options);
}
