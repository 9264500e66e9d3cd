import type { Secrets } from "../../shared/draw/commitments.js";
import { rulesOf, takesSealedSeats } from "../../shared/mechanisms/registry.js";
import { sizeOf } from "../../shared/mechanisms/rules.js";
import { mergedLots } from "../../shared/protocol/merged.js";
import type { AnyReceipt, Proposal } from "../../shared/protocol/tender-result.js";
import type {
  AnyConclusion,
  AnyTranscript,
  BiddingRecord,
  Economy,
  SeatTerms,
  Terms,
} from "../../shared/protocol/transcript.js";
import { TRANSCRIPT_VERSION, type Version } from "../../shared/protocol/versions.js";
import { sideOf } from "../../shared/sides/registry.js";
import { amended, placesOfRules } from "../../shared/tenders/amended.js";
import { NoAwardError } from "../../shared/tenders/no-award.js";
import { BidBook } from "./bids/bid-book.js";
import type { DrawInput } from "./draw/outcome.js";
import { recordHashOf } from "./draw/seal.js";
import { SealedSearch } from "./exact/sealed/search.js";
import type { Procedure } from "./interface/procedure.js";
import { Bidding, type Surroundings } from "./lp/bidding.js";
import { saleProcedure } from "./sale/procedure.js";
import { tenderProcedure } from "./tender/procedure.js";
import { proposalOf } from "./tender/proposal.js";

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
    ...(given.round && { round: given.round }),
  };
}

const PROCEDURES = { sell: saleProcedure, buy: tenderProcedure };

export function procedureOf({ side = "sell" }: Pick<Terms, "side">): Procedure {
  return PROCEDURES[side];
}

async function withBidding<T>(surroundings: Surroundings, work: (bidding: Bidding) => Promise<T>): Promise<T> {
  const bidding = new Bidding(surroundings);
  try {
    return await work(bidding);
  } catch (error) {
    if (!(error instanceof NoAwardError)) throw error;
    const places = placesOfRules(surroundings.terms, surroundings.oracle.record.decisions);
    throw new NoAwardError(
      error.message,
      error.lots,
      error.rules.flatMap((at) => places[at] ?? []),
    );
  } finally {
    bidding.close();
  }
}

/** The bidding: goes on from whatever the record already holds, until every economy is solved. */
export function solveEconomies(surroundings: Surroundings): Promise<{ book: BidBook; economies: Economy[] }> {
  return withBidding(surroundings, async (bidding) => ({
    book: bidding.book,
    economies: await procedureOf(surroundings.terms).solve(bidding),
  }));
}

/** A tender's best award by its terms and the record's decisions, with nothing fixed. */
export function proposeAward(surroundings: Surroundings): Promise<Proposal> {
  const propose = async (bidding: Bidding): Promise<Proposal> =>
    proposalOf(bidding.book, (await new SealedSearch(bidding).solve([]))[0]);
  return withBidding(surroundings, propose).catch((error: unknown) => {
    if (!(error instanceof NoAwardError)) throw error;
    const bidders = surroundings.terms.seats.map(({ name }) => ({ name, award: {}, bids: [], price: 0 }));
    return { cost: null, cause: error.message, lots: error.lots, rules: error.rules, unbought: {}, bidders };
  });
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
export async function conduct(proceedings: Proceedings): Promise<{ economies: Economy[]; conclusion: AnyConclusion }> {
  const { terms, oracle, secrets, version } = proceedings;
  const { record } = oracle;
  const { book, economies } = proceedings.economies
    ? { book: new BidBook(amended(terms, record.decisions), record.rounds, version), economies: proceedings.economies }
    : await solveEconomies(proceedings);
  if (!proceedings.economies) await proceedings.fix(economies);
  const recordHash = recordHashOf({ ...record, version: book.version, terms, economies, saltKey: secrets.saltKey });
  return { economies, conclusion: await procedureOf(terms).conclude({ ...proceedings, book, economies, recordHash }) };
}

export function receiptOf(terms: Terms, conclusion: AnyConclusion, seat: number): AnyReceipt {
  return procedureOf(terms).receiptOf(terms, conclusion, seat);
}

export function transcriptOf(parts: {
  terms: Terms;
  record: BiddingRecord;
  economies: Economy[];
  secrets: Secrets;
  conclusion: AnyConclusion;
  version?: Version;
}): AnyTranscript {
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
