import { LotwiseError } from "../../shared/basics/errors.js";
import { quote } from "../../shared/basics/text.js";
import { validate } from "../../shared/basics/validation.js";
import { checkAnyReceipt } from "../../shared/draw/any-receipt.js";
import { commitmentTo } from "../../shared/draw/commitments.js";
import { acknowledgementSchema } from "../../shared/protocol/lodging.js";
import type { AnyResult } from "../../shared/protocol/tender-result.js";
import type { AnyTranscript } from "../../shared/protocol/transcript.js";
import { VERSIONS } from "../../shared/protocol/versions.js";
import { amended } from "../../shared/tenders/amended.js";
import { BidBook } from "../mechanism/bids/bid-book.js";
import { procedureOf, receiptOf } from "../mechanism/conduct.js";
import { recordHashOf } from "../mechanism/draw/seal.js";
import { auditStandIns } from "../mechanism/exact/sealed/audit.js";
import { frozenInBidding, type Oracle } from "../mechanism/ports/oracle.js";
import type { MipSolver } from "../mechanism/ports/program.js";
import { insist, insistSame } from "../mechanism/ports/refusal.js";
import { checkRecord } from "./record.js";
import { checkStops } from "./stops.js";

export interface Verification<R = AnyResult> {
  result: R;
  economies: number;
  /** Economies of an exact auction whose optimality prices could not prove. */
  solvedAgain: number;
  usedSolver: boolean;
  /** What the audit cannot tell, or found and does not count as a fault. */
  caveats: string[];
}

/** Has nobody to ask: every answer that the draw needs must be on record. */
function recordOnly({ rounds, freezes, decisions }: AnyTranscript): Oracle {
  const missing = (step = "", seat = 0): never => {
    throw new LotwiseError(
      "verification-failed",
      `step "${step}" has no answer from seat ${seat + 1}, who is not recorded as frozen`,
    );
  };
  return {
    record: { rounds, freezes, decisions },
    ask: async ({ step, asks }) => missing(step, asks[0].seat),
    freeze: async () => missing(),
  };
}

function checkReceiptAgainst(transcript: AnyTranscript, document: unknown): void {
  const receipt = validate(procedureOf(transcript.terms).schemas.receipt, document);
  insist(receipt.seat < transcript.terms.seats.length, "the receipt is for a seat that this auction does not have");
  insist(receipt.opening.commitment === transcript.opening.commitment, "the receipt is from another auction");
  const due = receiptOf(transcript.terms, transcript, receipt.seat);
  // A bot of an older protocol saves only the fields that it knows.
  const { gap, binding, bids } = { bids: undefined, ...due };
  insistSame("receipt", { gap, binding, bids, ...receipt, result: { ...due.result, ...receipt.result } }, due);
  const [fault] = checkAnyReceipt(due);
  insist(fault === undefined, `the receipt does not hold together: ${fault}`);
}

/** Returns a caveat if the acknowledged bids were on record, but are not those that counted. */
function checkAcknowledgement({ terms, opening }: AnyTranscript, document: unknown): string[] {
  const { commitment, name, at, digest } = validate(acknowledgementSchema, document);
  insist(commitment === opening.commitment, "the acknowledgement is from another auction");
  const { lodgings = [] } = terms.seats.find((seat) => seat.name === name) ?? {};
  const place = lodgings.findLastIndex((lodging) => lodging.at === at && lodging.digest === digest);
  insist(place >= 0, `the record lacks the bids of ${quote(name)} that were acknowledged at ${at}`);
  const last = lodgings[lodgings.length - 1];
  if (last.digest === digest) return [];
  const by = {
    bidder: "by their owner",
    link: "through a link to that seat",
    host: "by the host",
    edit: "by an edit of the lots",
  };
  return [
    `The bids of ${quote(name)} that were acknowledged at ${at} were ${last.digest ? "changed" : "withdrawn"} at ${last.at}, ${by[last.by]}.`,
  ];
}

/**
 * Recomputes an auction from its transcript, and throws at the first thing that does not check out. `papers` are
 * receipts and acknowledgements. `loadSolver` is called only if a problem must be solved again.
 */
export async function verify(
  document: unknown,
  papers: readonly unknown[],
  loadSolver: () => Promise<MipSolver>,
): Promise<Verification> {
  const {
    format,
    version,
    terms: written,
  } = (document ?? {}) as Partial<Record<"format" | "version" | "terms", unknown>>;
  insist(format === "lotwise-transcript", "this is not a Lotwise transcript");
  insist(
    VERSIONS.some((known) => known === version),
    "this transcript is of a version that this Lotwise does not know",
  );
  const procedure = procedureOf(Object(written).side === "buy" ? { side: "buy" } : {});
  const transcript = validate(procedure.schemas.transcript, document);
  const { terms, rounds, opening, economies, saltKey } = transcript;
  checkRecord(transcript);
  insist(commitmentTo(opening.secret) === opening.commitment, "the secret does not match the commitment");

  let usedSolver = false;
  const solver: MipSolver = {
    async solveMip(problem) {
      usedSolver = true;
      return (await loadSolver()).solveMip(problem);
    },
  };
  const book = new BidBook(amended(terms, transcript.decisions), rounds, transcript.version);
  const evidence = { book, frozen: frozenInBidding(transcript), solver };
  const [{ without, discounts, witness, estimate }] = economies;
  insist(without === null && !(discounts || witness || estimate), "the first economy is not the main one");
  insist(
    economies.every(({ without }) => (without ?? -1) < terms.seats.length),
    "an economy leaves out a seat that there is not",
  );
  await auditStandIns(evidence, rounds);
  const solvedAgain = await procedure.audit(evidence, economies, transcript);
  const caveats = checkStops(book, economies, transcript);
  // Hashed as written, so that settings which a later version adds by default do not change it.
  const recordHash = recordHashOf(document as AnyTranscript);
  insist(
    recordHash === opening.recordHash,
    "the terms, a price, a bid or a solution was changed after the solution's hash was published",
  );

  const secrets = { secret: opening.secret, saltKey };
  const fixed = { terms, book, oracle: recordOnly(transcript), economies, secrets, recordHash, tieSolver: solver };
  const computed = await procedure.conclude(fixed, transcript);
  for (const part of ["reductions", "opening", "outcomes"])
    insistSame(part, Object(transcript)[part], Object(computed)[part]);
  insistSame("result.bidders", transcript.result.bidders, computed.result.bidders);
  insistSame("result", transcript.result, computed.result);
  for (const paper of papers) {
    if (Object(paper).format === "lotwise-acknowledgement") caveats.push(...checkAcknowledgement(transcript, paper));
    else checkReceiptAgainst(transcript, paper);
  }
  return {
    result: computed.result,
    economies: economies.filter(({ witness, estimate }) => !(witness || estimate)).length,
    solvedAgain,
    usedSolver,
    caveats,
  };
}
