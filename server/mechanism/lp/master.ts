import { ascending, groupBy, sum } from "../../../shared/bundles.js";
import { LIMITS } from "../../../shared/limits.js";
import type { BidBook, SeatBook } from "../bid-book.js";
import type { LpSolution, PackingColumn } from "../solver.js";
import { matchingsOf } from "./matchings.js";
import type { PricePoint } from "./price-point.js";

/** A bundle that the LP gives a seat, with what it takes the bundle to be worth. */
export interface Planned extends PackingColumn {
  probability: number;
}

/** How one seat stands in the LP. */
interface Standing {
  /** Her bids and the parts of her sketch that are variables, by their number. */
  bids: number[];
  parts: number[];
  partsRead: number;
  known: Set<string>;
  rows: Map<string, number>;
  distrusted: boolean;
}

/**
 * The variables of the LP that all economies share. A seat takes part by her bids, one bundle to a variable, or by
 * her sketch. A few parts then stand for all the bundles that can be put together from them, which is what bidders
 * who agree with each other need: their bundles would overlap, and teach the LP next to nothing.
 */
export class Master {
  readonly variables: PackingColumn[] = [];
  private readonly standings: Standing[];
  private rowCount: number;

  constructor(private readonly book: BidBook) {
    this.rowCount = book.seats.length;
    this.standings = book.seats.map(() => ({
      bids: [],
      parts: [],
      partsRead: 0,
      known: new Set(),
      rows: new Map(),
      distrusted: false,
    }));
  }

  isSketched(seat: number): boolean {
    const { length } = this.book.seats[seat].sketch;
    return length > 0 && length <= LIMITS.sketchParts && !this.standings[seat].distrusted;
  }

  /** From now on, only her bids count. */
  distrust(seat: number): void {
    this.standings[seat].distrusted = true;
  }

  /** Takes in what the seats have sent since. */
  update(): void {
    for (const seat of this.book.seats) {
      const { bids } = this.standings[seat.seat];
      if (this.isSketched(seat.seat)) this.readSketch(seat);
      else for (const column of seat.columns.slice(bids.length)) bids.push(this.variables.push(column) - 1);
    }
  }

  /** Whether she has any variable from this number on. */
  hasGrown(seat: number, since: number): boolean {
    return (this.standings[seat].parts.at(-1) ?? -1) >= since;
  }

  /** Whether any variable from this number on is a bid that these prices would make its seat's best. */
  isBeaten(since: number, dual: PricePoint): boolean {
    return this.variables.slice(since).some((variable) => !variable.rows && dual.favourite[variable.seat] === variable);
  }

  /** The variables of the kind by which their seat does not take part. */
  get retired(): number[] {
    return this.standings.flatMap(({ bids, parts }, seat) => (this.isSketched(seat) ? bids : parts));
  }

  /** A solution as bundles. */
  planOf(used: LpSolution["used"]): Planned[] {
    const shares = used.map(([id, probability]) => ({ variable: this.variables[id], probability }));
    return [...groupBy(shares, ({ variable }) => variable.seat)].flatMap(([seat, own]) => {
      if (!own[0].variable.rows)
        return own.map(({ variable: { items, weight }, probability }) => ({ seat, items, weight, probability }));
      const edges = own.map(({ variable: { rows = [], items }, probability }) => ({
        ends: [rows[0], rows[1] ?? -1 - items[0]] as const,
        amount: probability,
      }));
      return matchingsOf(edges).map(({ chosen, probability }) => {
        const parts = chosen.map((edge) => own[edge].variable);
        return {
          seat,
          items: ascending(parts.map(({ items }) => items[0])),
          weight: sum(parts.map(({ weight }) => weight)),
          probability,
        };
      });
    });
  }

  private readSketch({ seat, sketch }: SeatBook): void {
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
