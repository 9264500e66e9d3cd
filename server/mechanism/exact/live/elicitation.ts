import { quote } from "../../../../shared/basics/text.js";
import { sum } from "../../../../shared/bundles/bundles.js";
import type { Branch } from "../../../../shared/protocol/transcript.js";
import { has } from "../../../../shared/protocol/versions.js";
import type { SeatBook } from "../../bids/seat-book.js";
import { type Evidence, type Finding, provedUtilities } from "../../lp/certificate.js";
import { PricePoint } from "../../lp/price-point.js";
import { Scope } from "../../lp/scope.js";
import { insist } from "../../ports/refusal.js";

// A host who leaves answers out of the record also leaves out the bids in them. These checks notice the hole.

/** No search gets this deep, and a forged one might overflow the stack. */
const DEEPEST = 5000;

/** Whether every allocation obeys the rules of one of the branches, which agree in their first `depth` rules. */
function coverAll(branches: readonly Branch[], depth = 0): boolean {
  if (branches.length === 0) return false;
  if (branches.some(({ rules }) => rules.length === depth)) return true;
  const { seat, item, units } = branches[0].rules[depth];
  const side = (held: boolean): Branch[] =>
    branches.filter(
      ({ rules: { [depth]: rule } }) =>
        rule.seat === seat && rule.item === item && rule.units === units && rule.held === held,
    );
  return coverAll(side(false), depth + 1) && coverAll(side(true), depth + 1);
}

function checkBranches(
  evidence: Evidence,
  { point, value, subject }: Finding,
  branches: readonly Branch[],
  slack: number,
): void {
  const { book, scope } = point;
  const fits = ({ rules, prices }: Branch): boolean =>
    prices.length === point.prices.length && rules.length <= DEEPEST && rules.every(({ item }) => item < prices.length);
  insist(branches.every(fits) && coverAll(branches), `the search of ${subject} leaves a branch out`);
  for (const { rules, prices } of branches) {
    const end = new PricePoint(new Scope(book, scope.absent, rules, scope.outsideOptions), Float64Array.from(prices));
    const bound = end.takings + sum(provedUtilities(evidence, end));
    insist(
      bound <= value + slack,
      `${subject} is not proved to be worth at most ${value}: the answers allow ${bound} in one branch of its search`,
    );
  }
}

/** Checks that no bundle without a bid can be part of an allocation worth more than the finding's value. */
export function checkElicited(evidence: Evidence, finding: Finding, branches?: readonly Branch[]): void {
  const { point, utilities, value, subject } = finding;
  const { book, scope } = point;
  const slack = 4 * book.slack(scope.absent);
  const asked = book
    .present(scope.absent)
    .filter(({ seat, interest }) => !evidence.frozen.has(seat) && interest.length > 0);
  const insistOnEach = (holds: (seat: SeatBook) => boolean): void => {
    const silent = asked.find((seat) => !holds(seat));
    insist(
      !silent,
      () =>
        `${subject} is not proved optimal: answers of ${quote(book.terms.seats[silent?.seat ?? 0].name)}, who is not recorded as frozen, are missing`,
    );
  };
  insistOnEach(({ seat }) => utilities[seat] <= point.utility[seat] + slack);
  if (!has(book.version, "fullProofs") || point.bound <= value + slack) return;
  if (branches) checkBranches(evidence, finding, branches, slack);
  else
    insistOnEach(
      (seat) =>
        Boolean(seat.sealed?.block) ||
        seat.unlistedBoundAt(point.tariffOf(seat)) <= point.utility[seat.seat] - (point.bound - value) + slack,
    );
}
