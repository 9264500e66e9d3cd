import { within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { isAscending } from "../../shared/bundles/bundles.js";
import { type BidRules, bidRulesOf, checkAnswers, faultOfProfile } from "../../shared/protocol/answers.js";
import { newFeaturesOf } from "../../shared/protocol/features.js";
import { unitCount } from "../../shared/protocol/market.js";
import { mergedLots } from "../../shared/protocol/merged.js";
import { asksForBids, type Query } from "../../shared/protocol/queries.js";
import type { Transcript } from "../../shared/protocol/transcript.js";
import { termsOf } from "../mechanism/conduct.js";
import { pricedQueries } from "../mechanism/ports/oracle.js";
import { insist } from "../mechanism/ports/refusal.js";

/** A tier is on one of her items, and an item's tiers come in order. */
function hasFittingTiers(query: Query, { mostOf }: BidRules): boolean {
  const tiers = ("tiers" in query && query.tiers) || [];
  return tiers.every(
    ({ item, after }, at) =>
      after < mostOf(item) && tiers.slice(0, at).every((tier) => tier.item !== item || tier.after < after),
  );
}

/** Version 1 is audited more coarsely, so its label must not cover anything that came later. */
function fitsVersion1({ terms, economies }: Transcript): boolean {
  return (
    newFeaturesOf(terms).length === 0 &&
    !terms.merged &&
    economies.every(
      ({ bound, branches, discounts, witness }) => bound === undefined && !(branches || discounts || witness),
    )
  );
}

/** Checks that the terms and the rounds are ones that a server could have recorded. */
export function checkRecord(transcript: Transcript): void {
  const { version, terms, rounds, freezes, outcomes } = transcript;
  const { seats, items, k } = terms;
  insist(
    version > 1 || fitsVersion1(transcript),
    "it is marked as version 1, but holds what that version did not have",
  );
  insist(unitCount(items) <= LIMITS.units, "it has more units than an auction can");
  insist(
    seats.every((profile) => !faultOfProfile(profile, items)),
    "a seat's interest does not fit the auction's items",
  );
  const due = termsOf(terms);
  const mergeable = new Set(due.rules ? [] : mergedLots(items, seats, 1).map(String));
  insist(
    (terms.merged ?? []).every((lots) => mergeable.delete(String(lots))),
    "terms.merged holds lots that someone tells apart",
  );
  insist(k === due.k, `k is ${k}, which does not follow from the settings and the numbers of seats and items`);
  insist(
    outcomes.length === seats.length && freezes.every(({ seat }) => seat < seats.length),
    "the outcomes or freezes do not fit the seats",
  );
  const absent = freezes.filter(({ reason }) => reason === "absent");
  const passedOver = new Set(absent.map(({ seat }) => seat));
  insist(
    absent.every(({ stage }) => stage === "bidding" && terms.settings.closesAt !== undefined) &&
      rounds.every(({ replies }) => replies.every(({ seat }) => !passedOver.has(seat))),
    "a seat is recorded as absent at the closing time, though it answered or there was no such time",
  );
  const rules = bidRulesOf(terms);

  rounds.forEach(({ step, queries, replies }, at) => {
    within(`round ${at + 1}`, () => {
      insist(
        isAscending(
          replies.map(({ seat }) => seat),
          seats.length,
        ),
        "its replies are not one to a seat, in order",
      );
      insist(pricedQueries(replies) <= queries, "it has more answers than queries");
      for (const reply of replies) {
        const { width } = rules[reply.seat];
        const fits = reply.queries.every(
          (query) =>
            asksForBids(query) === (step === undefined) &&
            (!("prices" in query) || (query.prices.length === width && hasFittingTiers(query, rules[reply.seat]))),
        );
        insist(fits, `seat ${reply.seat + 1} was asked a query that does not belong there`);
        reply.answers = within(`seat ${reply.seat + 1}`, () =>
          checkAnswers(reply.queries, reply.answers, rules[reply.seat]),
        );
      }
    });
  });
}
