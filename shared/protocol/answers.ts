import { ascending } from "../bundles.js";
import { invalidInput, LotwiseError, messageOf } from "../errors.js";
import { validate } from "../validation.js";
import { type Answer, answerSchemas, type Bid, type Query } from "./queries.js";

function checkBid({ items, value }: Bid, mayBidOn: (item: number) => boolean): Bid {
  const sorted = ascending(items);
  sorted.forEach((item, index) => {
    if (!mayBidOn(item)) throw invalidInput(`item ${item} is not among the items priced for you`);
    if (item === sorted[index - 1]) throw invalidInput(`item ${item} is in the bundle twice`);
  });
  if (sorted.length === 0 && value !== 0) throw invalidInput("the empty bundle is worth 0");
  return { items: sorted, value };
}

function checkAnswer(query: Query, raw: unknown, mayBidOn: (item: number) => boolean): Answer {
  const checkBids = (bids: Bid[], most: number): Bid[] => {
    if (bids.length > most) throw invalidInput(`it lists ${bids.length} bids where at most ${most} were invited`);
    return bids.map((bid) => checkBid(bid, mayBidOn));
  };
  if (query.kind === "demand") {
    const answer = validate(answerSchemas.demand, raw);
    const best = checkBid(answer, mayBidOn);
    return answer.more?.length ? { ...best, more: checkBids(answer.more, query.more ?? 0) } : best;
  }
  if (query.kind === "list") {
    const answer = validate(answerSchemas.list, raw);
    return answer && { bids: checkBids(answer.bids, query.limit) };
  }
  return validate<Answer>(answerSchemas[query.kind], raw);
}

/** Checks a seat's answers against the queries put to her, and puts their bundles in order. */
export function checkAnswers(
  queries: readonly Query[],
  answers: readonly unknown[],
  mayBidOn: (item: number) => boolean,
): Answer[] {
  if (answers.length !== queries.length) {
    throw new LotwiseError("invalid-answer", `${queries.length} answers were due, and ${answers.length} came`);
  }
  return queries.map((query, index) => {
    try {
      return checkAnswer(query, answers[index], mayBidOn);
    } catch (error) {
      throw new LotwiseError("invalid-answer", `answer ${index + 1}, to a ${query.kind} query: ${messageOf(error)}`);
    }
  });
}

/** Which items a seat with this interest may name in a bid. */
export function biddable(interest: readonly number[] | undefined, itemCount: number): (item: number) => boolean {
  if (!interest) return (item) => item < itemCount;
  const items = new Set(interest);
  return (item) => items.has(item);
}
