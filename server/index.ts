import type { AuctionResult } from "../shared/protocol/result.js";
import type { AnyResult } from "../shared/protocol/tender-result.js";
import { type Verification, verify } from "./audit/verify.js";
import { localSolver } from "./solver/local.js";

export { LotwiseError } from "../shared/basics/errors.js";
export { seededRandom } from "../shared/basics/random.js";
export { readAuction } from "../shared/files/read.js";
export { generateMarket } from "../shared/markets/generate.js";
export { paperExample } from "../shared/markets/paper.js";
export type { ValuationSpec } from "../shared/protocol/market.js";
export type { Offer } from "../shared/protocol/offer.js";
export type { AuctionResult, Receipt } from "../shared/protocol/result.js";
export type { TenderResult } from "../shared/protocol/tender-result.js";
export type { Transcript } from "../shared/protocol/transcript.js";
export type { CustomValuation } from "../shared/valuations/custom.js";
export type { FractionalSolution } from "./mechanism/allocate/fractional.js";
export { roundings } from "./mechanism/allocate/roundings.js";
export { classifyValuation, supportingPrices } from "./study/classify.js";
export { compareMechanisms, tryDeviations } from "./study/experiments.js";
export { type Simulation, type SimulationOptions, simulate } from "./study/simulate.js";
export type { Strategy } from "./study/strategies.js";
export { type AuctionInput, runAuction, type TrialOptions } from "./study/trial.js";

/** Recomputes an auction from its transcript, and checks any receipts and acknowledgements against it. Throws with the first fault. */
export function verifyTranscript<R extends AnyResult = AuctionResult>(
  transcript: unknown,
  papers: readonly unknown[] = [],
): Promise<Verification<R>> {
  return verify(transcript, papers, () => localSolver("highs")) as Promise<Verification<R>>;
}
