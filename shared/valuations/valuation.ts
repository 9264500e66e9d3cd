import { LotwiseError } from "../basics/errors.js";
import { LIMITS } from "../basics/limits.js";
import { type Bundle, repeated, sum } from "../bundles/bundles.js";
import type { Tier } from "../bundles/tiers.js";
import type { Block, GoodOf } from "../model/block.js";
import type { Part } from "../protocol/queries.js";

/** For each item of the auction, the price of one unit. `Infinity` marks an item as unavailable. */
export type Prices = ArrayLike<number>;

/** A lot's quantity. */
export type Supply = (item: number) => number;

/** A valuation that is a sum over roles, each of which one unit can fill. */
export interface Roles {
  /** The bundle's units in their best roles. */
  partsOf(bundle: Bundle): Part[];
  /** Offers the parts that could replace one of the bundle's, or join them, each under the number of its rivals' group. */
  rivalsOf(bundle: Bundle, offer: (group: number, ...part: Part) => void): void;
}

/** w*: a valuation when each unit of a bundle is kept, independently, with probability q. */
export interface Thinned {
  value(bundle: Bundle): number;
  /** A bundle within the supply that maximises value less cost, exactly. `tiers` are for q = 1 only. */
  demand(prices: Prices, tiers?: readonly Tier[]): number[];
  /** Present if a bundle is worth the best way of giving its units different roles. */
  roles?: Roles;
  /** About how many steps its tables take to build, if it has any. */
  setupSteps?: number;
}

/** Receives bundles one by one, and returns false once it wants no more. */
export type Collector = (bundle: Bundle) => boolean;

/** A monotone function of bundles, with the empty bundle worth 0. */
export interface Valuation {
  /** The lots that can add anything, each once. */
  readonly items: Bundle;
  /** No unit of the lot past this many adds anything. At most its quantity, and 0 outside `items`. */
  units(item: number): number;
  value(bundle: Bundle): number;
  /** The expected value of `sure` together with the units of `pending`, each kept with chance q. */
  expected(sure: Bundle, pending: Bundle, q: number): number;
  /** Throws if the valuation is too large to answer exactly at this q. Heavy work waits for the first query. */
  thinned(q: number): Thinned;
  /**
   * Offers `collect` bundles, among them every one whose value less price is at least `floor` and which holds no
   * useless unit. Returns false if it stopped early.
   */
  enumerate(prices: Prices, floor: number, collect: Collector): boolean;
  /** Bundles that are worth trying as witnesses against subadditivity. Absent if the type rules that out. */
  suspects?(): Bundle[];
  /** Single lots of hers with the same trait can stand in for each other. Absent if the type does not tell. */
  traitOf?(item: number): string | number | undefined;
  /** A unit never adds more to a larger bundle than to a smaller one. */
  submodular?: boolean;
  /** A price that rises never makes her want less of another lot. */
  substitutes?: boolean;
  /** Her part of the winner determination problem, where the server holds the valuation. */
  block?(goodOf: GoodOf): Block | undefined;
  /** Present where `value` takes a search: the value with just these bids taken, or nothing if they do not fit. */
  valueOfBids?(bundle: Bundle, taken: ReadonlySet<number>): number | undefined;
  /** No bundle is worth more. Present where the exact figure takes a table or a search to find. */
  atMost?: number;
  /** It is sealed, and past the limits within which a live seat's own search answers. */
  linksTooMany?: boolean;
  /** Of a sum. */
  parts?: readonly Valuation[];
}

export function tooLarge(message: string): LotwiseError {
  return new LotwiseError("too-large", message);
}

export function isTooLarge(error: unknown): error is LotwiseError {
  return error instanceof LotwiseError && error.code === "too-large";
}

/** Every unit that can add anything. */
export function usefulUnits({ items, units }: Valuation): number[] {
  return repeated(items, units);
}

/** Refuses a valuation that could not bid truthfully under the auction's ceiling. */
export function checkCeiling(valuation: Valuation, maxBid: number): void {
  const boundOf = (part: Valuation): number =>
    part.atMost ?? (part.parts ? sum(part.parts.map(boundOf)) : part.value(usefulUnits(part)));
  if (boundOf(valuation) <= maxBid) return;
  const most = valuation.linksTooMany ? boundOf(valuation) : valuation.value(usefulUnits(valuation));
  if (most > maxBid)
    throw tooLarge(
      `all lots together are worth ${most}, which is above this auction's largest bid (maxBid) of ${maxBid}`,
    );
}

/** Counts the steps of one search, and refuses once they pass the limit. */
export function stepCounter(limit: number = LIMITS.searchSteps): (steps: number) => void {
  let total = 0;
  return (steps) => {
    total += steps;
    if (total > limit) {
      throw tooLarge(`the best bundle at these prices needs more than ${limit.toExponential()} search steps`);
    }
  };
}
