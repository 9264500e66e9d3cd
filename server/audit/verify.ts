import { LotwiseError } from "../../shared/basics/errors.js";
import { validate } from "../../shared/basics/validation.js";
import { commitmentTo } from "../../shared/draw/commitments.js";
import { checkReceipt } from "../../shared/draw/receipt.js";
import { type AuctionResult, receiptSchema } from "../../shared/protocol/result.js";
import {
  type Economy,
  TRANSCRIPT_VERSION,
  type Transcript,
  transcriptSchema,
} from "../../shared/protocol/transcript.js";
import { BidBook } from "../mechanism/bids/bid-book.js";
import { conclude, receiptOf } from "../mechanism/draw/conclude.js";
import { recordHashOf } from "../mechanism/draw/seal.js";
import type { Evidence } from "../mechanism/lp/certificate.js";
import { frozenInBidding, type Oracle } from "../mechanism/ports/oracle.js";
import { insist, insistSame } from "../mechanism/ports/refusal.js";
import type { MipSolver } from "../mechanism/ports/solver.js";
import { mechanismOf } from "../mechanism/registry.js";
import { checkRecord } from "./record.js";

export interface Verification {
  result: AuctionResult;
  economies: number;
  /** Economies of an exact auction whose optimality prices could not prove. */
  solvedAgain: number;
  usedSolver: boolean;
}

/** Has nobody to ask: every answer that the draw needs must be on record. */
function recordOnly({ rounds, freezes }: Transcript): Oracle {
  const missing = (step = "", seat = 0): never => {
    throw new LotwiseError(
      "verification-failed",
      `step "${step}" has no answer from seat ${seat + 1}, who is not recorded as frozen`,
    );
  };
  return {
    record: { rounds, freezes },
    ask: async ({ step, asks }) => missing(step, asks[0].seat),
    freeze: async () => missing(),
  };
}

/** Checks that every economy that a payment rests on is there, feasible and optimal. Returns how many were solved again. */
async function checkEconomies(evidence: Evidence, economies: readonly Economy[]): Promise<number> {
  const { seats, settings } = evidence.book.terms;
  const { allocator, payments } = mechanismOf(settings);
  const [{ without, discounts, witness }] = economies;
  insist(without === null && !discounts && !witness, "the first economy is not the main one");
  insist(
    economies.every(({ without }) => (without ?? -1) < seats.length),
    "an economy leaves out a seat that there is not",
  );
  let solvedAgain = 0;
  for (const economy of economies) if (await allocator.audit(evidence, economy)) solvedAgain++;
  payments(settings).check(evidence.book, economies);
  return solvedAgain;
}

function checkReceiptAgainst(transcript: Transcript, document: unknown): void {
  const receipt = validate(receiptSchema, document);
  insist(receipt.seat < transcript.terms.seats.length, "the receipt is for a seat that this auction does not have");
  insist(receipt.opening.commitment === transcript.opening.commitment, "the receipt is from another auction");
  const due = receiptOf(transcript.terms, transcript, receipt.seat);
  // A bot of protocol 1 saves only the fields that it knows.
  insistSame("receipt", { gap: due.gap, ...receipt, result: { ...due.result, ...receipt.result } }, due);
  const [fault] = checkReceipt(due);
  insist(fault === undefined, `the receipt does not hold together: ${fault}`);
}

/**
 * Recomputes an auction from its transcript, and throws at the first thing that does not check out.
 * `loadSolver` is called only if a problem must be solved again.
 */
export async function verify(
  document: unknown,
  receipts: readonly unknown[],
  loadSolver: () => Promise<MipSolver>,
): Promise<Verification> {
  const { format, version } = (document ?? {}) as Partial<Record<"format" | "version", unknown>>;
  insist(format === "lotwise-transcript", "this is not a Lotwise transcript");
  insist(
    version === 1 || version === TRANSCRIPT_VERSION,
    "this transcript is of a version that this Lotwise does not know",
  );
  const transcript = validate(transcriptSchema, document);
  const { terms, opening, economies, saltKey } = transcript;
  checkRecord(transcript);
  insist(commitmentTo(opening.secret) === opening.commitment, "the secret does not match the commitment");

  let usedSolver = false;
  const solver: MipSolver = {
    async solveMip(problem) {
      usedSolver = true;
      return (await loadSolver()).solveMip(problem);
    },
  };
  const evidence = {
    book: new BidBook(terms, transcript.rounds, transcript.version),
    frozen: frozenInBidding(transcript),
    solver,
  };
  const solvedAgain = await checkEconomies(evidence, economies);
  // Hashed as written, so that settings which a later version adds by default do not change it.
  const recordHash = recordHashOf(document as Transcript);
  insist(
    recordHash === opening.recordHash,
    "the terms, a price, a bid or a solution was changed after the solution's hash was published",
  );

  const { payments, draw, redraw } = mechanismOf(terms.settings);
  const computed = await conclude({
    book: evidence.book,
    oracle: recordOnly(transcript),
    economies,
    secrets: { secret: opening.secret, saltKey },
    recordHash,
    tieSolver: solver,
    payments: payments(terms.settings),
    draw: (input) => redraw?.(input, transcript) ?? draw(input),
  });
  insistSame("reductions", transcript.reductions, computed.reductions);
  insistSame("opening", opening, computed.opening);
  insistSame("outcomes", transcript.outcomes, computed.outcomes);
  insistSame("result.bidders", transcript.result.bidders, computed.result.bidders);
  insistSame("result", transcript.result, computed.result);
  for (const receipt of receipts) checkReceiptAgainst(transcript, receipt);
  return {
    result: computed.result,
    economies: economies.filter(({ witness }) => !witness).length,
    solvedAgain,
    usedSolver,
  };
}
