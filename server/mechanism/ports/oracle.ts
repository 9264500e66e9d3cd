import { LotwiseError } from "../../../shared/basics/errors.js";
import {
  type Answer,
  type AnswerOf,
  asksForBids,
  type Query,
  type QueryKind,
  type QueryOf,
} from "../../../shared/protocol/queries.js";
import type { Freeze, Stage } from "../../../shared/protocol/result.js";
import type { BiddingRecord, Reply } from "../../../shared/protocol/transcript.js";

export interface Ask {
  seat: number;
  queries: Query[];
}

export interface RoundRequest {
  stage: Stage;
  step?: string;
  /** In seat order. */
  asks: Ask[];
}

/** All that the mechanism knows of the bidders. */
export interface Oracle {
  readonly record: BiddingRecord;
  /** Holds one round and records it. Each seat asked either has a reply, in seat order, or is frozen for the stage. */
  ask(request: RoundRequest): Promise<Reply[]>;
  freeze(seat: number, freeze: Freeze): Promise<void>;
}

export function pricedQueries(asks: readonly Ask[]): number {
  return asks.reduce((total, { queries }) => total + queries.filter(asksForBids).length, 0);
}

export function freezesOf({ freezes }: BiddingRecord, seat: number): Freeze[] {
  return freezes.filter((freeze) => freeze.seat === seat).map(({ stage, reason }) => ({ stage, reason }));
}

/** Settlement protects the bidder, so there she gets a new chance even if the bidding went on without her. */
function frozenSeats({ freezes }: BiddingRecord, stage: Stage): Set<number> {
  return new Set(
    freezes.filter((freeze) => (freeze.stage === "settling") === (stage === "settling")).map(({ seat }) => seat),
  );
}

export function frozenInBidding({ freezes }: BiddingRecord): Set<number> {
  return new Set(freezes.filter(({ stage }) => stage === "bidding").map(({ seat }) => seat));
}

/**
 * Holds a round that comes after the bidding. Answers that the record already has are used again, so a restart
 * and an audit both retrace the same draw.
 */
export async function askOnce<K extends QueryKind>(
  oracle: Oracle,
  { stage, step }: { stage: Stage; step: string },
  queriesBySeat: ReadonlyMap<number, QueryOf<K>[]>,
): Promise<Map<number, AnswerOf<K>[]>> {
  const answers = new Map<number, Answer[]>();
  for (const { seat, queries, answers: recorded } of oracle.record.rounds.flatMap((round) =>
    round.step === step ? round.replies : [],
  )) {
    if (answers.has(seat) || JSON.stringify(queries) !== JSON.stringify(queriesBySeat.get(seat))) {
      throw new LotwiseError(
        "verification-failed",
        `in step "${step}", seat ${seat + 1} was not asked what the draw calls for`,
      );
    }
    answers.set(seat, recorded);
  }
  const frozen = frozenSeats(oracle.record, stage);
  const asks = [...queriesBySeat]
    .filter(([seat]) => !answers.has(seat) && !frozen.has(seat))
    .map(([seat, queries]) => ({ seat, queries }))
    .sort((a, b) => a.seat - b.seat);
  if (asks.length > 0)
    for (const reply of await oracle.ask({ stage, step, asks })) answers.set(reply.seat, reply.answers);
  return answers as Map<number, AnswerOf<K>[]>;
}
