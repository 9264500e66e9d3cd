import { groupBy } from "../../../shared/bundles/bundles.js";
import type { Program } from "../../mechanism/ports/program.js";
import { topWeight } from "./arithmetic.js";
import type { DualBound } from "./dual-bound.js";

/** Up to this weight a solver tells cents apart by itself. */
const LARGE_WEIGHT = 1e6;
/** Smaller parts are solved together, since each call to a solver has its cost. */
const SMALL_PART = 40;

/** A connected part of a program. `variables` are their numbers in the whole. */
export interface Part {
  program: Program;
  variables: number[];
}

export function isCoarse(program: Program): boolean {
  return topWeight(program) > LARGE_WEIGHT;
}

/**
 * Reduced-cost fixing: the program of the solutions that fall at most `margin` short of the bound. With `level`, or
 * where weights are large, a row that they all use up is an equation, and its whole price is taken out of the weights.
 * A solver is exact only to a fraction of the largest weight, so a huge bid would otherwise hide the small ones.
 */
export function within({ program, duals, reducedCosts }: DualBound, margin: number, level: boolean): Program {
  const { whole, starts, rows, entries } = program;
  const [lower, upper] = [program.lower.slice(), program.upper.slice()];
  const [rowLower, rowUpper] = [program.rowLower.slice(), program.rowUpper.slice()];
  const hasWholeSlack = new Uint8Array(duals.length).fill(1);
  for (let at = 0; at < lower.length; at++) {
    const steps = Math.floor(margin / Math.abs(reducedCosts[at]));
    if (whole[at] && reducedCosts[at] < 0) upper[at] = Math.min(upper[at], lower[at] + steps);
    else if (whole[at] && reducedCosts[at] > 0) lower[at] = Math.max(lower[at], upper[at] - steps);
    for (let k = starts[at]; k < starts[at + 1]; k++)
      if (!whole[at] || !Number.isInteger(entries[k])) hasWholeSlack[rows[k]] = 0;
  }
  if (!level && !isCoarse({ ...program, lower, upper })) return { ...program, lower, upper };

  let { offset } = program;
  const taken = duals.map((dual, row) => {
    const side = dual > 0 ? rowUpper[row] : rowLower[row];
    const usedUp = hasWholeSlack[row] && Number.isInteger(side) && Math.abs(dual) > margin;
    if (!usedUp && rowLower[row] < rowUpper[row]) return 0;
    rowLower[row] = rowUpper[row] = side;
    // Whole amounts are subtracted with no rounding error.
    offset += Math.trunc(dual) * side;
    return Math.trunc(dual);
  });
  const weights = program.weights.map((weight, at) => {
    let left = weight;
    for (let k = starts[at]; k < starts[at + 1]; k++) left -= entries[k] * taken[rows[k]];
    return left;
  });
  return { ...program, offset, weights, lower, upper, rowLower, rowUpper };
}

/** The free variables, in parts that share no row that can bind, smallest first. Nothing if a row cannot be met. */
export function partsOf(program: Program, split: boolean): Part[] | undefined {
  const { lower, upper, rowLower, rowUpper, starts, rows, entries } = program;
  const [fixed, least, most] = [0, 1, 2].map(() => new Float64Array(rowUpper.length));
  const free: number[] = [];
  for (let at = 0; at < lower.length; at++) {
    if (upper[at] > lower[at]) free.push(at);
    else if (lower[at] === 0) continue;
    for (let k = starts[at]; k < starts[at + 1]; k++) {
      const [a, b] = [entries[k] * lower[at], entries[k] * upper[at]];
      if (upper[at] === lower[at]) fixed[rows[k]] += a;
      least[rows[k]] += Math.min(a, b);
      most[rows[k]] += Math.max(a, b);
    }
  }
  if (rowUpper.some((bound, row) => least[row] > bound + 1e-6 || most[row] < rowLower[row] - 1e-6)) return undefined;
  const binds = (row: number): boolean => most[row] > rowUpper[row] || least[row] < rowLower[row];

  const parent = Int32Array.from(rowUpper, (_, row) => row);
  const rootOf = (start: number): number => {
    let row = start;
    while (parent[row] !== row) row = parent[row] = parent[parent[row]];
    return row;
  };
  const firstRows = free.map((at) => {
    let first = -1;
    for (let k = starts[at]; k < starts[at + 1] && split; k++) {
      if (!binds(rows[k])) continue;
      if (first < 0) first = rows[k];
      else parent[rootOf(rows[k])] = rootOf(first);
    }
    return first;
  });
  const linked = groupBy(free.keys(), (place) => (firstRows[place] < 0 ? -1 : rootOf(firstRows[place])));
  const isLarge = (place: number): boolean => Math.abs(program.weights[free[place]]) > LARGE_WEIGHT;
  const groups = groupBy(linked, ([root, places]) =>
    places.length < SMALL_PART && !places.some(isLarge) ? "small" : root,
  );

  const partOf = (variables: number[]): Part => {
    const placeOf = new Map<number, number>();
    const [ownStarts, ownRows, ownEntries]: number[][] = [[0], [], []];
    for (const at of variables) {
      for (let k = starts[at]; k < starts[at + 1]; k++) {
        if (!binds(rows[k])) continue;
        if (!placeOf.has(rows[k])) placeOf.set(rows[k], placeOf.size);
        ownRows.push(placeOf.get(rows[k]) ?? 0);
        ownEntries.push(entries[k]);
      }
      ownStarts.push(ownRows.length);
    }
    const pick = (list: ArrayLike<number>): Float64Array => Float64Array.from(variables, (at) => list[at]);
    const left = (bounds: Float64Array): Float64Array =>
      Float64Array.from(placeOf.keys(), (row) => bounds[row] - fixed[row]);
    return {
      variables,
      program: {
        offset: 0,
        weights: pick(program.weights),
        lower: pick(lower),
        upper: pick(upper),
        whole: Uint8Array.from(pick(program.whole)),
        rowLower: left(rowLower),
        rowUpper: left(rowUpper),
        starts: Int32Array.from(ownStarts),
        rows: Int32Array.from(ownRows),
        entries: Float64Array.from(ownEntries),
      },
    };
  };
  return [...groups.values()]
    .map((group) => partOf(group.flatMap(([, places]) => places.map((place) => free[place]))))
    .sort((a, b) => a.variables.length - b.variables.length);
}
