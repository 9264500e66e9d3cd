import type { Bundle } from "../bundles/bundles.js";
import type { Counts } from "../bundles/counts.js";
import type { Taken } from "../protocol/offer.js";
import type { Block } from "./block.js";

/** What one seat gets. `bids` say how her bids make it up, where finding the best way would take a search. */
export interface Choice {
  items: Bundle;
  bids?: Taken;
}

/** Values of a block's variables. */
export type Assignment = [variable: number, value: number][];

/** The valuation or offer of a seat that the server holds. Items are those of the bidding, with lots merged. */
export interface SealedBids {
  /** Absent for a valuation that has only a table, or whose block would be too large. Prices then find her bundles. */
  readonly block: Block | undefined;
  /** Her lots are gross substitutes. If that holds for all, VCG's payments are in the core. */
  readonly substitutes: boolean;
  /** Her own search is within the limits of a live seat, so prices can be put to her cheaply. */
  readonly answersQuickly: boolean;
  /** A solution of her block, without units that add nothing. */
  choiceOf(assignment: Assignment): Choice;
  /** In plain arithmetic, from her bids; or why they do not allow it. A supplier's value is minus her handicapped price. */
  appraise(choice: Choice): { value: number; units: Counts } | { fault: string };
  /** Her best bundle if all were free, where a short search finds it. */
  topBid?(): { items: Bundle; value: number } | undefined;
  /** The items of those bids of hers that pass these prices. */
  wantedAt(prices: readonly number[]): number[];
}

export function unitsOf({ variables }: Block, assignment: Assignment): number[][] {
  return assignment.flatMap(([at, times]) => variables[at].units?.map(([item, count]) => [item, count * times]) ?? []);
}

export function bidsOf({ variables }: Block, assignment: Assignment): Taken {
  return assignment
    .flatMap(([at, times]): Taken => (variables[at].bid === undefined || times < 1 ? [] : [[variables[at].bid, times]]))
    .sort(([a], [b]) => a - b);
}
