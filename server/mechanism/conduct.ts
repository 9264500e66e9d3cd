import type { Secrets } from "../../shared/draw/commitments.js";
import { chooseK } from "../../shared/draw/lottery.js";
import type { Settings } from "../../shared/protocol/settings.js";
import {
  type BiddingRecord,
  type Conclusion,
  type Economy,
  type Terms,
  TRANSCRIPT_VERSION,
  type Transcript,
  type Version,
} from "../../shared/protocol/transcript.js";
import { BidBook } from "./bid-book.js";
import { Bidding, type Surroundings } from "./bidding.js";
import { conclude } from "./draw/conclude.js";
import type { DrawInput } from "./draw/outcome.js";
import { recordHashOf } from "./draw/seal.js";
import { solveExactEconomies } from "./exact/exact.js";
import { breakTie } from "./exact/tie-break.js";
import { solveLpEconomies } from "./lp/economies.js";
import { checkRounding } from "./rounding/roundings.js";
import type { Solver } from "./solver.js";

export function kFor(settings: Settings, seats: number, items: number): number {
  return settings.mechanism === "lottery" ? (settings.k ?? chooseK(seats, items)) : 1;
}

/** Fixes the terms, before any bid. */
export function termsOf({ name, items, seats, settings }: Omit<Terms, "k">): Terms {
  if (settings.mechanism === "allocate") checkRounding(settings.rounding, seats.length);
  return { name, items, seats, settings, k: kFor(settings, seats.length, items.length) };
}

/** The bidding: goes on from whatever the record already holds, until every economy is solved. */
export async function solveEconomies(surroundings: Surroundings): Promise<{ book: BidBook; economies: Economy[] }> {
  const { mechanism } = surroundings.terms.settings;
  const bidding = new Bidding(surroundings);
  try {
    const economies = await (mechanism === "exact"
      ? solveExactEconomies(bidding)
      : solveLpEconomies(bidding, mechanism === "lottery"));
    return { book: bidding.book, economies };
  } finally {
    bidding.close();
  }
}

export interface Proceedings extends Surroundings, Pick<DrawInput, "onReveal"> {
  secrets: Secrets;
  /** Always HiGHS: GLPK's tolerances are too coarse to tell luck from rounding. */
  tieSolver: Solver;
  /** The solution, if an earlier run fixed one. */
  economies?: Economy[];
  /** The rules under which that run fixed it. */
  version?: Version;
  /** Must make the solution permanent: its hash is published next. */
  fix(economies: Economy[]): Promise<void>;
}

/** One whole auction, or the rest of an interrupted one. */
export async function conduct(proceedings: Proceedings): Promise<{ economies: Economy[]; conclusion: Conclusion }> {
  const { terms, oracle, tieSolver, secrets, onReveal } = proceedings;
  const { book, economies } = proceedings.economies
    ? { book: new BidBook(terms, oracle.record.rounds, proceedings.version), economies: proceedings.economies }
    : await solveEconomies(proceedings);
  if (!proceedings.economies) await proceedings.fix(economies);
  const conclusion = await conclude({
    book,
    oracle,
    onReveal,
    economies,
    secrets,
    recordHash: recordHashOf({ ...oracle.record, version: book.version, terms, economies, saltKey: secrets.saltKey }),
    breakTie: async (drawSeed) => (await breakTie(tieSolver, book, economies[0], drawSeed)).packing,
  });
  return { economies, conclusion };
}

export function transcriptOf(parts: {
  terms: Terms;
  record: BiddingRecord;
  economies: Economy[];
  secrets: Secrets;
  conclusion: Conclusion;
  version?: Version;
}): Transcript {
  const { terms, record, economies, secrets, conclusion, version = TRANSCRIPT_VERSION } = parts;
  return {
    format: "lotwise-transcript",
    version,
    terms,
    ...record,
    economies,
    saltKey: secrets.saltKey,
    ...conclusion,
  };
}
