import { LotwiseError } from "../../shared/basics/errors.js";
import { BiddingProxy } from "../../shared/bidding/proxy.js";
import { type BidRules, bidRulesOf, checkAnswers } from "../../shared/protocol/answers.js";
import { briefsOf } from "../../shared/protocol/merged.js";
import type { Answer, Query } from "../../shared/protocol/queries.js";
import { ValuationLoader } from "../../shared/valuations/load.js";
import { standInsFor } from "../mechanism/exact/sealed/stand-in.js";
import { lazySolver } from "../solver/local.js";
import { serveCalls } from "../threads.js";
import type { HouseAnswer, HouseAsk, HouseCalls, Seating } from "./house.js";

interface Bot {
  answer(query: Query): Answer | Promise<Answer>;
  rules: BidRules;
  sealed: boolean;
}

const tables = new Map<number, (Bot | undefined)[]>();

function botsOf({ terms, valuations }: Seating): (Bot | undefined)[] {
  const loader = new ValuationLoader(terms.items);
  const [rules, briefOf] = [bidRulesOf(terms), briefsOf(terms)];
  const standIns = standInsFor(terms, lazySolver(terms.settings.solver));
  return valuations.map((spec, seat) => {
    const bidder = standIns[seat] ?? (spec && new BiddingProxy(loader.load(spec), { ...terms, ...briefOf(seat) }));
    return bidder && { answer: (query) => bidder.answer(query), rules: rules[seat], sealed: Boolean(standIns[seat]) };
  });
}

/** One query's work is bounded by the limits on valuations, so looking at the clock between queries is enough. */
async function answerOf(bot: Bot | undefined, { queries, allowedMs }: HouseAsk): Promise<HouseAnswer> {
  const began = performance.now();
  const ms = (): number => performance.now() - began;
  try {
    const answers: (Answer | undefined)[] = [];
    for (const query of queries) answers.push(ms() > allowedMs ? undefined : await bot?.answer(query));
    return { answers: bot && checkAnswers(queries, answers, bot.rules), ms: ms() };
  } catch (error) {
    // A sealed seat is never frozen: the auction halts with the cause instead.
    if (error instanceof LotwiseError && !bot?.sealed) return { ms: ms() };
    throw error;
  }
}

serveCalls<HouseCalls>({
  async answer({ table, seating, asks }) {
    if (seating) tables.set(table, botsOf(seating));
    const answers: HouseAnswer[] = [];
    for (const ask of asks) answers.push(await answerOf(tables.get(table)?.[ask.seat], ask));
    return answers;
  },
  leave: async (table) => tables.delete(table),
});
