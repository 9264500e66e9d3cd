import { groupBy, sum } from "../../shared/bundles/bundles.js";
import type { ValuationSpec } from "../../shared/protocol/market.js";
import type { Offer } from "../../shared/protocol/offer.js";
import { lotsIn } from "../../shared/words/read-back.js";

// Each bidder's block as one would first write it. It shares no code with the engine's, so it also checks the answers.

export type Term = [times: number, variable: string];

/** One bidder's part of a program. A supplier's `worth` is minus her price. */
export class Part {
  readonly worth: Term[] = [];
  /** Each is at most its bound. */
  readonly rows: [terms: Term[], most: number][] = [];
  readonly variables: { name: string; most: number; whole: boolean }[] = [];
  readonly uses: [lot: string, term: Term][] = [];

  constructor(private readonly seat: number) {}

  variable(most = 1, lots: readonly [string, number][] = [], whole = true): string {
    const name = `x${this.seat}_${this.variables.length}`;
    this.variables.push({ name, most, whole });
    for (const [lot, units] of lots) this.uses.push([lot, [units, name]]);
    return name;
  }

  /** The lesser of `most` and the terms' sum. */
  capped(most: number, terms: readonly Term[]): string {
    const name = this.variable(most, [], false);
    this.rows.push([[[1, name], ...negated(terms)], 0]);
    return name;
  }
}

export const negated = (terms: readonly Term[]): Term[] => terms.map(([times, name]) => [-times, name]);
const each = (names: readonly string[]): Term[] => names.map((name) => [1, name]);

/** A variable for each run of equal values. */
function unitTerms(part: Part, values: Record<string, number | number[]>): Term[] {
  return Object.entries(values).flatMap(([lot, list]) =>
    [...groupBy([list].flat(), (value) => value)].map(
      ([value, { length }]): Term => [value, part.variable(length, [[lot, 1]])],
    ),
  );
}

function packageTerms(part: Part, spec: Extract<ValuationSpec, { type: "xor" | "or" }>): Term[] {
  const bids = spec.bids.map((bid, at) => ({
    term: [bid.value, part.variable(1, lotsIn(bid.items))] as Term,
    size: sum(lotsIn(bid.items).map(([, units]) => units)),
    group: spec.type === "xor" ? "" : "group" in bid ? bid.group : at,
  }));
  for (const group of groupBy(bids, (bid) => bid.group).values())
    if (group.length > 1) part.rows.push([each(group.map(({ term }) => term[1])), 1]);
  if (spec.type === "or" && spec.mostUnits !== undefined)
    part.rows.push([bids.map(({ term, size }) => [size, term[1]]), spec.mostUnits]);
  return bids.map(({ term }) => term);
}

function valueTerms(part: Part, spec: ValuationSpec): Term[] {
  if (spec.type === "additive" || spec.type === "budget-additive") return unitTerms(part, spec.values);
  if (spec.type === "xor" || spec.type === "or") return packageTerms(part, spec);
  if (spec.type === "coverage") {
    const lots = Object.entries(spec.covers).map(([lot, needs]) => ({ needs, name: part.variable(1, [[lot, 1]]) }));
    return Object.entries(spec.weights).map(([need, weight]) => [
      weight,
      part.capped(1, each(lots.flatMap(({ needs, name }) => (needs.includes(need) ? name : [])))),
    ]);
  }
  if (spec.type !== "xos") throw new Error(`this peer does not take ${spec.type} valuations`);
  const clauses = spec.clauses.map((clause) => ({ on: part.variable(), terms: unitTerms(part, clause) }));
  for (const { on, terms } of clauses)
    for (const [, name] of terms)
      part.rows.push([
        [
          [1, name],
          [-1, on],
        ],
        0,
      ]);
  part.rows.push([each(clauses.map(({ on }) => on)), 1]);
  return clauses.flatMap(({ terms }) => terms);
}

export function valuationPart(seat: number, spec: ValuationSpec): Part {
  const part = new Part(seat);
  const terms = valueTerms(part, spec);
  part.worth.push(
    ...("budget" in spec && spec.budget !== undefined ? [[1, part.capped(spec.budget, terms)] as Term] : terms),
  );
  return part;
}

/** For each bid a switch and a count, and for each level of discount a copy of them. */
export function offerPart(seat: number, { bids, fixed = 0, mostUnits, discounts = [] }: Offer): Part {
  const part = new Part(seat);
  const levels = [{ from: 0, percent: 0 }, ...discounts].map(({ from, percent }) => {
    const [level, factor] = [part.variable(), percent / 100 - 1];
    part.worth.push([factor * fixed, level]);
    const taken = bids.map(({ items, price, least = 1, most = 1, fixed: charge = 0, group }, at) => {
      const count = part.variable(most, lotsIn(items));
      const on = most > 1 ? part.variable() : count;
      part.worth.push([factor * price, count], [factor * charge, on]);
      if (most > 1)
        part.rows.push(
          [
            [
              [1, count],
              [-most, on],
            ],
            0,
          ],
          [
            [
              [least, on],
              [-1, count],
            ],
            0,
          ],
        );
      return { on, group: group ?? at, size: [sum(lotsIn(items).map(([, units]) => units)), count] as Term };
    });
    for (const group of groupBy(taken, (bid) => bid.group).values())
      part.rows.push([[...each(group.map(({ on }) => on)), [-1, level]], 0]);
    const sizes = taken.map(({ size }) => size);
    if (mostUnits !== undefined) part.rows.push([[...sizes, [-mostUnits, level]], 0]);
    if (from > 0) part.rows.push([[[from, level], ...negated(sizes)], 0]);
    return level;
  });
  part.rows.push([each(levels), 1]);
  return part;
}
