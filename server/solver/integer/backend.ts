import type { MipProgress, Program, SearchLimits } from "../../mechanism/ports/program.js";

export interface Relaxed {
  values: Float64Array;
  /** By row: what one more of its bound would add. */
  duals: Float64Array;
}

/** A program's LP relaxation, which may be solved many times with other upper bounds. */
export interface OpenRelaxation {
  /** Nothing if it is infeasible. */
  solve(upper: Float64Array, deadline?: number): Relaxed | "late" | undefined;
  close(): void;
}

export interface Branching extends Omit<SearchLimits, "gap"> {
  start?: Float64Array;
  /** It may stop once its bound is within this amount of its best. */
  allowance: number;
  /** No good solution is known, so the solver's heuristics are worth their time. */
  explore?: boolean;
  onProgress?(progress: MipProgress): void;
}

export interface Branched {
  values?: Float64Array;
  optimal: boolean;
  bound: number;
}

/** All that is asked of a solver library for integer programs. */
export interface Backend {
  relax(program: Program): OpenRelaxation;
  branch(program: Program, options: Branching): Branched;
}
