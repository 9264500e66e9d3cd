import { LotwiseError } from "../../shared/basics/errors.js";
import { BiddingProxy } from "../../shared/bidding/proxy.js";
import { hashOf } from "../../shared/draw/hash.js";
import { type BidRules, bidRulesOf, checkAnswers } from "../../shared/protocol/answers.js";
import { briefsOf } from "../../shared/protocol/merged.js";
import { ValuationLoader } from "../../shared/valuations/load.js";
import { serveCalls } from "../threads.js";
import type { HouseAnswer, HouseAsk, HouseCalls, Seating } from "./house.js";

interface Bot {
  proxy: BiddingProxy;
  rules: BidRules;
}

const tables = new Map<number, (Bot | undefined)[]>();

function botsOf({ terms, valuations, salt }: Seating): (Bot | undefined)[] {
  const loader = new ValuationLoader(terms.items);
  const [rules, briefOf] = [bidRulesOf(terms), briefsOf(terms)];
  return valuations.map((spec, seat) => {
    const own = { ...terms, ...briefOf(seat), nonce: hashOf("nonce", salt, seat) };
    return spec && { proxy: new BiddingProxy(loader.load(spec), own), rules: rules[seat] };
  });
}

/** One query's work is bounded by the limits on valuations, so looking at the clock between queries is enough. */
function answerOf(bot: Bot | undefined, { queries, allowedMs }: HouseAsk): HouseAnswer {
  const began = performance.now();
  const ms = (): number => performance.now() - began;
  try {
    const answers = queries.map((query) => (ms() > allowedMs ? undefined : bot?.proxy.answer(query)));
    return { answers: bot && checkAnswers(queries, answers, bot.rules), ms: ms() };
  } catch (error) {
    if (error instanceof LotwiseError) return { ms: ms() };
    throw error;
  }
}

serveCalls<HouseCalls>({
  async answer({ table, seating, asks }) {
    if (seating) tables.set(table, botsOf(seating));
    return asks.map((ask) => answerOf(tables.get(table)?.[ask.seat], ask));
  },
  leave: async (table) => tables.delete(table),
});
