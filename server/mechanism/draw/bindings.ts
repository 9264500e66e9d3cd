import { bidsDigest, replyDigest, termsDigest } from "../../../shared/draw/digests.js";
import { hashOf } from "../../../shared/draw/hash.js";
import { isSealed } from "../../../shared/model/seats.js";
import { asTold } from "../../../shared/protocol/decisions.js";
import type { Binding } from "../../../shared/protocol/result.js";
import type { Fixed } from "./opening.js";

/** By seat, what her salt is made from: all that she can hold against what she saw and said. */
export function bindingsOf({ terms, oracle: { record }, economies, secrets }: Fixed): Binding[] {
  const replies = terms.seats.map((): string[] => []);
  for (const round of record.rounds) {
    for (const { seat, queries, answers } of round.step === undefined ? round.replies : [])
      if (!isSealed(terms.seats[seat])) replies[seat].push(replyDigest(queries, answers));
  }
  const announced = termsDigest(terms);
  const stopped = economies.some(({ bound, scenario }) => bound !== undefined && scenario === undefined);
  const { decisions = [] } = record;
  return terms.seats.map(({ valuation, offer, handicap }, seat) => {
    const lodged = valuation ?? offer;
    return {
      blind: hashOf("salt", secrets.saltKey, seat),
      terms: announced,
      replies: replies[seat],
      ...(lodged && { lodged: bidsDigest(lodged) }),
      ...(handicap && { handicap }),
      ...(stopped && { stopped }),
      ...(decisions.length > 0 && { decisions: decisions.map(asTold) }),
    };
  });
}
