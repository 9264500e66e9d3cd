import type { Secrets } from "../../shared/draw/commitments.js";
import type { SharedRole } from "../../shared/protocol/http.js";
import type { Item, ValuationSpec } from "../../shared/protocol/market.js";
import type { Profile } from "../../shared/protocol/queries.js";
import type { Freeze, Stage } from "../../shared/protocol/result.js";
import type { Settings } from "../../shared/protocol/settings.js";
import type { Conclusion, Economy, Reply, Terms, Version } from "../../shared/protocol/transcript.js";
import type { HistoryPoint, Hold, PublicSeat } from "../../shared/protocol/views.js";
import type { SearchTime } from "../mechanism/bidding.js";

// These shapes are a stored format: a change to them needs a migration.

export interface Seat {
  /** Stays the same when other seats are removed. */
  id: number;
  name: string;
  player: PublicSeat["player"];
  tokenHash: string | null;
  /** What the server answers from, for a bot or a lodged seat. */
  valuation?: ValuationSpec;
  dealt?: ValuationSpec;
  /** Present once she is ready. */
  profile?: Profile;
}

export interface CreatedEntry {
  type: "created";
  id: string;
  createdAt: string;
  name: string;
  description?: string;
  currency?: string;
  items: Item[];
  settings: Settings;
  secrets: Secrets;
  tokenHashes: Record<SharedRole, string>;
  seats: Seat[];
}

export type JournalEntry =
  | CreatedEntry
  /** Adds the seats, or replaces those with the same id. With `deal`, later arrivals are dealt that type too. */
  | { type: "seats"; seats: Seat[]; deal?: ValuationSpec["type"] }
  | { type: "seat-removed"; id: number }
  | { type: "token"; role: SharedRole; tokenHash: string }
  | { type: "started"; terms: Terms }
  | { type: "round"; stage: Stage; step?: string; queries: number }
  /** Rounds count from 1. `lateMs` is the grace that she used. */
  | { type: "reply"; round: number; reply: Reply; lateMs?: number }
  | { type: "invalid-answer"; seat: number }
  | ({ type: "search-time" } & SearchTime)
  | { type: "frozen"; seat: number; freeze: Freeze }
  | { type: "hold"; hold: Hold | null }
  /** The draw follows the rules of `version`, or of version 1 if there is none. */
  | { type: "fixed"; economies: Economy[]; version?: Version }
  | { type: "finished"; conclusion: Conclusion; history: HistoryPoint[] }
  | { type: "cancelled" }
  | { type: "rerun"; next: string };

/** Large, and of no use to an auction that is over, except for its transcript. */
export const BULKY_ENTRIES = ["reply", "fixed"] as const;
