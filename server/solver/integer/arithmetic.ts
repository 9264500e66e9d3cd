import { SOLVER } from "../../../shared/basics/tolerances.js";
import type { Point, Program } from "../../mechanism/ports/program.js";

export function objectiveAt({ offset, weights }: Program, values: Float64Array): number {
  let total = offset;
  for (let at = 0; at < values.length; at++) total += weights[at] * values[at];
  return total;
}

/** How much more `a` is worth than `b`. What they share cancels first. */
export function leadOf({ weights }: Program, a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += weights[at] * (a[at] - b[at]);
  return total;
}

export function activitiesAt({ starts, rows, entries, rowUpper }: Program, values: Float64Array): Float64Array {
  const activities = new Float64Array(rowUpper.length);
  for (let at = 0; at < values.length; at++)
    if (values[at] !== 0)
      for (let k = starts[at]; k < starts[at + 1]; k++) activities[rows[k]] += entries[k] * values[at];
  return activities;
}

export function isFeasible(program: Program, values: Float64Array): boolean {
  const { lower, upper, rowLower, rowUpper } = program;
  const slack = 10 * SOLVER.integrality;
  return (
    values.every((value, at) => value >= lower[at] - slack && value <= upper[at] + slack) &&
    activitiesAt(program, values).every((sum, row) => sum >= rowLower[row] - slack && sum <= rowUpper[row] + slack)
  );
}

export function rounded({ whole }: Program, values: Float64Array): Float64Array {
  return values.map((value, at) => (whole[at] ? Math.round(value) : value));
}

export function denseOf({ weights }: Program, point: Point): Float64Array {
  const values = new Float64Array(weights.length);
  for (const [variable, value] of point) values[variable] = value;
  return values;
}

export function pointOf(values: Float64Array): Point {
  const point: Point = [];
  for (let at = 0; at < values.length; at++) if (values[at] > 0) point.push([at, values[at]]);
  return point;
}

/** The largest weight among the variables that are free to move. */
export function topWeight({ weights, lower, upper }: Program): number {
  let top = 0;
  for (let at = 0; at < weights.length; at++) if (upper[at] > lower[at]) top = Math.max(top, Math.abs(weights[at]));
  return top;
}
