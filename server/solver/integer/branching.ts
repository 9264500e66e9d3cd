import { LotwiseError } from "../../../shared/basics/errors.js";
import { SOLVER } from "../../../shared/basics/tolerances.js";
import type { Program } from "../../mechanism/ports/program.js";
import { isFeasible, leadOf, objectiveAt, rounded, topWeight } from "./arithmetic.js";
import type { Backend, Branched, Branching } from "./backend.js";
import { partsOf } from "./reduction.js";

/** A variable with a wider range than this is hardly bound by being whole, and slows a solver's search greatly. */
const WIDE_RANGE = 1000;

/** Wide variables are continuous at first. Only those that then take a fractional value are made whole. */
function branchOnNarrow(backend: Backend, program: Program, options: Branching): Branched {
  const { lower, upper } = program;
  const whole = program.whole.map((flag, at) => (upper[at] - lower[at] > WIDE_RANGE ? 0 : flag));
  for (;;) {
    const found = backend.branch({ ...program, whole }, options);
    const isFractional = (value: number, at: number): boolean =>
      program.whole[at] > whole[at] && Math.abs(value - Math.round(value)) > 10 * SOLVER.integrality;
    const fractional = [...(found.values?.entries() ?? [])].filter(([at, value]) => isFractional(value, at));
    if (fractional.length === 0) return found;
    if (Date.now() > (options.deadline ?? Infinity)) return { optimal: false, bound: found.bound };
    for (const [at] of fractional) whole[at] = 1;
  }
}

/**
 * The backend's answer, in truly whole numbers. A switch at 10⁻⁷ is off to a solver, yet lets through some of a count
 * of millions. Where rounding breaks a row, both ways of rounding that variable are therefore searched.
 */
function branchExactly(backend: Backend, program: Program, options: Branching): Branched {
  const found = branchOnNarrow(backend, program, options);
  const { values } = found;
  if (!values) return found;
  const whole = rounded(program, values);
  if (isFeasible(program, whole)) return { ...found, values: whole };

  const { starts, entries, lower, upper } = program;
  const leaks = values.map((value, at) =>
    value > lower[at] && value < upper[at]
      ? Math.abs(value - whole[at]) * Math.max(...entries.subarray(starts[at], starts[at + 1]).map(Math.abs))
      : 0,
  );
  const worst = leaks.reduce((most, leak, at) => (leak > leaks[most] ? at : most), 0);
  if (!(leaks[worst] > 0)) throw new LotwiseError("solver-failed", "the solver returned an infeasible solution");
  const [down, up] = [
    { ...program, upper: upper.with(worst, Math.floor(values[worst])) },
    { ...program, lower: lower.with(worst, Math.ceil(values[worst])) },
  ].map((side) =>
    branchExactly(backend, side, {
      ...options,
      onProgress: undefined,
      start: options.start && isFeasible(side, options.start) ? options.start : undefined,
    }),
  );
  const better = !up.values || (down.values && leadOf(program, down.values, up.values) >= 0) ? down : up;
  return { values: better.values, optimal: down.optimal && up.optimal, bound: Math.max(down.bound, up.bound) };
}

/** Solves each connected part by itself. A search for a cutoff or a target is of the whole. */
export function branchByParts(
  backend: Backend,
  program: Program,
  { start, cutoff, target, onProgress, ...options }: Branching,
  perturbation?: Float64Array,
): Branched {
  const parts = partsOf(program, cutoff === undefined && target === undefined);
  if (!parts) return { optimal: true, bound: -Infinity };
  const values = program.lower.slice();
  for (const { variables } of parts) for (const at of variables) values[at] = 0;
  let [optimal, bound] = [true, objectiveAt(program, values)];
  for (const [place, part] of parts.entries()) {
    const { variables } = part;
    const scale = topWeight(part.program) || 1;
    const weights = part.program.weights.map((weight, at) => weight + scale * (perturbation?.[variables[at]] ?? 0));
    const own = start && Float64Array.from(variables, (at) => start[at]);
    const usable = own && isFeasible(part.program, own) ? own : undefined;
    const [before, proved, last] = [objectiveAt(program, values), bound, place === parts.length - 1];
    const found = branchExactly(
      backend,
      { ...part.program, weights },
      {
        ...options,
        start: usable,
        allowance: last ? options.allowance : 0,
        cutoff: cutoff === undefined ? undefined : cutoff - before,
        target: target === undefined ? undefined : target - before,
        onProgress: last ? (news) => onProgress?.({ best: before + news.best, bound: proved + news.bound }) : undefined,
      },
    );
    const chosen = found.values ?? usable;
    if (!chosen) return { optimal: found.optimal, bound: last || found.optimal ? bound + found.bound : Infinity };
    for (const [at, variable] of variables.entries()) values[variable] = chosen[at];
    optimal &&= found.optimal;
    bound += found.bound;
  }
  return { values, optimal, bound };
}
