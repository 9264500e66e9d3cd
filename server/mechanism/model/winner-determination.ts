import { LotwiseError } from "../../../shared/basics/errors.js";
import { groupBy, range } from "../../../shared/bundles/bundles.js";
import type { Counts } from "../../../shared/bundles/counts.js";
import type { Term } from "../../../shared/model/block.js";
import type { Assignment } from "../../../shared/model/sealed.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import type { BidBook } from "../bids/bid-book.js";
import { type Column, type Packing, unitsIn } from "../bids/column.js";
import { completed } from "../bids/solution.js";
import {
  type MipProgress,
  type MipSolver,
  type Point,
  type Program,
  ProgramBuilder,
  type SearchLimits,
} from "../ports/program.js";
import { addRuleRows, type Use } from "./award-rules.js";
import { faultOfPacking } from "./feasibility.js";
import { addBlock, blockOfBids, type SeatVariables } from "./seat-variables.js";

export interface ModelOptions {
  /** The bundles of the seats that take part with no block of their own. */
  bids?: Packing;
  /** Whether a sealed seat takes part with her block. All do, if absent. */
  hasBlock?(seat: number): boolean;
  /** By seat: what is taken off her bids if she wins anything. The objective counts these amounts back in. */
  discounts?: readonly number[];
  /** In place of the terms' own. */
  rules?: readonly AwardRule[];
}

export interface Request extends SearchLimits {
  /** The seat that is left out. */
  without?: number | null;
  /** An allocation to start from, or a solution of this model. Her part is dropped from it. */
  start?: Packing | { point: Point };
  /** See `MipProblem`. */
  startIsGood?: boolean;
  perturbation?: Float64Array;
  onProgress?(progress: MipProgress): void;
}

export interface Optimum {
  /** Absent if none was found. With `optimal`, there is none. */
  packing?: Packing;
  point?: Point;
  optimal: boolean;
  bound: number;
}

/**
 * What an allocation may be, and what it is worth: one integer program for sales and tenders, sealed seats and live
 * ones. Each seat brings a block. A row for each lot ties the blocks together, and each of the organiser's rules adds rows.
 */
export class WinnerDetermination {
  readonly program: Program;
  private readonly seats: SeatVariables[] = [];
  private readonly usesByItem: Use[][];
  /** By item, the variable of the units that are needed and not bought. */
  private readonly unbought = new Map<number, number>();
  private readonly rules: readonly AwardRule[];

  constructor(
    private readonly book: BidBook,
    { bids = [], hasBlock = () => true, discounts = [], rules = book.terms.rules ?? [] }: ModelOptions = {},
  ) {
    const builder = new ProgramBuilder();
    const listed = groupBy(bids, ({ seat }) => seat);
    const countsWinners = rules.some(({ count, per, items }) => count === "winners" && !per && !items);
    this.rules = rules;
    this.usesByItem = book.supply.map(() => []);

    for (const { seat, sealed } of book.seats) {
      const discount = discounts[seat] ?? 0;
      builder.offset += discount;
      const block = hasBlock(seat) ? sealed?.block : undefined;
      const own = block ? undefined : listed.get(seat);
      const part = block ? { seat, block } : own && { seat, block: blockOfBids(own), bids: own };
      if (!part) continue;
      const added = addBlock(builder, book, part, discount > 0 || countsWinners ? -discount : undefined);
      this.seats.push(added);
      for (const [variable, units] of this.unitsByVariable(added))
        for (const [item, count] of units) this.usesByItem[item].push({ seat, variable, units: count });
    }

    book.balances.forEach(({ least, most, ceiling }, item) => {
      const terms = this.usesByItem[item].map(({ variable, units }): Term => [variable, units]);
      if (ceiling !== undefined) {
        this.unbought.set(item, builder.variable(-ceiling, least));
        terms.push([builder.weights.length - 1, 1]);
      }
      if (terms.length > 0 || least > 0) builder.row(terms, most, least || -Infinity);
    });

    const bySeat = new Map(this.seats.map((own) => [own.seat, own]));
    const sizes = new Map(
      rules.length > 0 ? this.seats.map((own) => [own.seat, this.unitsByVariable(own).length]) : [],
    );
    const priceOf = (seat: number): Term[] => {
      const own = bySeat.get(seat);
      return own?.kept.map((at, place) => [own.first + place, -own.block.variables[at].worth]) ?? [];
    };
    const switchFor = (seat: number, variables: number): number | undefined =>
      variables === sizes.get(seat) ? bySeat.get(seat)?.switch : undefined;
    addRuleRows({ builder, usesByItem: this.usesByItem, priceOf, switchFor }, book.terms, rules);
    this.program = builder.build();
  }

  async optimum(solver: MipSolver, { without, start, onProgress, ...limits }: Request = {}): Promise<Optimum> {
    const absent = this.seats.find(({ seat }) => seat === without);
    const closed = absent && Int32Array.from(absent.kept, (_, place) => absent.first + place);
    const from = start && ("point" in start ? start.point : await this.pointOf(solver, start));
    const found = await solver.solveMip(
      { program: this.program, closed, start: from && this.pointWithout(absent, from), ...limits },
      onProgress,
    );
    return { ...found, packing: found.point && this.packingAt(found.point) };
  }

  /** A solution that is worth as much as an allocation: the best within each seat's own units. */
  async pointOf(solver: MipSolver, packing: Packing): Promise<Point | undefined> {
    const columns = new Map(packing.map((column) => [column.seat, column]));
    if (this.book.isSeparable && this.seats.every(({ bids }) => bids))
      return this.seats.flatMap(({ seat, bids = [], first, kept, switch: on }): Point => {
        const place = kept.findIndex((at) => bids[at] === columns.get(seat));
        return place < 0 ? [] : [first + place, ...(on === undefined ? [] : [on])].map((variable) => [variable, 1]);
      });
    const closed = this.seats.flatMap((own) => {
      const column = columns.get(own.seat);
      const held = new Map(column && unitsIn(column));
      const taken = new Set(column?.bids?.map(([bid]) => bid));
      return this.unitsByVariable(own).flatMap(([variable, units]) => {
        const { bid } = own.block.variables[own.kept[variable - own.first]];
        const named = bid === undefined || !column?.bids || taken.has(bid);
        return named && units.every(([item, count]) => count <= (held.get(item) ?? 0)) ? [] : [variable];
      });
    });
    return (await solver.solveMip({ program: this.program, closed: Int32Array.from(closed) })).point;
  }

  /** By variable: the total of `score` over the units that it hands to its seat, or leaves unbought with no seat. */
  scores(score: (seat: number | undefined, units: Counts) => number): Float64Array {
    const scores = new Float64Array(this.program.weights.length);
    for (const own of this.seats)
      for (const [variable, units] of this.unitsByVariable(own)) scores[variable] = score(own.seat, units);
    for (const [item, variable] of this.unbought) scores[variable] = score(undefined, [[item, 1]]);
    return scores;
  }

  /** Reads a solution back as bids. No amount comes from the solver, and what it gives is checked. */
  private packingAt(point: Point): Packing {
    const { book } = this;
    const values = new Map(point);
    const columns = this.seats.flatMap(({ seat, bids, first, kept }): Column[] => {
      const assignment: Assignment = [];
      for (const [place, at] of kept.entries()) {
        const value = values.get(first + place);
        if (value) assignment.push([at, value]);
      }
      const own = book.seats[seat];
      if (bids || !own.sealed) return assignment.flatMap(([at]) => bids?.[at] ?? []);
      const choice = assignment.length > 0 ? own.sealed.choiceOf(assignment) : { items: [] };
      if (choice.items.length === 0) return [];
      const column = own.columnFor(choice);
      if ("fault" in column) throw infeasible(column.fault);
      return book.hasNeeds || column.weight > 0 || (column.weight === 0 && book.terms.sellsAtReserve) ? [column] : [];
    });
    const fault = faultOfPacking(book, columns, this.rules);
    if (fault) throw infeasible(fault);
    return completed(book, columns);
  }

  private pointWithout(absent: SeatVariables | undefined, point: Point): Point {
    if (!absent) return point;
    const values = new Map(point);
    const hers = this.unitsByVariable(absent).map(([variable, units]) => ({ units, times: values.get(variable) ?? 0 }));
    for (const place of range(absent.kept.length)) values.delete(absent.first + place);
    for (const [item] of hers.flatMap(({ units, times }) => (times > 0 ? units : []))) {
      const variable = this.unbought.get(item);
      if (variable === undefined) continue;
      const bought = this.usesByItem[item].reduce((all, use) => all + use.units * (values.get(use.variable) ?? 0), 0);
      values.set(variable, Math.max(0, this.book.balances[item].least - bought));
    }
    return [...values];
  }

  private unitsByVariable({ block, first, kept }: SeatVariables): [variable: number, units: Counts][] {
    return kept.flatMap((at, place): [number, Counts][] => {
      const { units } = block.variables[at];
      return units ? [[first + place, units]] : [];
    });
  }
}

function infeasible(fault: string): LotwiseError {
  return new LotwiseError("solver-failed", `the solver returned an infeasible allocation: ${fault}`);
}
