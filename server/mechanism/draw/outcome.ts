import type { Bundle } from "../../../shared/bundles/bundles.js";
import type { Taken } from "../../../shared/protocol/offer.js";
import type { Entry, Reveal, UnsoldReason } from "../../../shared/protocol/result.js";
import type { Economy } from "../../../shared/protocol/transcript.js";
import type { DrawView } from "../../../shared/protocol/views.js";
import type { BidBook } from "../bids/bid-book.js";
import { askOnce, type Oracle } from "../ports/oracle.js";
import type { MipSolver } from "../ports/program.js";

/** What a draw starts from. */
export interface DrawInput {
  book: BidBook;
  main: Economy;
  economies: readonly Economy[];
  entries: readonly Entry[];
  drawSeed: string;
  oracle: Oracle;
  /** Always HiGHS: GLPK's tolerances are too coarse to tell luck from rounding. */
  tieSolver: MipSolver;
  /** Hears what one bidder may now be told. */
  onReveal?(seat: number, draw: DrawView): void;
}

export interface Award {
  won: Bundle;
  /** Which of her sealed bids make it up. */
  bids?: Taken;
  share: number;
  vcgPayment: number;
  value: number | null;
  payment: number;
  reveals: Reveal[];
  claim?: number;
  /** The draw has shown that she is not subadditive. */
  complements?: boolean;
}

export interface Outcome {
  aborted: boolean;
  /** By seat. */
  awards: Award[];
  /** Why a unit that is part of the optimum stayed unsold. A lot's units are counted with the sold ones first. */
  reasonFor(item: number, unit: number): UnsoldReason;
}

export type Draw = (input: DrawInput) => Promise<Outcome>;

/** Asks each seat what her bundles are worth as they stand. Null where she does not say. */
export async function askValues(oracle: Oracle, bundlesBySeat: readonly Bundle[][]): Promise<(number | null)[][]> {
  const queries = bundlesBySeat.map((bundles) =>
    bundles.map((items) => ({ kind: "value" as const, items: [...items] })),
  );
  const answers = await askOnce(
    oracle,
    { stage: "settling", step: "value" },
    new Map([...queries.entries()].filter(([, some]) => some.length > 0)),
  );
  return bundlesBySeat.map((bundles, seat) => bundles.map((_, at) => answers.get(seat)?.[at]?.value ?? null));
}
