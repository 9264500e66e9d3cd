import type * as z from "zod";
import type { AnyReceipt } from "../../../shared/protocol/tender-result.js";
import type { AnyConclusion, AnyTranscript, Economy, Terms } from "../../../shared/protocol/transcript.js";
import type { Fixed } from "../draw/opening.js";
import type { Bidding } from "../lp/bidding.js";
import type { Evidence } from "../lp/certificate.js";

/** All in which a sale and a tender differ from the start to the receipt. Shared code asks this, and never for the side. */
export interface Procedure<C extends AnyConclusion = AnyConclusion, T = AnyTranscript, R = AnyReceipt> {
  schemas: { transcript: z.ZodType<T>; receipt: z.ZodType<R> };
  /** The economies that the result rests on. The main one comes first. */
  solve(bidding: Bidding): Promise<Economy[]>;
  /** Throws unless these are such economies, each feasible and optimal. Returns how many were solved again. */
  audit(evidence: Evidence, economies: readonly Economy[], transcript: T): Promise<number>;
  /** With `stated`, it checks that transcript's figures and its draw, and goes on from them. */
  conclude(fixed: Fixed, stated?: T): Promise<C>;
  receiptOf(terms: Terms, conclusion: C, seat: number): R;
}
