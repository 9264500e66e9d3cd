import { type Bundle, countsOf } from "../../../shared/bundles/bundles.js";
import type { Counts } from "../../../shared/bundles/counts.js";
import type { Taken } from "../../../shared/protocol/offer.js";
import type { PackingColumn } from "../ports/solver.js";

/** A bundle for a seat, with her bid on it. Its `weight` is its value less q times its reserves. */
export interface Column extends PackingColumn {
  id: number;
  value: number;
  /** Where its items stand in the seat's price lists. */
  places: Bundle;
  /** For a sealed seat: how her bids make it up, and its units. A tender's `items` name each lot only once. */
  bids?: Taken;
  units?: Counts;
}

/** Columns of different seats that can be awarded together. */
export type Packing = readonly Column[];

/** The seat of the column that holds a buyer's ceilings for what she does not get. */
export const BUYER = -1;

export function unitsIn({ units, items }: Column): Counts {
  return units ?? countsOf(items);
}
