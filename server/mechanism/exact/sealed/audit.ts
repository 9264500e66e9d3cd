import { quote } from "../../../../shared/basics/text.js";
import { AMOUNTS, SOLVER } from "../../../../shared/basics/tolerances.js";
import { bundleKey } from "../../../../shared/bundles/bundles.js";
import { costOf } from "../../../../shared/bundles/tiers.js";
import type { AwardRule } from "../../../../shared/protocol/award-rules.js";
import { type Answer, type Bid, bidsIn, type Query } from "../../../../shared/protocol/queries.js";
import type { Economy, Round } from "../../../../shared/protocol/transcript.js";
import type { BidBook } from "../../bids/bid-book.js";
import type { Packing } from "../../bids/column.js";
import { discountedValue, excessOf, whole } from "../../bids/solution.js";
import type { Evidence } from "../../lp/certificate.js";
import { WinnerDetermination } from "../../model/winner-determination.js";
import { insist } from "../../ports/refusal.js";
import { type StandIn, standInsFor } from "./stand-in.js";

const plainModels = new WeakMap<BidBook, WinnerDetermination>();

/** Solves an economy again from the sealed seats' blocks. `packing` is its allocation, which is feasible. */
export async function auditOnBlocks(
  { book, solver }: Evidence,
  { without, discounts, bound }: Economy,
  { packing, subject, rules }: { packing: Packing; subject: string; rules?: readonly AwardRule[] },
): Promise<void> {
  const plain = !discounts && !rules;
  const model = (plain && plainModels.get(book)) || new WinnerDetermination(book, { discounts, rules });
  if (plain) plainModels.set(book, model);
  const value = discountedValue(packing, discounts);
  const overlooked = SOLVER.overlooked[book.terms.settings.solver];
  const cutoff = bound === undefined ? undefined : bound + overlooked + AMOUNTS.stated * Math.abs(bound);
  const { packing: best = packing } = await model.optimum(solver, {
    without,
    start: packing,
    startIsGood: true,
    cutoff,
  });
  const most = discountedValue(best, discounts);
  const found = `it is worth ${value}, but the bids allow ${most}`;
  if (cutoff !== undefined)
    insist(most <= cutoff, `the gap of ${subject} is not proved: its bound is stated as ${bound}, and ${found}`);
  else if (discounts)
    insist(most - value <= overlooked + AMOUNTS.blocking * Math.abs(value), `${subject} is not optimal: ${found}`);
  else
    insist(
      excessOf(whole(best), whole(packing), AMOUNTS.blocking) <= overlooked,
      `${subject} is not optimal: ${found}`,
    );
}

async function isHerAnswer(
  standIn: StandIn,
  book: BidBook,
  seat: number,
  query: Query,
  answer: Answer,
): Promise<boolean> {
  const stated = bidsIn(answer) ?? [];
  const slack = AMOUNTS.stated * book.seats[seat].top + SOLVER.overlooked.highs;
  for (const { items, value } of stated) if (Math.abs((await standIn.valueOf(items)) - value) > slack) return false;
  if (!answer || !("prices" in query)) return true;
  const due = bidsIn(await standIn.answer(query.kind === "demand" ? { ...query, more: undefined } : query)) ?? [];
  if (query.kind === "list") {
    const listed = new Set(stated.map(({ items }) => bundleKey(items)));
    return due.every(({ items }) => listed.has(bundleKey(items)));
  }
  const prices = book.supply.map(() => 0);
  for (const [place, item] of book.seats[seat].interest.entries()) prices[item] = query.prices[place];
  const utilityOf = ({ items, value }: Bid): number => value - costOf(items, prices, query.tiers);
  return utilityOf(stated[0]) >= utilityOf(due[0]) - slack;
}

/** Among live seats the server answers for the sealed ones. This checks that it did so truly. */
export async function auditStandIns({ book, solver }: Evidence, rounds: readonly Round[]): Promise<void> {
  const replies = rounds.flatMap(({ step, replies }) =>
    step ? [] : replies.filter(({ seat }) => book.seats[seat].sealed),
  );
  const standIns = replies.length > 0 ? standInsFor(book.terms, solver) : [];
  for (const { seat, queries, answers } of replies) {
    const standIn = standIns[seat];
    for (const [at, query] of queries.entries())
      insist(
        standIn !== undefined && (await isHerAnswer(standIn, book, seat, query, answers[at])),
        `an answer that was given for ${quote(book.terms.seats[seat].name)} does not follow from her sealed bids`,
      );
  }
}
