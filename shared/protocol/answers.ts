import { invalidInput, LotwiseError, messageOf } from "../basics/errors.js";
import { validate } from "../basics/validation.js";
import { ascending, countsOf, isAscending } from "../bundles/bundles.js";
import { type Item, quantityOf } from "./market.js";
import { pricedFor, supplyOf } from "./merged.js";
import { type Answer, answerSchemas, type Bid, type Part, type Profile, type Query } from "./queries.js";
import type { Terms } from "./transcript.js";

/** What one seat may bid. */
export interface BidRules {
  /** The most units of the item that a bundle of hers may hold. */
  mostOf(item: number): number;
  maxBid: number;
  /** How many prices her queries list. */
  width: number;
}

function checkBid({ items, value }: Bid, { mostOf, maxBid }: BidRules): Bid {
  const sorted = ascending(items);
  for (const [item, count] of countsOf(sorted)) {
    const most = mostOf(item);
    if (most === 0) throw invalidInput(`item ${item} is not among the items priced for you`);
    if (count > most)
      throw invalidInput(
        `item ${item} is in the bundle ${most === 1 ? "twice" : `${count} times, and you can have at most ${most}`}`,
      );
  }
  if (sorted.length === 0 && value !== 0) throw invalidInput("the empty bundle is worth 0");
  if (value > maxBid) throw invalidInput(`${value} is above this auction's maxBid of ${maxBid}`);
  return { items: sorted, value };
}

function checkSketch(sketch: Part[] | undefined, { mostOf, maxBid }: BidRules): { sketch?: Part[] } {
  const stray = sketch?.find(([, item, value]) => mostOf(item) === 0 || value > maxBid);
  if (stray) throw invalidInput(`the sketch's part [${stray}] is not on an item priced for you, or is above maxBid`);
  return sketch?.length ? { sketch } : {};
}

function checkAnswer(query: Query, raw: unknown, rules: BidRules): Answer {
  const checkBids = (bids: Bid[], most: number): Bid[] => {
    if (bids.length > most) throw invalidInput(`it lists ${bids.length} bids where at most ${most} were invited`);
    return bids.map((bid) => checkBid(bid, rules));
  };
  if (query.kind === "demand") {
    const answer = validate(answerSchemas.demand, raw);
    const best = checkBid(answer, rules);
    const more = answer.more?.length ? { more: checkBids(answer.more, query.more ?? 0) } : {};
    return { ...best, ...more, ...checkSketch(answer.sketch, rules) };
  }
  if (query.kind === "bundles") {
    const answer = validate(answerSchemas.bundles, raw);
    return answer && { bids: checkBids(answer.bids, query.bundles.length), ...checkSketch(answer.sketch, rules) };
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

/** Whether a profile's `interest`, `units` and `alike` fit the auction's items. Returns the fault. */
export function faultOfProfile({ interest, units, alike }: Profile, items: readonly Item[]): string | undefined {
  if (!isAscending(interest ?? [], items.length))
    return "interest must list numbers of this auction's items, in ascending order";
  const ungrouped = new Set(alike && interest);
  if (alike?.flat().some((item) => !ungrouped.delete(item))) return "alike may name only items of interest, each once";
  const fits =
    units?.length === interest?.length &&
    interest?.every((item, at) => units && units[at] >= 1 && units[at] <= quantityOf(items[item]));
  return units && !fits ? "units must give each item of interest a number from 1 to its quantity" : undefined;
}

/** By seat. */
export function bidRulesOf(terms: Terms): BidRules[] {
  const { items, seats, settings } = terms;
  const supply = supplyOf(terms);
  return seats.map((profile) => {
    const priced = pricedFor(profile, supply, items);
    const own = priced && new Map(priced.interest.map((item, at) => [item, priced.units[at]]));
    return {
      mostOf: (item) => (own ? own.get(item) : supply[item]) ?? 0,
      maxBid: settings.maxBid,
      width: own?.size ?? items.length,
    };
  });
}
