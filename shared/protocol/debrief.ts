import type { ValuationSpec } from "./market.js";
import type { Mechanism, PaymentName } from "./settings.js";
import type { Transcript } from "./transcript.js";

/** True values are those dealt to her, or a bot's own. Figures that need them are null if she has none. */
export interface DebriefedBidder {
  name: string;
  bot: boolean;
  noShow: boolean;
  trueValues: ValuationSpec | null;
  items: string[];
  /** Of the lots that she won. */
  trueValue: number | null;
  statedValue: number | null;
  owes: number;
  profit: number | null;
  /** In a lottery, what her bids earn on average. */
  averageProfit?: number;
  /** What her true values would have earned against the same rivals, on average. Null also if time ran out. */
  honestProfit: number | null;
  /** It rests on rivals of whom only some bids are known, or on a sample of draws. */
  honestEstimate?: true;
  /** Her highest bid above the reserves, beside what an honest bid on those lots would have been. */
  topBid: { items: string[]; stated: number; honest: number | null } | null;
}

export interface DebriefedRun {
  id: string;
  createdAt: string;
  mechanism: Mechanism;
  /** The payment rule, unless it is VCG. */
  payment?: PaymentName;
  currency?: string;
  bidders: DebriefedBidder[];
  totalOwed: number;
  /** Both are net of reserves, and count only the bidders with true values. */
  trueWelfare: number;
  /** Null if the search for it ran out of time. */
  bestWelfare: number | null;
}

/** All that the screen is told of a debrief, and with her own line alone, all that a bidder is. */
export type Standing = Pick<DebriefedBidder, "name" | "profit" | "averageProfit" | "honestProfit" | "honestEstimate">;
export interface Standings extends Pick<DebriefedRun, "currency" | "trueWelfare" | "bestWelfare"> {
  people: Standing[];
}

export interface Debrief {
  /** Oldest first. */
  runs: DebriefedRun[];
}

/** What the debrief's thread is given of one run, and what it makes of it. */
export interface Lesson {
  transcript: Transcript;
  /** By seat. */
  trueValues: (ValuationSpec | null)[];
  bots: boolean[];
  /** What the server bid from, and what a page says that it did. */
  held: (ValuationSpec | null)[];
  stated: (ValuationSpec | null)[];
}
export type Findings = Omit<DebriefedRun, "id" | "createdAt">;
export type DebriefCalls = { debrief: { input: Lesson; output: Findings } };
