import type { Secrets } from "../../shared/draw/commitments.js";
import { rulesOf, takesSealedSeats } from "../../shared/mechanisms/registry.js";
import { sizeOf } from "../../shared/mechanisms/rules.js";
import { mergedLots } from "../../shared/protocol/merged.js";
import {
  type BiddingRecord,
  type Conclusion,
  type Economy,
  type SeatTerms,
  type Terms,
  TRANSCRIPT_VERSION,
  type Transcript,
  type Version,
} from "../../shared/protocol/transcript.js";
import { sideOf } from "../../shared/sides/registry.js";
import { BidBook } from "./bids/bid-book.js";
import { conclude } from "./draw/conclude.js";
import type { DrawInput } from "./draw/outcome.js";
import { recordHashOf } from "./draw/seal.js";
import { Bidding, type Surroundings } from "./lp/bidding.js";
import { mechanismOf } from "./registry.js";

const withoutValuation = ({ valuation: _, ...seat }: SeatTerms): SeatTerms => seat;

/** Fixes the terms, before any bid. Throws if the settings do not suit the seats. */
export function termsOf(given: Omit<Terms, "k">): Terms {
  const { name, currency, items, settings, side, overbuy, rules = [], scenarios = [], hidden } = given;
  // Any other mechanism asks the server's bots as it asks everyone.
  const seats = takesSealedSeats(settings) ? given.seats : given.seats.map(withoutValuation);
  sideOf(given).checkSettings({ ...given, bidders: seats }, settings);
  // A rule may name one of several lots that nobody else tells apart.
  const merged = rules.length > 0 ? [] : mergedLots(items, seats);
  return {
    name,
    ...(currency && { currency }),
    items,
    seats,
    settings,
    k: rulesOf(settings).slots(settings, sizeOf({ seats, items })),
    ...(merged.length > 0 && { merged }),
    ...(side && { side }),
    ...(overbuy && { overbuy }),
    ...(rules.length > 0 && { rules }),
    ...(scenarios.length > 0 && { scenarios }),
    ...(given.sellsAtReserve && seats.some(({ valuation }) => valuation) && { sellsAtReserve: true }),
    ...(hidden && { hidden }),
  };
}

/** The bidding: goes on from whatever the record already holds, until every economy is solved. */
export async function solveEconomies(surroundings: Surroundings): Promise<{ book: BidBook; economies: Economy[] }> {
  const { settings } = surroundings.terms;
  const { allocator, payments } = mechanismOf(settings);
  const bidding = new Bidding(surroundings);
  const { book } = bidding;
  try {
    return { book, economies: await payments(settings).solve(await allocator.open(bidding), book) };
  } finally {
    bidding.close();
  }
}

export interface Proceedings extends Surroundings, Pick<DrawInput, "tieSolver" | "onReveal"> {
  secrets: Secrets;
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
  const { payments, draw } = mechanismOf(terms.settings);
  const conclusion = await conclude({
    book,
    oracle,
    onReveal,
    economies,
    secrets,
    recordHash: recordHashOf({ ...oracle.record, version: book.version, terms, economies, saltKey: secrets.saltKey }),
    tieSolver,
    payments: payments(terms.settings),
    draw,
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
