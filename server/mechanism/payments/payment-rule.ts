import type { Entry } from "../../../shared/protocol/result.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import type { Optimiser } from "../ports/optimiser.js";
import { insist } from "../ports/refusal.js";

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
  rangeOf?(vcgRange: [number, number], value: number): [number, number];
  /** Bills are rounded up, so that they still cover every coalition's offer. */
  roundsUp?: boolean;
  /** What a payment has beyond the reserves is what the others gave up, and losers may have offered more. */
  isExternality?: boolean;
}

export const WRONG_ECONOMIES = "the economies are not just those that the payments rest on";

export const NO_PAYMENTS: PaymentRule = {
  solve: (optimiser) => optimiser.solve([]),
  check: (_, economies) => insist(economies.length === 1, WRONG_ECONOMIES),
  duesOf: ({ seats }) => seats.map(() => ({ vcgPayment: 0 })),
};
