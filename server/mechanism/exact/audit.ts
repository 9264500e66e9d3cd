import { AMOUNTS, SOLVER } from "../../../shared/basics/tolerances.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import type { Allocation, Branch, Economy } from "../../../shared/protocol/transcript.js";
import { has } from "../../../shared/protocol/versions.js";
import type { BidBook } from "../bids/bid-book.js";
import type { Packing } from "../bids/column.js";
import { completed, discountedValue, excessOf, totalWeight, whole } from "../bids/solution.js";
import { type Evidence, examine, type Finding, feasibleSolution, subjectOf } from "../lp/certificate.js";
import { faultOfPacking } from "../model/feasibility.js";
import { insist } from "../ports/refusal.js";
import { checkElicited } from "./live/elicitation.js";
import { optimalPacking } from "./live/packing.js";
import { auditOnBlocks } from "./sealed/audit.js";
import { hasOnlyBlocks } from "./sealed/route.js";

/** A whole allocation as columns, once it is found to be feasible. */
export function feasiblePacking(
  book: BidBook,
  allocation: Allocation,
  subject: string,
  rules?: readonly AwardRule[],
): Packing {
  insist(
    allocation.every(({ probability }) => probability === 1),
    `${subject} is fractional`,
  );
  const columns = feasibleSolution(book, allocation, subject).map(({ column }) => column);
  const fault = faultOfPacking(book, columns, rules);
  insist(!fault, `${subject} is infeasible: ${fault}`);
  insist(
    book.hasNeeds ||
      columns.every(({ weight, value }) => value > 0 && (weight > 0 || (weight === 0 && book.terms.sellsAtReserve))),
    `${subject} holds a bid that does not reach its reserves`,
  );
  return completed(book, columns);
}

/** The best allocation among the bids and blocks, with the outside options that go with it. */
async function solvedAgain({ solver }: Evidence, { point, solution }: Finding, cutoff?: number): Promise<Packing> {
  const start = solution.map(({ column }) => column);
  const { packing = [] } = await optimalPacking(solver, point, { start, cutoff, blocks: true });
  return point.scope.withOutsideOptions(packing);
}

/** Checks what a search that stopped early claims: that no allocation is worth more than `bound`. */
async function auditBound(evidence: Evidence, finding: Finding, bound: number, branches?: Branch[]): Promise<boolean> {
  const { subject, value, point } = finding;
  const { book } = evidence;
  // Of the gap, and not of the welfare: a huge bid must not hide a better way to give out the small lots.
  const slack =
    4 * book.slack(point.scope.absent) + SOLVER.overlooked[book.terms.settings.solver] + 1e-6 * Math.abs(bound - value);
  const wrong = `the gap of ${subject} is not proved: its bound is stated as ${bound}`;
  insist(bound >= value - slack, `${wrong}, but it is itself worth ${value}`);
  if (finding.bound <= bound + slack) return false;
  checkElicited(evidence, { ...finding, value: bound }, branches);
  if (branches) return false;
  const most = totalWeight(await solvedAgain(evidence, finding, bound + slack));
  insist(most <= bound + slack, `${wrong}, but the bids allow ${most}`);
  return true;
}

async function auditByPrices(evidence: Evidence, economy: Economy): Promise<boolean> {
  const { version, terms } = evidence.book;
  const finding = examine(evidence, economy);
  const { subject, solution, value, slack } = finding;
  if (economy.bound !== undefined) return auditBound(evidence, finding, economy.bound, economy.branches);
  if (finding.proved) return false;
  const best = await solvedAgain(evidence, finding);
  insist(
    excessOf(whole(best), solution, AMOUNTS.blocking) <=
      (has(version, "fullProofs") ? SOLVER.overlooked[terms.settings.solver] : slack),
    `${subject} is not optimal: it is worth ${value}, but the bids allow ${totalWeight(best)}`,
  );
  checkElicited(evidence, finding, economy.branches);
  return true;
}

/** Throws unless the economy is what it claims to be. Returns whether it had to be solved again to tell. */
export async function auditIntegerEconomy(
  evidence: Evidence,
  economy: Economy,
  { subject, rules }: { subject?: string; rules?: readonly AwardRule[] } = {},
): Promise<boolean> {
  const { book } = evidence;
  const { without, allocation, discounts, bound, witness, estimate } = economy;
  subject ??= witness ? "a group's offer" : subjectOf(book, economy);
  const packing = feasiblePacking(book, allocation, subject, rules);
  insist(
    allocation.every(({ seat }) => seat !== without),
    `${subject} gives her a bundle`,
  );
  insist((discounts ?? book.seats).length === book.seats.length, `${subject} does not have one discount for each seat`);
  if (witness || estimate) return false;
  if (economy.prices.length > 0 || !hasOnlyBlocks(book)) return auditByPrices(evidence, economy);
  insist((bound ?? Infinity) >= discountedValue(packing, discounts), `${subject} is worth more than its stated bound`);
  await auditOnBlocks(evidence, economy, { packing, subject, rules });
  return true;
}
