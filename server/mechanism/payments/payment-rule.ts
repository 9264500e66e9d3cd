import type { Economy } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bid-book.js";

/** An economy that is solved only for the payments' sake. */
export interface Variant {
  /** The seat that is left out. */
  without: number;
}

/** Says what each seat owes for her part of the main economy's optimum, whichever way that was found. */
export interface PaymentRule {
  /**
   * The variants that it needs, in order, as far as the economies solved so far show. The main economy comes first.
   * It is asked again with those solved, until it asks for the same.
   */
  variantsFor(book: BidBook, solved: readonly Economy[]): Variant[];
  /** By seat. */
  paymentsOf(book: BidBook, economies: readonly Economy[]): number[];
}

export const NO_PAYMENTS: PaymentRule = { variantsFor: () => [], paymentsOf: ({ seats }) => seats.map(() => 0) };

/** Whether the economies after the first are just these variants. */
export function areSolved(variants: readonly Variant[], [, ...solved]: readonly Economy[]): boolean {
  return variants.length === solved.length && variants.every(({ without }, at) => solved[at].without === without);
}
