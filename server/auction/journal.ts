import type { Secrets } from "../../shared/draw/commitments.js";
import type { AwardTerms } from "../../shared/protocol/award-rules.js";
import type { Edit, News, Notice } from "../../shared/protocol/changes.js";
import type { Decision } from "../../shared/protocol/decisions.js";
import type { SharedRole } from "../../shared/protocol/http.js";
import type { Ledger } from "../../shared/protocol/ledger.js";
import type { Lodging } from "../../shared/protocol/lodging.js";
import type { LetterKind } from "../../shared/protocol/mail.js";
import type { Item, ValuationSpec } from "../../shared/protocol/market.js";
import type { Offer } from "../../shared/protocol/offer.js";
import type { Organiser } from "../../shared/protocol/organiser.js";
import type { Profile } from "../../shared/protocol/queries.js";
import type { Freeze, Stage } from "../../shared/protocol/result.js";
import type { Settings } from "../../shared/protocol/settings.js";
import type { AnyConclusion, Economy, Reply, Terms } from "../../shared/protocol/transcript.js";
import type { Version } from "../../shared/protocol/versions.js";
import type { HistoryPoint, Hold, PublicSeat } from "../../shared/protocol/views.js";
import type { SearchTime } from "../mechanism/lp/bidding.js";

// These shapes are a stored format: a change to them needs a migration.

export interface Seat {
  /** Stays the same when other seats are removed. */
  id: number;
  name: string;
  player: PublicSeat["player"];
  tokenHash: string | null;
  /** Hashes of further tokens that open the seat: see links.ts. */
  aliases?: string[];
  email?: string;
  /** Present if the address came from her side and not from the host's, with the secret of the page that gave it. */
  ownEmail?: { secret?: string };
  /** What the server answers from, for a bot or a lodged seat. */
  valuation?: ValuationSpec;
  /** The same in a tender, and what she offered in the round before. */
  offer?: Offer;
  earlierOffer?: Offer;
  handicap?: number;
  /** In a sealed auction: each change of those, and the hash of the secret that reads them. */
  lodgings?: Lodging[];
  secretHash?: string;
  /** She became ready through a client of this older protocol. */
  protocol?: 1 | 2;
  /** She agrees that her lodged valuation is used in a rerun. */
  keep?: boolean;
  dealt?: ValuationSpec;
  /** What her page says, after the result, that it bid from. Only a seat with dealt values has it. */
  stated?: ValuationSpec;
  /** The bot's or dealt values were drawn at random. */
  random?: boolean;
  notices?: Notice[];
  /** The lots that she cared about when an edit took her profile, so that she is told of later edits too. */
  lots?: string[];
  /** Present once she is ready. */
  profile?: Profile;
}

/** How random values are drawn. */
export interface Dealing {
  seed: string;
  /** How many deals there have been. */
  count: number;
  /** What newcomers are dealt. */
  type?: ValuationSpec["type"];
}

/** A mail that is owed. It holds no link and no text: both are made as it is sent. */
export interface Letter {
  kind: LetterKind;
  /** The seat's id, and its address at the time. */
  seat: number;
  to: string;
  at: string;
  /** Someone other than the host caused it, so it counts against a limit. */
  asked?: true;
  news?: News[];
  /** `news` is all that changed, whether or not it touches her bids. */
  general?: true;
}

export type Catalogue = Pick<CreatedEntry, "description" | "currency" | "items">;

export interface CreatedEntry extends AwardTerms, Pick<Terms, "sellsAtReserve" | "round"> {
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
  /** What a rerun takes over. `series` is the id of the first run. */
  series?: string;
  dealing?: Dealing;
  photos?: [lot: string, id: string][];
  organiser?: Organiser;
  logo?: string;
  demo?: true;
}

/** The letters that a change calls for are saved in its own entry, so that there is never one without the other. */
export type JournalEntry = Event & { letters?: Letter[] };

type Event =
  | CreatedEntry
  /** Adds the seats, or replaces those with the same id. With `deal`, later arrivals are dealt that type too. */
  | { type: "seats"; seats: Seat[]; deal?: ValuationSpec["type"] }
  | { type: "seat-removed"; id: number }
  | { type: "token"; role: SharedRole; tokenHash: string }
  /** `seats` are those that the edit changes. */
  | { type: "edited"; catalogue: Catalogue; edit: Edit; seats: Seat[] }
  | { type: "photo"; lot: string; id: string | null }
  | { type: "closing"; closesAt: string }
  /** `absent` are the positions of the seats that are passed over from the start. */
  | { type: "started"; terms: Terms; absent?: number[] }
  | { type: "round"; stage: Stage; step?: string; queries: number }
  /** Rounds count from 1. `lateMs` is the grace that she used. */
  | { type: "reply"; round: number; reply: Reply; lateMs?: number }
  | { type: "invalid-answer"; seat: number }
  | ({ type: "search-time" } & SearchTime)
  | { type: "frozen"; seat: number; freeze: Freeze }
  | { type: "hold"; hold: Hold | null }
  /** Ends the hold at a time limit: the best found is to stand. */
  | { type: "accepted" }
  /** Ends a hold for a review, or for want of an award. */
  | { type: "decision"; decision: Decision }
  /** The draw follows the rules of `version`, or of version 1 if there is none. */
  | { type: "fixed"; economies: Economy[]; version?: Version }
  | { type: "finished"; conclusion: AnyConclusion; history: HistoryPoint[] }
  | { type: "cancelled" }
  | { type: "rerun"; next: string }
  | { type: "organiser"; organiser: Organiser }
  | { type: "logo"; id: string | null }
  | ({ type: "posting" } & Ledger[number])
  | { type: "debrief-shown"; shown: boolean }
  /** Nothing but its letters. */
  | { type: "mail" }
  /** Letters count from 0. One that has lost its point is `dropped`. */
  | { type: "mailed"; letter: number; outcome: "sent" | "dropped" | "failed"; cause?: string };

/** Large, and of no use to an auction that is over, except for its transcript. */
export const BULKY_ENTRIES = ["reply", "fixed"] as const;
