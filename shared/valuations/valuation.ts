import type { Bundle } from "../bundles.js";
import { LotwiseError } from "../errors.js";
import { LIMITS } from "../limits.js";

/** One price per item of the auction. `Infinity` marks an item as unavailable. */
export type Prices = ArrayLike<number>;

/** The chance of getting each item. Items that are not in the map are not got. */
export type Chances = ReadonlyMap<number, number>;

/** w*: a valuation when each item of a bundle is kept, independently, with probability q. */
export interface Thinned {
  value(bundle: Bundle): number;
  /** A bundle that maximises value less price, exactly. */
  demand(prices: Prices): number[];
  /** About how many steps its tables take to build, if it has any. */
  setupSteps?: number;
}

/** Receives bundles one by one, and returns false once it wants no more. */
export type Collector = (bundle: Bundle) => boolean;

/** A monotone function of bundles, with the empty bundle worth 0. */
export interface Valuation {
  /** The items that can add anything. */
  readonly items: Bundle;
  value(bundle: Bundle): number;
  expected(chances: Chances): number;
  /** Throws if the valuation is too large to answer exactly at this q. Heavy work waits for the first query. */
  thinned(q: number): Thinned;
  /**
   * Offers `collect` bundles, among them every one whose value less price is at least `floor` and which holds no
   * useless item. Returns false if it stopped early.
   */
  enumerate(prices: Prices, floor: number, collect: Collector): boolean;
  /** Bundles that are worth trying as witnesses against subadditivity. Absent if the type rules that out. */
  suspects?(): Bundle[];
  /** Of a sum. */
  parts?: readonly Valuation[];
}

export function tooLarge(message: string): LotwiseError {
  return new LotwiseError("too-large", message);
}

/** Refuses a valuation that could not bid truthfully under the auction's ceiling. */
export function checkCeiling(valuation: Valuation, maxBid: number): void {
  const most = valuation.value(valuation.items);
  if (most > maxBid)
    throw tooLarge(
      `all lots together are worth ${most}, which is above this auction's largest bid (maxBid) of ${maxBid}`,
    );
}

export function evenChances(bundle: Bundle, q: number): Map<number, number> {
  return new Map(bundle.map((item) => [item, q]));
}

export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** Counts the steps of one search, and refuses once they pass the limit. */
export function stepCounter(): (steps: number) => void {
  let total = 0;
  return (steps) => {
    total += steps;
    if (total > LIMITS.searchSteps) {
      throw tooLarge(
        `the best bundle at these prices needs more than ${LIMITS.searchSteps.toExponential()} search steps`,
      );
    }
  };
}
