import { priceOf, sum } from "../../../shared/bundles.js";
import type { Rule } from "../../../shared/protocol/transcript.js";
import type { BidBook, Column, SeatBook } from "../bid-book.js";

/** Who takes part in an economy, and what they may have. */
export interface Scope {
  absent: number | null;
  rules: readonly Rule[];
}

function forbids(rule: Rule, seat: number): boolean {
  return rule.exclusive ? seat !== rule.seat : seat === rule.seat;
}

export function allows({ absent, rules }: Scope, { seat, items }: Column): boolean {
  return seat !== absent && !rules.some((rule) => forbids(rule, seat) && items.includes(rule.item));
}

/** One price vector, and what is known of each bidder's demand at it. */
export class PricePoint {
  /** By seat: her best bid at these prices, and its utility. */
  readonly favourite: (Column | undefined)[];
  readonly utility: Float64Array;
  /** The seats who might have a better bundle than that. */
  readonly unproved: Set<number>;
  private columnsSeen = 0;
  private beaten = false;

  constructor(
    readonly book: BidBook,
    readonly scope: Scope,
    readonly prices: Float64Array,
  ) {
    this.favourite = book.seats.map(() => undefined);
    this.utility = new Float64Array(book.seats.length);
    this.unproved = new Set(book.present(scope.absent).map(({ seat }) => seat));
    this.absorbBids();
    this.beaten = false;
  }

  /** Σ prices + Σ utilities: once no seat is unproved, no allocation is worth more. */
  get bound(): number {
    return sum(this.prices) + sum(this.utility);
  }

  /** True once a bid has come that beats all those known when the point was made. */
  isBeaten(): boolean {
    this.absorbBids();
    return this.beaten;
  }

  /** How much less than her best bid this one gives her. */
  shortfall(column: Column): number {
    return this.utility[column.seat] - column.weight + priceOf(column.items, this.prices);
  }

  absorbBids(): void {
    const { columns } = this.book;
    for (; this.columnsSeen < columns.length; this.columnsSeen++) {
      const column = columns[this.columnsSeen];
      const utility = column.weight - priceOf(column.items, this.prices);
      if (utility <= this.utility[column.seat] || !allows(this.scope, column)) continue;
      if (utility > this.utility[column.seat] + this.book.seats[column.seat].tolerance) this.beaten = true;
      else if (this.favourite[column.seat]) continue;
      this.utility[column.seat] = utility;
      this.favourite[column.seat] = column;
    }
  }

  /** Her prices. An item that she may not have costs more than any bundle is worth to her. */
  viewOf(seat: SeatBook): number[] {
    const view = seat.view(this.prices);
    for (const rule of this.scope.rules) {
      const place = forbids(rule, seat.seat) ? seat.interest.indexOf(rule.item) : -1;
      if (place >= 0) view[place] = 2 * seat.top + 1;
    }
    return view;
  }
}
