import type { QueryOf } from "../protocol/queries.js";
import type { Receipt } from "../protocol/result.js";
import { hashOf } from "./hash.js";

/** What a bidder saw and said during the auction. A receipt must agree with whatever of it she still has. */
export interface Witnessed {
  commitment?: string;
  k?: number;
  mechanism?: Receipt["mechanism"];
  charge?: Receipt["charge"];
  payment?: Receipt["payment"];
  /** Every different solution hash that she was shown. An honest server shows one. */
  solutionHashes?: string[];
  nonce?: string;
  /** Her stated gains, by the `keyOf` their query. */
  statements?: Record<string, number>;
  /** The same by item, as pages of protocol 1 stored them. */
  gains?: Record<number, number>;
  /** She followed the draw, so every answer that it used must be one of these. */
  present?: boolean;
  /** She overruled an answer of her valuation, so her later bids may have been reduced. */
  overruled?: boolean;
}

export function keyOf({ item, won, pending }: QueryOf<"gain">): string {
  return hashOf(item, won, pending).slice(0, 24);
}

export type Check = [holds: boolean, fault: string];

export function agree(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}
