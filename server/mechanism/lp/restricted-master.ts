import { ascending, groupBy, priceOf, sum } from "../../../shared/bundles/bundles.js";
import type { BidBook } from "../bids/bid-book.js";
import type { Column } from "../bids/column.js";
import type { SeatBook } from "../bids/seat-book.js";
import type { LpSolution, PackingColumn } from "../ports/solver.js";
import { matchingsOf } from "./matchings.js";
import type { PricePoint } from "./price-point.js";
import type { Scope } from "./scope.js";

/** A bundle that the LP gives a seat, with what it takes the bundle to be worth. */
export interface Planned extends PackingColumn {
  probability: number;
  /** It was put together from her sketch. */
  sketched: boolean;
  bid?: Column;
}

/** How one seat stands in the LP. */
interface Standing {
  /** Her bids and the parts of her sketch that are variables, by their number. */
  bids: number[];
  parts: number[];
  partsRead: number;
  known: Set<string>;
  rows: Map<string, number>;
  /** Her part of the last solution, and its bundles. */
  used: LpSolution["used"];
  plan: Planned[];
}

/**
 * The restricted master of column generation, which all economies share. A seat takes part by her bids, with a variable
 * for each bundle, or by her sketch, with one for each unit in each role. Bidders who agree on the lots all name the
 * same few bundles, from which the LP learns little. A few parts of a sketch stand for every bundle made of them.
 */
export class RestrictedMaster {
  readonly variables: PackingColumn[] = [];
  private readonly standings: Standing[];
  private rowCount: number;
  /** By variable: its value in the `used` of its seat's standing. */
  private readonly lastUsed: number[] = [];
  /** Every economy's outside options, and their numbers as variables. */
  private readonly outsideOptions = new Map<Column, number>();

  constructor(private readonly book: BidBook) {
    this.rowCount = book.seats.length;
    this.standings = book.seats.map(() => ({
      bids: [],
      parts: [],
      partsRead: 0,
      known: new Set(),
      rows: new Map(),
      used: [],
      plan: [],
    }));
  }

  isSketched(seat: number): boolean {
    return this.book.seats[seat].sketch.isInUse;
  }

  /** With no bundle among the variables, the LP's duals are a sound guide. */
  get isNetwork(): boolean {
    return this.book.seats.every(
      ({ seat, columns }) => this.isSketched(seat) || columns.every(({ items }) => items.length === 1),
    );
  }

  /** Makes variables of an economy's outside options. A sketch cannot say "all or nothing", so such a seat takes part by her bids. */
  admit({ outsideOptions }: Scope): void {
    for (const option of outsideOptions.values()) {
      this.book.seats[option.seat].sketch.forfeit();
      if (!this.outsideOptions.has(option)) this.outsideOptions.set(option, this.variables.push(option) - 1);
    }
  }

  /** Takes in what the seats have sent since. */
  update(): void {
    for (const seat of this.book.seats) {
      const { bids } = this.standings[seat.seat];
      if (this.isSketched(seat.seat)) this.readSketch(seat);
      else for (const column of seat.columns.slice(bids.length)) bids.push(this.variables.push(column) - 1);
    }
    while (this.lastUsed.length < this.variables.length) this.lastUsed.push(0);
  }

  /** The parts of sketches among the variables from this number on. */
  partsSince(since: number): number[] {
    return this.variables.slice(since).flatMap(({ rows }, at) => (rows ? [since + at] : []));
  }

  /** Whether she has any variable from this number on. */
  hasGrown(seat: number, since: number): boolean {
    return (this.standings[seat].parts.at(-1) ?? -1) >= since;
  }

  /** Whether any variable from this number on is a bid that these prices would make its seat's best. */
  isBeaten(since: number, dual: PricePoint): boolean {
    return this.variables.slice(since).some((variable) => !variable.rows && dual.favourite[variable.seat] === variable);
  }

  /** Whether any variable from this number on would improve on a solution. */
  improves(since: number, { prices, rowPrices }: LpSolution, scope: Scope): boolean {
    this.update();
    return this.variables.slice(since).some((variable) => {
      const { seat, weight, items, rows = [seat] } = variable;
      const cost = priceOf(items, prices) + sum(rows.map((row) => rowPrices[row] ?? 0));
      return weight - cost > this.book.seats[seat].tolerance && scope.allows(variable);
    });
  }

  /** The variables of the kind by which their seat does not take part, and the outside options of other economies. */
  retiredIn(scope: Scope): number[] {
    return [
      ...this.standings.flatMap(({ bids, parts }, seat) => (this.isSketched(seat) ? bids : parts)),
      ...[...this.outsideOptions].flatMap(([option, id]) => (scope.allows(option) ? [] : [id])),
    ];
  }

  /** A solution as bundles. */
  planOf(used: LpSolution["used"]): Planned[] {
    const { variables, standings, lastUsed } = this;
    // Most seats have the same in every economy. By seat: how many variables she uses, or -1 if one is new.
    const kept = new Int32Array(standings.length);
    for (const entry of used) {
      const { seat } = variables[entry[0]];
      kept[seat] = kept[seat] >= 0 && lastUsed[entry[0]] === entry[1] ? kept[seat] + 1 : -1;
    }
    const isChanged = (seat: number): boolean => kept[seat] !== 0 && kept[seat] !== standings[seat].used.length;
    const changes = used.filter((entry) => isChanged(variables[entry[0]].seat));
    for (const [seat, own] of groupBy(changes, ([id]) => variables[id].seat)) {
      for (const [id] of standings[seat].used) lastUsed[id] = 0;
      for (const [id, value] of own) lastUsed[id] = value;
      Object.assign(standings[seat], { used: own, plan: this.bundlesOf(seat, own) });
    }
    const plan: Planned[] = [];
    for (let seat = 0; seat < kept.length; seat++)
      if (kept[seat] !== 0) for (const part of standings[seat].plan) plan.push(part);
    return plan;
  }

  /** Her bid on a planned bundle, if she has made one. */
  bidOn(planned: Planned): Column | undefined {
    planned.bid ??= this.book.seats[planned.seat].columnOf(planned.items);
    return planned.bid;
  }

  private bundlesOf(seat: number, used: LpSolution["used"]): Planned[] {
    const own = used.map(([id]) => this.variables[id]);
    // A variable with no rows of its own is a bid.
    if (!own[0].rows)
      return own.map((bid, at) => ({ ...bid, probability: used[at][1], sketched: false, bid: bid as Column }));
    const edges = own.map(({ rows = [], items }, at) => ({
      ends: [rows[0], rows[1] ?? -1 - items[0]] as const,
      amount: used[at][1],
    }));
    return matchingsOf(edges).map(({ chosen, probability }) => ({
      seat,
      items: ascending(chosen.map((edge) => own[edge].items[0])),
      weight: sum(chosen.map((edge) => own[edge].weight)),
      probability,
      sketched: true,
    }));
  }

  private readSketch({ seat, sketch: { parts: sketch } }: SeatBook): void {
    const standing = this.standings[seat];
    const rowOf = (key: string): number => {
      const row = standing.rows.get(key) ?? this.rowCount++;
      standing.rows.set(key, row);
      return row;
    };
    for (; standing.partsRead < sketch.length; standing.partsRead++) {
      const [role, item, value, unit] = sketch[standing.partsRead];
      const [key, weight] = [`${role} ${item} ${unit}`, value - this.book.floors[item]];
      if (weight <= 0 || standing.known.has(key)) continue;
      standing.known.add(key);
      const rows = [rowOf(`${role}`), ...(unit === undefined ? [] : [rowOf(`${item} ${unit}`)])];
      standing.parts.push(this.variables.push({ seat, items: [item], weight, rows }) - 1);
    }
  }
}
