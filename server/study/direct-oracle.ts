import { within } from "../../shared/basics/errors.js";
import { quote } from "../../shared/basics/text.js";
import { type BidRules, bidRulesOf, checkAnswers } from "../../shared/protocol/answers.js";
import type { Freeze } from "../../shared/protocol/result.js";
import type { BiddingRecord, Reply, Terms } from "../../shared/protocol/transcript.js";
import { type Oracle, pricedQueries, type RoundRequest } from "../mechanism/ports/oracle.js";
import type { Player } from "./strategies.js";

const rulesByTerms = new WeakMap<Terms, BidRules[]>();

/** A simulation makes an oracle for each draw. */
function rulesOnce(terms: Terms): BidRules[] {
  const rules = rulesByTerms.get(terms) ?? bidRulesOf(terms);
  rulesByTerms.set(terms, rules);
  return rules;
}

/** Calls the players in this process. An invalid answer is a fault in the caller's code, so it throws. */
export class DirectOracle implements Oracle {
  readonly record: BiddingRecord;

  constructor(
    private readonly terms: Terms,
    private readonly players: readonly Player[],
    freezes: BiddingRecord["freezes"] = [],
  ) {
    this.record = { rounds: [], freezes: [...freezes] };
  }

  async ask({ stage, step, asks }: RoundRequest): Promise<Reply[]> {
    const { seats } = this.terms;
    const replies = asks.flatMap(({ seat, queries }) =>
      within(`bidder ${quote(seats[seat].name)}`, () => {
        const answers = queries.map((query) => this.players[seat](query));
        if (!answers.includes(undefined))
          return [{ seat, queries, answers: checkAnswers(queries, answers, rulesOnce(this.terms)[seat]) }];
        this.record.freezes.push({ seat, stage, reason: "deadline" });
        return [];
      }),
    );
    this.record.rounds.push({ step, queries: pricedQueries(asks), replies });
    return replies;
  }

  async freeze(seat: number, freeze: Freeze): Promise<void> {
    this.record.freezes.push({ seat, ...freeze });
  }
}
