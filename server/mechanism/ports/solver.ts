import type { Bundle } from "../../../shared/bundles/bundles.js";
import type { MipSolver } from "./program.js";

/** A variable of the packing problem: it uses up its seat, and a unit for each entry of `items`. */
export interface PackingColumn {
  seat: number;
  items: Bundle;
  weight: number;
  /** Rows of her own that it uses up in place of her seat's. They are numbered on from the seats, as they first appear. */
  rows?: readonly number[];
}

export interface Shape {
  seats: number;
  /** By item, its units. */
  supply: readonly number[];
}

/** Where a solve ended, for the next to start from. Only the solver that made it can read it. */
export type Basis = object;

export interface LpProblem {
  /** The seat that is left out. */
  absent: number | null;
  /** Columns held at zero, by their position in the session. */
  banned: number[];
  /** Units that are set aside for a seat. They are off the supply, and her columns use them first. */
  held?: { seat: number; item: number; units: number }[];
  /** No usable weight is larger. The solver scales its tolerances by it. */
  scale: number;
  basis?: Basis;
  /** In place of the columns' own. */
  weights?: Float64Array;
  /** Of all the optimal duals, those with the lowest prices: the highest ones would show what the winners bid. */
  lowestPrices?: boolean;
  /**
   * Stabilises the duals: each unit that a price moves from the anchor costs `pull`. In the primal, up to `pull` of
   * each item's supply can be bought or sold at the anchor's price.
   */
  anchor?: { prices: Float64Array; pull: number };
}

export interface LpSolution {
  /** The columns in use, by position, with their values. */
  used: [column: number, value: number][];
  /** The duals of the item rows. */
  prices: Float64Array;
  /** Those of the seats' rows, and then of their own. */
  rowPrices: Float64Array;
  basis?: Basis;
}

/** One growing set of columns, solved many times over. */
export interface LpSession {
  solve(added: PackingColumn[], problems: LpProblem[]): Promise<LpSolution[]>;
  close(): void;
}

export interface Solver extends MipSolver {
  openLp(shape: Shape): LpSession;
}
