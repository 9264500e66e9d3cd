import { ascending } from "../bundles.js";
import { invalidInput, LotwiseError, messageOf } from "../errors.js";
import { validate } from "../validation.js";
import { type Answer, answerSchemas, type Bid, type Query } from "./queries.js";
import type { Terms } from "./transcript.js";

/** What one seat may bid. */
export interface BidRules {
  mayBidOn(item: number): boolean;
  maxBid: number;
}

function checkBid({ items, value }: Bid, { mayBidOn, maxBid }: BidRules): Bid {
  const sorted = ascending(items);
  sorted.forEach((item, index) => {
    if (!mayBidOn(item)) throw invalidInput(`item ${item} is not among the items priced for you`);
    if (item === sorted[index - 1]) throw invalidInput(`item ${item} is in the bundle twice`);
  });
  if (sorted.length === 0 && value !== 0) throw invalidInput("the empty bundle is worth 0");
  if (value > maxBid) throw invalidInput(`${value} is above this auction's maxBid of ${maxBid}`);
  return { items: sorted, value };
}

function checkAnswer(query: Query, raw: unknown, rules: BidRules): Answer {
  const checkBids = (bids: Bid[], most: number): Bid[] => {
    if (bids.length > most) throw invalidInput(`it lists ${bids.length} bids where at most ${most} were invited`);
    return bids.map((bid) => checkBid(bid, rules));
  };
  if (query.kind === "demand") {
    const answer = validate(answerSchemas.demand, raw);
    const best = checkBid(answer, rules);
    return answer.more?.length ? { ...best, more: checkBids(answer.more, query.more ?? 0) } : best;
  }
  if (query.kind === "list") {
    const answer = validate(answerSchemas.list, raw);
    return answer && { bids: checkBids(answer.bids, query.limit) };
  }
  return validate<Answer>(answerSchemas[query.kind], raw);
}

/** Checks a seat's answers against the queries put to her, and puts their bundles in order. */
export function checkAnswers(queries: readonly Query[], answers: readonly unknown[], rules: BidRules): Answer[] {
  if (answers.length !== queries.length) {
    throw new LotwiseError("invalid-answer", `${queries.length} answers were due, and ${answers.length} came`);
  }
  return queries.map((query, index) => {
    try {
      return checkAnswer(query, answers[index], rules);
    } catch (error) {
      throw new LotwiseError("invalid-answer", `answer ${index + 1}, to a ${query.kind} query: ${messageOf(error)}`);
    }
  });
}

export function rulesFor({ items, seats, settings }: Terms, seat: number): BidRules {
  const interest = seats[seat].interest && new Set(seats[seat].interest);
  return { mayBidOn: (item) => interest?.has(item) ?? item < items.length, maxBid: settings.maxBid };
}
