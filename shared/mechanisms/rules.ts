import type { Check, Witnessed } from "../draw/witness.js";
import { type Item, unitCount } from "../protocol/market.js";
import type { Bid } from "../protocol/queries.js";
import type { AuctionResult, Receipt } from "../protocol/result.js";
import type { PaymentName, Settings } from "../protocol/settings.js";

export interface Words {
  title: string;
  /** One line, for a command's help. */
  summary: string;
  does: string;
  costs: string;
  /** The step between the bidding and the result. */
  lastStep: string;
  /** What the result's `objective` is. */
  objective: string;
  /** What a bidder's `share` is, where it differs from what she gets. */
  share?: string;
}

/** What, beside the mechanism, changes what can be said of an auction. */
export interface Options {
  payment?: PaymentName;
  /** The search may stop, or has stopped, before its result is proved. */
  stopsEarly: boolean;
}

/** What a bidder must know before she bids. */
export interface Cautions {
  general?: string;
  /** What the room will see of her bids. */
  screen?: string;
  /** If she may go offline. */
  offline?: string;
  /** If some lots are worth more to her together than apart. */
  packages?: string;
}

/** How many take part, and how much is for sale. */
export interface Size {
  seats: number;
  units: number;
}

export function sizeOf({ seats, items }: { seats: readonly unknown[]; items: readonly Item[] }): Size {
  return { seats: seats.length, units: unitCount(items) };
}

/** All that bidders, pages and commands need to know of a mechanism. */
export interface Rules {
  words: Words;
  /** Where the words depend on the options. */
  wordsUnder?(options: Options): Words;
  /** The settings that have an effect under it alone. */
  ownSettings: readonly (keyof Settings)[];
  /** Winners pay. */
  charges: boolean;
  /** It hands out the best allocation, whatever the valuations. */
  efficient: boolean;
  /** A lot of her bundle reaches her with chance 1/k, so bids are w*, and she may be asked for gains. */
  thins: boolean;
  /** k. Throws if the settings do not suit an auction of this size. */
  slots(settings: Settings, size: Size): number;
  abortBound(size: Size, k: number): number;
  /** The settings that a result names beside the mechanism. */
  variant(settings: Settings): Pick<AuctionResult, "rounding" | "payment">;
  cautions(settings: Settings): Cautions;
  explainOutcome(result: AuctionResult): string;
  explainPayment(receipt: Receipt): string;
  /** The bids of hers on which the receipt rests. */
  bidsOn(receipt: Receipt): readonly Bid[];
  /** Her draw and her payment. The hashes are checked for every mechanism alike. */
  checkReceipt(receipt: Receipt, witnessed: Witnessed): Check[];
}

/** For a mechanism that hands over all that it allocates, and cannot abort. */
export const CERTAIN: Pick<Rules, "thins" | "slots" | "abortBound" | "variant"> = {
  thins: false,
  slots: () => 1,
  abortBound: () => 0,
  variant: () => ({}),
};
