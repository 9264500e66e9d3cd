import {
  commitmentTo,
  drawSeedOf,
  entryHashOf,
  type Secrets,
  solutionHashOf,
} from "../../../shared/draw/commitments.js";
import { newFeaturesOf } from "../../../shared/protocol/features.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import type { Conclusion, Economy, Terms } from "../../../shared/protocol/transcript.js";
import type { PaymentRule } from "../payments/payment-rule.js";
import { askOnce } from "../ports/oracle.js";
import type { Draw, DrawInput } from "./outcome.js";
import { resultOf } from "./result.js";
import { entriesOf } from "./seal.js";

export interface Fixed extends Pick<DrawInput, "book" | "oracle" | "tieSolver" | "onReveal"> {
  economies: readonly Economy[];
  secrets: Secrets;
  recordHash: string;
  payments: PaymentRule;
  draw: Draw;
}

/** From a fixed solution to the result: publish its hash, gather nonces, draw and settle. */
export async function conclude(fixed: Fixed): Promise<Conclusion> {
  const { book, oracle, economies, secrets, recordHash } = fixed;
  const { secret, saltKey } = secrets;
  const entries = entriesOf(book, economies, fixed.payments, saltKey);
  const entryHashes = entries.map((entry, seat) => entryHashOf(seat, entry));
  const solutionHash = solutionHashOf(recordHash, entryHashes);

  const queries = new Map(entries.map((_, seat) => [seat, [{ kind: "nonce" as const, solutionHash }]]));
  const answers = await askOnce<"nonce">(oracle, { stage: "drawing", step: "nonce" }, queries);
  const nonces = entries.map((_, seat) => answers.get(seat)?.[0]?.nonce ?? "");
  const drawSeed = drawSeedOf(secret, solutionHash, nonces);

  const input = { ...fixed, main: economies[0], entries, drawSeed };
  const outcome = await fixed.draw(input);
  return {
    ...(book.version > 1 && { reductions: book.seats.flatMap(({ reductions }) => reductions) }),
    opening: { commitment: commitmentTo(secret), secret, recordHash, entryHashes, solutionHash, nonces, drawSeed },
    outcomes: outcome.awards.map(({ reveals, won }, seat) => ({ entry: entries[seat], reveals, won: [...won] })),
    result: resultOf(input, outcome),
  };
}

export function receiptOf(terms: Terms, { opening, outcomes, result }: Conclusion, seat: number): Receipt {
  const {
    settings: { mechanism, charge },
    k,
    currency,
  } = terms;
  return {
    format: "lotwise-receipt",
    version: newFeaturesOf(terms).length > 0 ? 2 : 1,
    seat,
    mechanism,
    charge,
    ...(result.payment && { payment: result.payment }),
    ...(result.gap !== undefined && { gap: result.gap }),
    ...(currency && { currency }),
    k,
    aborted: result.aborted,
    opening,
    ...outcomes[seat],
    result: result.bidders[seat],
  };
}
