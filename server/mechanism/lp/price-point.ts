import { memoized } from "../../../shared/basics/lazy.js";
import { sum } from "../../../shared/bundles/bundles.js";
import type { BidBook } from "../bids/bid-book.js";
import type { Column } from "../bids/column.js";
import type { Tariff } from "../bids/revealed-preference.js";
import type { SeatBook } from "../bids/seat-book.js";
import type { Scope } from "./scope.js";

const seatsByItem = memoized((book: BidBook): number[][] => {
  const seats = book.supply.map((): number[] => []);
  for (const { seat, interest } of book.seats) for (const item of interest) seats[item].push(seat);
  return seats;
});

/** One price vector, and what is known of each bidder's demand at it. */
export class PricePoint {
  readonly book: BidBook;
  /** By seat: her best bid at these prices, and its utility. */
  readonly favourite: (Column | undefined)[];
  readonly utility: Float64Array;
  /** The seats who might have a better bundle than that. */
  readonly unproved: Set<number>;
  private columnsSeen = 0;
  private beaten = false;

  constructor(
    readonly scope: Scope,
    readonly prices: Float64Array,
    /** Proved prices, from which these are likely to differ for few seats. */
    near?: PricePoint,
  ) {
    const { book } = scope;
    this.book = book;
    this.favourite = book.seats.map(() => undefined);
    this.utility = new Float64Array(book.seats.length);
    this.unproved = new Set();
    const comparable = scope.isPlain && near?.scope.isPlain ? near : undefined;
    comparable?.absorbBids();
    for (const option of scope.outsideOptions.values()) this.absorb(option);
    const moved = new Uint8Array(book.seats.length);
    for (let item = 0; comparable && item < prices.length; item++)
      if (prices[item] !== comparable.prices[item]) for (const seat of seatsByItem(book)[item]) moved[seat] = 1;
    for (const { seat, columns } of book.present(scope.absent)) {
      if (comparable && seat !== comparable.scope.absent && !moved[seat]) {
        this.favourite[seat] = comparable.favourite[seat];
        this.utility[seat] = comparable.utility[seat];
        continue;
      }
      this.unproved.add(seat);
      for (const column of columns) this.absorb(column);
    }
    this.columnsSeen = book.columns.length;
    this.beaten = false;
  }

  /** Σ prices + Σ utilities: once no seat is unproved, no allocation is worth more. */
  get bound(): number {
    return this.takings + sum(this.utility);
  }

  /** What the whole supply costs. */
  get takings(): number {
    return this.prices.reduce((total, price, item) => total + price * this.scope.supply[item], 0);
  }

  /** True once a bid has come that beats all those known when the point was made. */
  isBeaten(): boolean {
    this.absorbBids();
    return this.beaten;
  }

  /** How much less than her best bid this one gives her. */
  reducedCost(column: Column): number {
    return this.utility[column.seat] - column.weight + this.scope.costOf(column, this.prices);
  }

  absorbBids(): void {
    const { columns } = this.book;
    for (; this.columnsSeen < columns.length; this.columnsSeen++) this.absorb(columns[this.columnsSeen]);
  }

  tariffOf(seat: SeatBook): Tariff & { prices: number[] } {
    return this.scope.tariffOf(seat, this.prices);
  }

  private absorb(column: Column): void {
    const utility = column.weight - this.scope.costOf(column, this.prices);
    if (utility <= this.utility[column.seat] || !this.scope.allows(column)) return;
    if (utility > this.utility[column.seat] + this.book.seats[column.seat].tolerance) this.beaten = true;
    else if (this.favourite[column.seat]) return;
    this.utility[column.seat] = utility;
    this.favourite[column.seat] = column;
  }
}
