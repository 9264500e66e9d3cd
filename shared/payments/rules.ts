import type { Check } from "../draw/witness.js";
import type { Receipt } from "../protocol/result.js";

/** All that bidders, pages and commands need to know of a payment rule. */
export interface PaymentTerms {
  title: string;
  /** What winners pay, for whoever chooses the rule. */
  does: string;
  /** Honest answers are each bidder's best play, if the search is finished. */
  truthful: boolean;
  /** Whether they are, in words. */
  honesty: string;
  /** What the bidder's form calls her amounts, what it asks, and what it advises. */
  amounts: "values" | "offers";
  question: string;
  advice: string;
  /** To a winner. */
  explain(receipt: Receipt, shown: (amount: number) => string): string;
  /** What she can check of her payment alone, given what the fixed solution makes it. */
  check(receipt: Receipt, due: number): Check[];
}
