import { sum } from "../../../shared/bundles/bundles.js";
import type { SolverName } from "../../../shared/protocol/settings.js";
import type { Branch, Economy, Transcript } from "../../../shared/protocol/transcript.js";
import { excessOf } from "../bids/solution.js";
import type { DrawInput } from "../draw/outcome.js";
import { type Evidence, examine, type Finding, feasibleSolution } from "../lp/certificate.js";
import { insist } from "../ports/refusal.js";
import { checkElicited } from "./live/elicitation.js";
import { beats, optimalPacking, type Packing, totalWeight, whole } from "./live/packing.js";
import { breakTie, drawsTies, luckOf, packingOf } from "./tie-break.js";

/** What each solver's integer search may overlook, as an amount. */
const OVERLOOKED: Record<SolverName, number> = { highs: 1e-6, glpk: 0.002 };
/** Luck closer than this is a tie even to the solver. */
const LUCK_SLACK = 1e-3;

/** Checks what a search that stopped early claims: that no allocation is worth more than `bound`. */
async function auditBound(evidence: Evidence, finding: Finding, bound: number, branches?: Branch[]): Promise<boolean> {
  const { subject, solution, value, point } = finding;
  const { book } = evidence;
  // Of the gap, and not of the welfare: a huge bid must not hide a better way to give out the small lots.
  const slack =
    4 * book.slack(point.scope.absent) + OVERLOOKED[book.terms.settings.solver] + 1e-6 * Math.abs(bound - value);
  const wrong = `the gap of ${subject} is not proved: its bound is stated as ${bound}`;
  insist(bound >= value - slack, `${wrong}, but it is itself worth ${value}`);
  if (finding.bound <= bound + slack) return false;
  checkElicited(evidence, { ...finding, value: bound }, branches);
  if (branches) return false;
  const start = solution.map(({ column }) => column);
  const { packing } = await optimalPacking(evidence.solver, point, { start, cutoff: bound + slack });
  insist(totalWeight(packing) <= bound + slack, `${wrong}, but the bids allow ${totalWeight(packing)}`);
  return true;
}

export async function auditIntegerEconomy(evidence: Evidence, economy: Economy): Promise<boolean> {
  const { book, solver } = evidence;
  insist(
    economy.allocation.every(({ probability }) => probability === 1),
    "an economy's allocation is fractional",
  );
  if (economy.witness) {
    feasibleSolution(book, economy.allocation, "a group's offer");
    return false;
  }
  const finding = examine(evidence, economy);
  const { subject, solution, value, point, slack } = finding;
  if (economy.bound !== undefined) return auditBound(evidence, finding, economy.bound, economy.branches);
  if (finding.proved) return false;

  const { packing } = await optimalPacking(solver, point, { start: solution.map(({ column }) => column) });
  insist(
    excessOf(whole(packing), solution, 1e-11) <= (book.version === 1 ? slack : OVERLOOKED[book.terms.settings.solver]),
    `${subject} is not optimal: it is worth ${value}, but the bids allow ${totalWeight(packing)}`,
  );
  checkElicited(evidence, finding, economy.branches);
  return true;
}

/** The transcript's winners, once they are found to be optimal and the luckiest. */
export async function statedWinners(input: DrawInput, { outcomes }: Transcript): Promise<Packing> {
  const { book, main, economies, drawSeed } = input;
  const allocation = outcomes.flatMap(({ won }, seat) =>
    won.length > 0 ? [{ seat, items: [...book.goods.ofLots(won)], probability: 1 }] : [],
  );
  const stated = feasibleSolution(book, allocation, "the stated allocation").map(({ column }) => column);
  const fixed = packingOf(book, main);
  insist(!beats(fixed, stated), "the stated winners are not an optimal allocation");
  insist(
    main.bound === undefined || economies.every((economy) => !beats(packingOf(book, economy), fixed)),
    "the accepted allocation is not the best that was found",
  );
  insist(
    drawsTies(input) || stated.every((column) => fixed.includes(column)),
    "the stated winners are not those that were accepted",
  );
  const luck = (packing: Packing): number => sum(packing.map((column) => luckOf(column, drawSeed)));
  const drawn = await breakTie(input);
  insist(
    !drawn.complete || luck(stated) >= luck(drawn.packing) - LUCK_SLACK,
    "a tie was not broken by the committed seed",
  );
  return stated;
}
