/** A mixed-integer program: maximise `offset` + weights · x, with each variable and each row between its bounds. */
export interface Program {
  offset: number;
  weights: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** 1 where the variable must be a whole number. */
  whole: Uint8Array;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  /** The matrix by columns: variable j has `entries[k]` in `rows[k]`, for k from `starts[j]` up to `starts[j + 1]`. */
  starts: Int32Array;
  rows: Int32Array;
  entries: Float64Array;
}

/** The variables that are not 0, in order. */
export type Point = [variable: number, value: number][];

/** When a search may end before it has proved an optimum. */
export interface SearchLimits {
  /** As `Date.now()` counts. */
  deadline?: number;
  /** Only HiGHS heeds this and the rest. */
  nodes?: number;
  /** Once its bound is within this fraction of its best. */
  gap?: number;
  /** It looks only for what is worth more than this. */
  cutoff?: number;
  /** Soon after it has found something worth more than this. */
  target?: number;
}

export interface MipProblem extends SearchLimits {
  /** A solver keeps its work on the last one that it was given, so pass the same object for each economy. */
  program: Program;
  /** Variables that are held at 0. */
  closed?: Int32Array;
  /** A solution to start from. It is ignored if it is infeasible. */
  start?: Point;
  /** `start` is likely to be near the best, so no time is spent on finding a better one first. */
  startIsGood?: boolean;
  /** Breaks ties with an optimal `start`: added to the weights, as fractions of the largest that is still in play. */
  perturbation?: Float64Array;
}

export interface MipProgress {
  best: number;
  bound: number;
}

export interface MipSolution {
  /** Absent if none was found. With `optimal`, there is none. */
  point?: Point;
  /** False if it gave up first. */
  optimal: boolean;
  bound: number;
}

export interface MipSolver {
  solveMip(problem: MipProblem, onProgress?: (progress: MipProgress) => void): Promise<MipSolution>;
}

/** Collects variables and rows in any order. */
export class ProgramBuilder {
  offset = 0;
  readonly weights: number[] = [];
  readonly upper: number[] = [];
  private readonly whole: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly cells: Record<"variables" | "rows" | "entries", number[]> = { variables: [], rows: [], entries: [] };

  variable(weight: number, upper: number, whole = true): number {
    this.upper.push(upper);
    this.whole.push(Number(whole));
    return this.weights.push(weight) - 1;
  }

  /** No variable may stand in it twice. */
  row(terms: Iterable<readonly [variable: number, coefficient: number]>, most: number, least = -Infinity): void {
    const row = this.rowUpper.push(most) - 1;
    this.rowLower.push(least);
    for (const [variable, coefficient] of terms) {
      if (coefficient === 0) continue;
      this.cells.variables.push(variable);
      this.cells.rows.push(row);
      this.cells.entries.push(coefficient);
    }
  }

  build(): Program {
    const { cells, weights } = this;
    const starts = new Int32Array(weights.length + 1);
    for (const variable of cells.variables) starts[variable + 1]++;
    for (let at = 0; at < weights.length; at++) starts[at + 1] += starts[at];
    const next = starts.slice();
    const [rows, entries] = [new Int32Array(cells.rows.length), new Float64Array(cells.rows.length)];
    cells.variables.forEach((variable, cell) => {
      rows[next[variable]] = cells.rows[cell];
      entries[next[variable]++] = cells.entries[cell];
    });
    return {
      offset: this.offset,
      weights: Float64Array.from(weights),
      lower: new Float64Array(weights.length),
      upper: Float64Array.from(this.upper),
      whole: Uint8Array.from(this.whole),
      rowLower: Float64Array.from(this.rowLower),
      rowUpper: Float64Array.from(this.rowUpper),
      starts,
      rows,
      entries,
    };
  }
}
