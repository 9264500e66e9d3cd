import { within } from "../../shared/basics/errors.js";
import { lazy } from "../../shared/basics/lazy.js";
import { quote } from "../../shared/basics/text.js";
import { type BidRules, bidRulesOf, checkAnswers } from "../../shared/protocol/answers.js";
import type { Answer } from "../../shared/protocol/queries.js";
import type { Freeze } from "../../shared/protocol/result.js";
import type { BiddingRecord, Reply, Terms } from "../../shared/protocol/transcript.js";
import { type StandIn, standInsFor } from "../mechanism/exact/sealed/stand-in.js";
import { type Oracle, pricedQueries, type RoundRequest } from "../mechanism/ports/oracle.js";
import { lazySolver } from "../solver/local.js";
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
  private readonly standIns = lazy(() => standInsFor(this.terms, lazySolver(this.terms.settings.solver)));

  constructor(
    private readonly terms: Terms,
    private readonly players: readonly Player[],
    freezes: BiddingRecord["freezes"] = [],
  ) {
    this.record = { rounds: [], freezes: [...freezes] };
  }

  async ask({ stage, step, asks }: RoundRequest): Promise<Reply[]> {
    const { seats } = this.terms;
    const standIns = asks.some(({ seat }) => seats[seat].valuation) && stage === "bidding" ? this.standIns() : [];
    const inPlace = new Map<number, Answer[]>();
    for (const { seat, queries } of asks) {
      const [standIn, answers] = [standIns[seat], [] as Answer[]];
      for (const query of standIn ? queries : []) answers.push(await (standIn as StandIn).answer(query));
      if (standIn) inPlace.set(seat, answers);
    }
    const replies = asks.flatMap(({ seat, queries }) =>
      within(`bidder ${quote(seats[seat].name)}`, () => {
        const answers = inPlace.get(seat) ?? queries.map((query) => this.players[seat](query));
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
