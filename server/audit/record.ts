import { within } from "../../shared/basics/errors.js";
import { isAscending } from "../../shared/bundles/bundles.js";
import { bidsDigest } from "../../shared/draw/digests.js";
import { isSealed } from "../../shared/model/seats.js";
import { type BidRules, bidRulesOf, checkAnswers, faultOfProfile } from "../../shared/protocol/answers.js";
import { mergedLots } from "../../shared/protocol/merged.js";
import { asksForBids, type Query } from "../../shared/protocol/queries.js";
import type { AnyTranscript } from "../../shared/protocol/transcript.js";
import { has } from "../../shared/protocol/versions.js";
import { sideOf } from "../../shared/sides/registry.js";
import { checkDecisions } from "../../shared/tenders/amended.js";
import { termsOf } from "../mechanism/conduct.js";
import { pricedQueries } from "../mechanism/ports/oracle.js";
import { insist } from "../mechanism/ports/refusal.js";
import { checkVersionLabel } from "./old-versions.js";

/** A tier is on one of her items, and an item's tiers come in order. */
function hasFittingTiers(query: Query, { mostOf }: BidRules): boolean {
  const tiers = ("tiers" in query && query.tiers) || [];
  return tiers.every(
    ({ item, after }, at) =>
      after < mostOf(item) && tiers.slice(0, at).every((tier) => tier.item !== item || tier.after < after),
  );
}

/** Checks that the terms and the rounds are ones that a server could have recorded. */
export function checkRecord(transcript: AnyTranscript): void {
  const { terms, rounds, freezes, outcomes } = transcript;
  const { seats, items, k } = terms;
  checkVersionLabel(transcript);
  sideOf(terms).checkMarket({ ...terms, bidders: seats });
  checkDecisions(terms, transcript.decisions ?? []);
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
    absent.every(
      ({ stage }) => stage === "bidding" && (terms.settings.closesAt !== undefined || terms.settings.sealed),
    ) && rounds.every(({ replies }) => replies.every(({ seat }) => !passedOver.has(seat))),
    "a seat is recorded as absent at the closing time, though it answered or there was no such time",
  );
  insist(
    freezes.every(({ seat }) => !isSealed(seats[seat])) &&
      seats.every((seat, at) => isSealed(seat) === isSealed(due.seats[at])),
    "a sealed seat is recorded as frozen, or under a mechanism that has none",
  );
  insist(
    !terms.settings.sealed ||
      seats.every((seat, at) => isSealed(seat) || (passedOver.has(at) && seat.interest?.length === 0)),
    "a seat that lodged nothing takes part in a sealed auction",
  );
  insist(
    seats.every(({ valuation, offer, lodgings }) => {
      const lodged = valuation ?? offer;
      return !lodgings || lodgings.at(-1)?.digest === (lodged ? bidsDigest(lodged) : null);
    }),
    "a seat's bids are not those that were last lodged for it",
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
      insist(
        step === undefined || queries === 0 || !has(transcript.version, "bindings"),
        "it counts queries, though it asks for no bids",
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
