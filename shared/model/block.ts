import { groupBy, sum } from "../bundles/bundles.js";
import type { Counts } from "../bundles/counts.js";

/** From 0 to `most`, and whole unless it is `continuous`. */
export interface Variable {
  /** For each 1 of it: what the bidder gains, and the units that she gets. */
  worth: number;
  units?: Counts;
  most: number;
  continuous?: true;
  /** The bid of her valuation or offer that it takes so many times. */
  bid?: number;
}

export type Term = [variable: number, coefficient: number];

/** The sum of the terms is at most `most`, which is never negative: a bidder can always go without. */
export interface Constraint {
  terms: Term[];
  most: number;
}

/** One bidder's part of the winner determination problem. Its optimum for any units is what they are worth to her. */
export class Block {
  readonly variables: Variable[] = [];
  readonly constraints: Constraint[] = [];
  /** A solution may hold units that add nothing. */
  saturates = false;
  /** If a budget can bind: about how many units it takes to reach it. */
  unitsPerBudget: number | undefined;

  /** Of a sum of valuations. */
  static joining(parts: readonly Block[]): Block {
    const block = new Block();
    for (const { variables, constraints, saturates, unitsPerBudget } of parts) {
      const shift = block.variables.length;
      for (const variable of variables) block.add(variable);
      for (const { terms, most } of constraints)
        block.constraints.push({ terms: terms.map(([variable, times]) => [variable + shift, times]), most });
      block.saturates ||= saturates;
      if (unitsPerBudget) block.unitsPerBudget = (block.unitsPerBudget ?? 0) + unitsPerBudget;
    }
    return block;
  }

  add(variable: Variable): number {
    return this.variables.push(variable) - 1;
  }

  /** Left out if it cannot bind. */
  limit(terms: Term[], most: number): void {
    if (this.reachOf(terms) > most) this.constraints.push({ terms, most });
  }

  /** At most so many of these in all. */
  limitCount(variables: readonly number[], most: number): void {
    this.limit(
      variables.map((variable) => [variable, 1]),
      most,
    );
  }

  /** Caps what the variables so far are worth together: one more variable takes back whatever passes the budget. */
  capAt(budget: number): this {
    // A power of two, so that the row is in the range of the solvers' tolerances and loses no digit.
    const unit = 2 ** Math.ceil(Math.log2(budget / 1024));
    const terms = this.variables.map(({ worth }, variable): Term => [variable, worth / unit]);
    const most = this.reachOf(terms) - budget / unit;
    if (!(most > 0)) return this;
    const units = sum(this.variables.flatMap(({ units = [], most }) => units.map(([, count]) => count * most)));
    this.unitsPerBudget = (units * budget) / (budget + most * unit);
    this.limit([...terms, [this.add({ worth: -unit, most, continuous: true }), -1]], budget / unit);
    this.saturates = true;
    return this;
  }

  private reachOf(terms: readonly Term[]): number {
    return sum(terms.map(([variable, times]) => Math.max(0, times) * this.variables[variable].most));
  }
}

/** The item of the bidding that a lot is a unit of: itself, unless it was merged with lots that nobody tells apart. */
export type GoodOf = (lot: number) => number;

/** The runs of equal values among each good's units, as variables. */
export function runsOf(values: ReadonlyMap<number, readonly number[]>, goodOf: GoodOf): Variable[] {
  return [...groupBy(values, ([lot]) => goodOf(lot))].flatMap(([good, lists]) => {
    const counts = new Map<number, number>();
    for (const [, list] of lists) for (const worth of list) counts.set(worth, (counts.get(worth) ?? 0) + 1);
    return [...counts].map(([worth, most]): Variable => ({ worth, most, units: [[good, 1]] }));
  });
}

export function additiveBlock(values: ReadonlyMap<number, readonly number[]>, goodOf: GoodOf): Block {
  const block = new Block();
  for (const run of runsOf(values, goodOf)) block.add(run);
  return block;
}
