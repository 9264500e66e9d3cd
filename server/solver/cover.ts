import { largest, range } from "../../shared/bundles/bundles.js";
import { failure, highsRuntime } from "./highs-model.js";
import { unitFor } from "./units.js";

export interface FractionalCover {
  cost: number;
  /** The sets in use, by their position. */
  parts: { set: number; weight: number }[];
  /** The duals: prices that add up to the cost, and under which no set costs more than its own cost. */
  prices: number[];
}

/** The LP of Proposition 1.1: the cheapest way to cover each of `size` elements once with fractions of `sets`. */
export async function cheapestCover(
  size: number,
  sets: readonly { elements: number[]; cost: number }[],
): Promise<FractionalCover> {
  const highs = await highsRuntime();
  const unit = unitFor(largest(sets.map(({ cost }) => cost)), 2 ** 16);
  const indices = sets.flatMap(({ elements }) => elements);
  const starts = [0];
  for (const { elements } of sets) starts.push(starts[starts.length - 1] + elements.length);
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, presolve: "off" });
    model.passModel({
      numCols: sets.length,
      numRows: size,
      colCost: sets.map(({ cost }) => cost / unit),
      colLower: sets.map(() => 0),
      colUpper: sets.map(() => highs.infinity),
      rowLower: range(size).map(() => 1),
      rowUpper: range(size).map(() => highs.infinity),
      matrix: { format: "csc", numRows: size, numCols: sets.length, starts, indices, values: indices.map(() => 1) },
    });
    const { modelStatus } = model.run();
    if (modelStatus !== highs.constants.modelStatus.optimal) throw failure(modelStatus);
    const { colValue, rowDual } = model.getSolution();
    return {
      cost: model.getObjectiveValue() * unit,
      parts: [...colValue].flatMap((weight, set) => (weight > 1e-9 ? [{ set, weight }] : [])),
      prices: [...rowDual].map((dual) => Math.max(0, dual * unit)),
    };
  } finally {
    model.dispose();
  }
}
