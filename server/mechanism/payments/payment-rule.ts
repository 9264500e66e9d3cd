import type { AuctionResult, Entry } from "../../../shared/protocol/result.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import type { Award } from "../draw/outcome.js";
import { insist } from "../ports/refusal.js";

/** Takes an amount off each bid of each seat, to see whether the main economy's winners can then be beaten. */
export interface Separation {
  discounts: number[];
  /** An allocation that beats theirs by more than this ends the search, and comes back as a witness. */
  margin: number;
}

/** An economy that is solved only for the payments' sake: one without a seat, or a challenge. */
export type Variant = { without: number } | Separation;

/** Finds optimal allocations by asking the bidders. */
export interface Optimiser {
  /** The main economy and then these variants of it, all optimal at the same moment. */
  solve(variants: readonly Variant[]): Promise<Economy[]>;
}

export type Due = Pick<Entry, "vcgPayment" | "payment">;

/** Says what each seat owes for her part of the main economy's optimum, whichever way that was found. */
export interface PaymentRule {
  /** The economies that the payments rest on. The main one comes first. */
  solve(optimiser: Optimiser, book: BidBook): Promise<Economy[]>;
  /** Throws unless these are such economies. Each has been checked by itself. */
  check(book: BidBook, economies: readonly Economy[]): void;
  /** By seat. */
  duesOf(book: BidBook, economies: readonly Economy[]): Due[];
  /** Where a search stopped early: what a finished one could charge her, given that range for her VCG payment. */
  rangeOf?(vcgRange: [number, number], award: Award): [number, number];
  /** What a result of the best allocation adds under this rule. */
  remarks?(book: BidBook, main: Economy, awards: readonly Award[]): Pick<AuctionResult, "losersOffered">;
  /** What a payment has beyond the reserves is what the others gave up. */
  isExternality?: boolean;
}

export const WRONG_ECONOMIES = "the economies are not just those that the payments rest on";

export const NO_PAYMENTS: PaymentRule = {
  solve: (optimiser) => optimiser.solve([]),
  check: (_, economies) => insist(economies.length === 1, WRONG_ECONOMIES),
  duesOf: ({ seats }) => seats.map(() => ({ vcgPayment: 0 })),
};
