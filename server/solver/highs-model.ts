import highsLoader, { type Highs, type Model } from "highs";
import { countsOf } from "../../shared/bundles.js";
import { LotwiseError } from "../../shared/errors.js";
import type { PackingColumn, Shape } from "../mechanism/solver.js";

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

/** Rows are the items, then the seats. HiGHS minimises, so costs are negated weights. */
export function emptyModel(highs: Highs, { seats, supply }: Shape): Model {
  const rows = supply.length + seats;
  const model = highs.createModel();
  model.options.set({ output_flag: false });
  model.addRows({
    lower: new Float64Array(rows).fill(-highs.infinity),
    upper: Float64Array.from({ length: rows }, (_, row) => supply[row] ?? 1),
    matrix: {
      format: "csr",
      numRows: rows,
      numCols: 0,
      starts: new Int32Array(rows + 1),
      indices: new Int32Array(),
      values: new Float64Array(),
    },
  });
  return model;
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
  columns.forEach(({ seat, items }, at) => {
    for (const [item, count] of countsOf(items)) {
      rows.push(item);
      counts.push(count);
    }
    counts.push(1);
    starts[at + 1] = rows.push(shape.supply.length + seat);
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
