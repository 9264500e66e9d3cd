import { isAscending } from "../../shared/bundles.js";
import { within } from "../../shared/errors.js";
import { checkAnswers, rulesFor } from "../../shared/protocol/answers.js";
import type { Transcript } from "../../shared/protocol/transcript.js";
import { termsOf } from "../mechanism/conduct.js";
import { pricedQueries } from "../mechanism/oracle.js";
import { insist } from "../mechanism/refusal.js";

/** Checks that the terms and the rounds are ones that a server could have recorded. */
export function checkRecord({ terms, rounds, freezes, outcomes }: Transcript): void {
  const { seats, items, k } = terms;
  insist(
    k === termsOf(terms).k,
    `k is ${k}, which does not follow from the settings and the numbers of seats and items`,
  );
  insist(
    seats.every(({ interest }) => isAscending(interest ?? [], items.length)),
    "a seat's interest is not a set of the auction's items",
  );
  insist(
    outcomes.length === seats.length && freezes.every(({ seat }) => seat < seats.length),
    "the outcomes or freezes do not fit the seats",
  );
  const rules = seats.map((_, seat) => rulesFor(terms, seat));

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
        const width = seats[reply.seat].interest?.length ?? items.length;
        const fits = reply.queries.every((query) =>
          "prices" in query ? step === undefined && query.prices.length === width : step !== undefined,
        );
        insist(fits, `seat ${reply.seat + 1} was asked a query that does not belong there`);
        reply.answers = within(`seat ${reply.seat + 1}`, () =>
          checkAnswers(reply.queries, reply.answers, rules[reply.seat]),
        );
      }
    });
  });
}
