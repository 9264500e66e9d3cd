import highsLoader, { type Highs, type Model } from "highs";
import { LotwiseError } from "../../shared/basics/errors.js";
import { countsOf } from "../../shared/bundles/bundles.js";
import type { PackingColumn, Shape } from "../mechanism/ports/solver.js";

/** The largest cost is scaled to about this, so that HiGHS's absolute tolerances are about 1e-13 of it. */
export const TOP_COST = 2 ** 20;
/** Only an absent seat's columns can cost more, and they are held at zero anyway. */
const COST_CAP = 64 * TOP_COST;

let runtime: Promise<Highs> | undefined;

export function highsRuntime(): Promise<Highs> {
  // The package's types describe its CommonJS build, so TypeScript expects one more `default` than there is.
  runtime ??= (highsLoader as unknown as () => Promise<Highs>)();
  return runtime;
}

/** Rows are the items, then the seats, then the seats' own. HiGHS minimises, so costs are negated weights. */
export function emptyModel(highs: Highs, { seats, supply }: Shape): Model {
  const model = highs.createModel();
  model.options.set({ output_flag: false });
  addRows(
    model,
    Float64Array.from({ length: supply.length + seats }, (_, row) => supply[row] ?? 1),
  );
  return model;
}

export function addRows(model: Model, upper: Float64Array, numCols = 0): void {
  const { length: numRows } = upper;
  model.addRows({
    lower: upper.map(() => -Infinity),
    upper,
    matrix: {
      format: "csr",
      numRows,
      numCols,
      starts: new Int32Array(numRows + 1),
      indices: new Int32Array(),
      values: new Float64Array(),
    },
  });
}

export function costsOf(weights: ArrayLike<number>, unit: number): Float64Array {
  return Float64Array.from(weights, (weight) => -Math.min(weight / unit, COST_CAP));
}

export function addColumns(
  model: Model,
  shape: Shape,
  columns: readonly PackingColumn[],
  unit: number,
  upper: number,
): void {
  const starts = new Int32Array(columns.length + 1);
  const [rows, counts]: number[][] = [[], []];
  columns.forEach(({ seat, items, rows: own = [seat] }, at) => {
    for (const [item, count] of countsOf(items)) {
      rows.push(item);
      counts.push(count);
    }
    for (const row of own) {
      rows.push(shape.supply.length + row);
      counts.push(1);
    }
    starts[at + 1] = rows.length;
  });
  model.addCols({
    cost: costsOf(
      columns.map(({ weight }) => weight),
      unit,
    ),
    lower: new Float64Array(columns.length),
    upper: new Float64Array(columns.length).fill(upper),
    matrix: {
      format: "csc",
      numRows: shape.supply.length + shape.seats,
      numCols: columns.length,
      starts,
      indices: Int32Array.from(rows),
      values: Float64Array.from(counts),
    },
  });
}

export function failure(status: number): LotwiseError {
  return new LotwiseError("solver-failed", `HiGHS stopped with model status ${status}`);
}
