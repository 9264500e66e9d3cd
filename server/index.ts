import { type Verification, verify } from "./audit/verify.js";
import { localSolver } from "./solver/local.js";

export { LotwiseError } from "../shared/basics/errors.js";
export { seededRandom } from "../shared/basics/random.js";
export { readAuction } from "../shared/files/read.js";
export { generateMarket } from "../shared/markets/generate.js";
export { paperExample } from "../shared/markets/paper.js";
export type { ValuationSpec } from "../shared/protocol/market.js";
export type { AuctionResult, Receipt } from "../shared/protocol/result.js";
export type { Transcript } from "../shared/protocol/transcript.js";
export type { CustomValuation } from "../shared/valuations/custom.js";
export type { FractionalSolution } from "./mechanism/allocate/fractional.js";
export { roundings } from "./mechanism/allocate/roundings.js";
export { classifyValuation, supportingPrices } from "./study/classify.js";
export { compareMechanisms, tryDeviations } from "./study/experiments.js";
export { type Simulation, type SimulationOptions, simulate } from "./study/simulate.js";
export type { Strategy } from "./study/strategies.js";
export { type AuctionInput, runAuction, type TrialOptions } from "./study/trial.js";

/** Recomputes an auction from its transcript, and checks any receipts against it. Throws with the first fault. */
export function verifyTranscript(transcript: unknown, receipts: readonly unknown[] = []): Promise<Verification> {
  return verify(transcript, receipts, () => localSolver("highs"));
}
