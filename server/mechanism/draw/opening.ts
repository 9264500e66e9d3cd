import { commitmentTo, drawSeedOf, type Secrets, solutionHashOf } from "../../../shared/draw/commitments.js";
import type { Opening } from "../../../shared/protocol/result.js";
import type { Economy, Terms } from "../../../shared/protocol/transcript.js";
import { askOnce } from "../ports/oracle.js";
import type { DrawInput } from "./outcome.js";

/** A solution that can no longer change. */
export interface Fixed extends Pick<DrawInput, "book" | "oracle" | "tieSolver" | "onReveal"> {
  /** As they were announced. The book's are amended by the host's decisions. */
  terms: Terms;
  economies: readonly Economy[];
  secrets: Secrets;
  recordHash: string;
}

/** Publishes the solution's hash and gathers the nonces, from which the draw's seed follows. */
export async function openDraw(
  { oracle, secrets: { secret }, recordHash }: Fixed,
  entryHashes: string[],
): Promise<Opening> {
  const solutionHash = solutionHashOf(recordHash, entryHashes);
  const queries = new Map(entryHashes.map((_, seat) => [seat, [{ kind: "nonce" as const, solutionHash }]]));
  const answers = await askOnce<"nonce">(oracle, { stage: "drawing", step: "nonce" }, queries);
  const nonces = entryHashes.map((_, seat) => answers.get(seat)?.[0]?.nonce ?? "");
  const drawSeed = drawSeedOf(secret, solutionHash, nonces);
  return { commitment: commitmentTo(secret), secret, recordHash, entryHashes, solutionHash, nonces, drawSeed };
}
