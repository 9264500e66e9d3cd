import { LotwiseError } from "../../../shared/basics/errors.js";
import { AMOUNTS, SOLVER } from "../../../shared/basics/tolerances.js";
import { ascending, largest } from "../../../shared/bundles/bundles.js";
import { QrBasis } from "./qr-basis.js";

/** These variables must add up to at least so much. */
export interface Cover {
  members: readonly number[];
  least: number;
}

/** `sign` times the sum of the members is at least `least`. */
interface Constraint extends Cover {
  sign: 1 | -1;
}

/** plain + huge · M, for an M beyond all bounds. */
type Amount = [plain: number, huge: number];

/** Coefficients are small whole numbers, so a pure number below this is 0. */
const ZERO = SOLVER.feasibility;

const plus = (a: Amount, times: number, b: Amount): Amount => [a[0] + times * b[0], a[1] + times * b[1]];
const over = (a: Amount, divisor: number): Amount => [a[0] / divisor, a[1] / divisor];
const isBelow = (a: Amount, b: Amount, slack = 0): boolean =>
  Math.abs(a[1] - b[1]) > ZERO ? a[1] < b[1] : a[0] < b[0] - slack;

/**
 * The point that meets the constraints and is nearest to (−M, …, −M), by the dual method of Goldfarb and Idnani (1983).
 * It has the least sum, and among such points the least length. M stays a symbol, so it costs no precision.
 */
function nearestToMinusInfinity(size: number, constraints: readonly Constraint[], noise: number): number[] {
  let point = Array.from({ length: size }, (): Amount => [0, -1]);
  const basis = new QrBasis();
  const multipliers: Amount[] = [];
  const slackOf = ({ members, sign, least }: Constraint): Amount =>
    members.reduce((total, member) => plus(total, sign, point[member]), [-least, 0] as Amount);

  for (let steps = 100 * (constraints.length + size); steps >= 0; steps--) {
    let [worst, least]: [Constraint | undefined, Amount] = [undefined, [-noise, 0]];
    for (const constraint of constraints) {
      const slack = slackOf(constraint);
      if (isBelow(slack, least)) [worst, least] = [constraint, slack];
    }
    if (!worst) return point.map(([plain]) => plain);

    const normal = new Float64Array(size);
    for (const member of worst.members) normal[member] = worst.sign;
    for (let multiplier: Amount = [0, 0], met = false; !met; ) {
      const { across, length, weights } = basis.split(normal);
      // Go toward the constraint until it is met, or until one of those in force stops pushing.
      let step = length > ZERO ? over(slackOf(worst), -length * length) : undefined;
      let dropped = -1;
      weights.forEach((weight, at) => {
        const limit = over(multipliers[at], weight);
        if (weight > ZERO && (!step || isBelow(limit, step))) [step, dropped] = [limit, at];
      });
      const taken = step;
      if (!taken) throw new LotwiseError("solver-failed", "no payments match every group of bidders");
      if (length > ZERO) point = point.map((amount, at) => plus(amount, across[at], taken));
      for (const [at, weight] of weights.entries()) multipliers[at] = plus(multipliers[at], -weight, taken);
      multiplier = plus(multiplier, 1, taken);
      met = dropped < 0;
      if (met) {
        basis.add(normal);
        multipliers.push(multiplier);
      } else {
        basis.drop(dropped);
        multipliers.splice(dropped, 1);
      }
    }
  }
  throw new LotwiseError("solver-failed", "the search for the least payments does not settle");
}

/** Amounts from 0 to `most` that meet the covers: the least in total, and among those the most even. */
export function vcgNearest(covers: readonly Cover[], most: readonly number[]): number[] {
  const needed = ascending(new Set(covers.flatMap(({ members }) => members.filter((member) => most[member] > 0))));
  const placeOf = new Map(needed.map((member, place) => [member, place]));
  const top = largest(covers.map(({ least }) => least));
  const constraints: Constraint[] = [
    ...needed.map((_, place): Constraint => ({ members: [place], sign: 1, least: 0 })),
    ...needed.map((member, place): Constraint => ({ members: [place], sign: -1, least: -Math.min(most[member], top) })),
    ...covers.map(({ members, least }): Constraint => {
      // A cover that asks for all there is can pass it through rounding.
      const all = members.reduce((total, member) => total + most[member], 0);
      return { members: members.flatMap((member) => placeOf.get(member) ?? []), sign: 1, least: Math.min(least, all) };
    }),
  ];
  const point = nearestToMinusInfinity(needed.length, constraints, AMOUNTS.solved * top);
  return most.map((limit, member) => {
    const amount = point[placeOf.get(member) ?? -1] ?? 0;
    return amount <= AMOUNTS.solved * top ? 0 : Math.min(amount, limit);
  });
}
