import type { ErrorCode } from "../../../shared/basics/errors.js";
import type { Tier } from "../../../shared/bundles/tiers.js";
import type { Witnessed } from "../../../shared/draw/witness.js";
import type { Address } from "../../../shared/protocol/links.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Bid } from "../../../shared/protocol/queries.js";
import type { Announcement, BidderView } from "../../../shared/protocol/views.js";
import type { Connection } from "../../bidder/channel.js";

/** An answer that waits for her word. A `list` has no best bundle, only others. */
export interface Step {
  id: number;
  round: number;
  deadline: number | null;
  prices: number[];
  tiers?: Tier[];
  best: Bid | null;
  others: Bid[];
}

/** A demand query and what was sent in reply. It is stored, so `items` has each lot only once. */
export interface Answered extends Bid {
  round: number;
  prices: number[];
  /** The units of each of `items`; one each if absent. */
  counts?: number[];
  byHand: boolean;
}

/** Approves the proposal, answers with another bundle, or declines to list. */
export type Decision = "approve" | "decline" | number[];

export type ToWorker =
  | { type: "connect"; address: Address; witnessed: Witnessed }
  | { type: "bid"; valuation: ValuationSpec; revision: number }
  | { type: "lodge"; valuation: ValuationSpec; keep: boolean; revision: number }
  | { type: "withdraw" | "reconnect" | "markSeen" }
  | { type: "step-mode"; on: boolean }
  | { type: "decide"; id: number; decision: Decision };

export type FromWorker =
  | { type: "status"; status: Partial<SeatStatus> }
  | { type: "witnessed"; witnessed: Witnessed }
  | { type: "answered"; answered: Answered };

export interface SeatStatus {
  connection: Connection;
  auction?: Announcement;
  view?: BidderView;
  step?: Step;
  /** What is wrong with her receipt, once it has been checked. */
  faults?: string[];
  warning?: string;
  failure?: { code: ErrorCode; message: string };
}
