import { sum } from "../../../shared/bundles.js";
import type { SolverName } from "../../../shared/protocol/settings.js";
import type { Economy, Transcript } from "../../../shared/protocol/transcript.js";
import type { DrawInput } from "../draw/outcome.js";
import { type Evidence, examine, feasibleSolution } from "../evidence.js";
import { excessOf } from "../lp/solution.js";
import { insist } from "../refusal.js";
import { checkElicited } from "./elicitation.js";
import { beats, optimalPacking, type Packing, totalWeight, whole } from "./packing.js";
import { breakTie, luckOf, packingOf } from "./tie-break.js";

/** What each solver's integer search may overlook, as an amount. */
const OVERLOOKED: Record<SolverName, number> = { highs: 1e-6, glpk: 0.002 };
/** Luck closer than this is a tie even to the solver. */
const LUCK_SLACK = 1e-3;

export async function auditIntegerEconomy(evidence: Evidence, economy: Economy): Promise<boolean> {
  const { book, solver } = evidence;
  const finding = examine(evidence, economy);
  const { subject, solution, value, point, slack } = finding;
  insist(
    solution.every(({ probability }) => probability === 1),
    `${subject} is fractional`,
  );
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
export async function statedWinners(
  { book, main, drawSeed, tieSolver }: DrawInput,
  { outcomes }: Transcript,
): Promise<Packing> {
  const allocation = outcomes.flatMap(({ won }, seat) =>
    won.length > 0 ? [{ seat, items: [...book.goods.ofLots(won)], probability: 1 }] : [],
  );
  const stated = feasibleSolution(book, allocation, "the stated allocation").map(({ column }) => column);
  insist(!beats(packingOf(book, main), stated), "the stated winners are not an optimal allocation");
  const luck = (packing: Packing): number => sum(packing.map((column) => luckOf(column, drawSeed)));
  const drawn = await breakTie(tieSolver, book, main, drawSeed);
  insist(
    !drawn.complete || luck(stated) >= luck(drawn.packing) - LUCK_SLACK,
    "a tie was not broken by the committed seed",
  );
  return stated;
}
