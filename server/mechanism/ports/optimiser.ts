import type { Economy } from "../../../shared/protocol/transcript.js";

/** The core's separation problem: takes an amount off each bid of each seat, to see whether the winners can be beaten. */
export interface Separation {
  discounts: number[];
  /** An allocation that beats theirs by more than this ends the search, and comes back as a witness. */
  margin: number;
}

/** The economy without a seat. One that is only for `comparison` gets a short time, and may come back as an estimate. */
export interface Marginal {
  without: number;
  comparison?: boolean;
}

/** An economy that is solved only for the payments' sake. */
export type Variant = Marginal | Separation;

/** Determines the winners. */
export interface Optimiser {
  /** The main economy and then these variants of it, all optimal at the same moment. */
  solve(variants: readonly Variant[]): Promise<Economy[]>;
}
