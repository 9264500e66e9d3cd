import { AMOUNTS } from "../basics/tolerances.js";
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
  /** Null for none. */
  currency?: string | null;
  /** The `termsDigest` of what was announced at the start. */
  terms?: string;
  /** The revision of the lots that she last saw, and the digest of the terms then. */
  announced?: [number, string];
  /** The terms changed before the start, with no edit to say so. */
  switched?: boolean;
  /** She saw the auction before its solution was fixed, so its receipt must have a binding. */
  early?: boolean;
  /** The `replyDigest` of each round of bidding that she answered. */
  replies?: string[];
  /** She was connected from before the start until the end, so no other device has answered for her. */
  unbroken?: boolean;
  /** She was shown that the search had run out of time. */
  timeLimit?: boolean;
  /** The `bidsDigest` of what she last knew to be lodged. */
  lodged?: string;
  handicap?: number;
  /** The terms allow the search to stop early. */
  mayStop?: boolean;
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

export function faultsAmong(checks: readonly Check[]): string[] {
  return checks.flatMap(([holds, fault]) => (holds ? [] : [fault]));
}

export function agree(a: number, b: number): boolean {
  return Math.abs(a - b) <= AMOUNTS.stated * Math.max(Math.abs(a), Math.abs(b));
}
