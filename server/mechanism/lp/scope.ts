import { countOf, priceOf } from "../../../shared/bundles/bundles.js";
import type { Tier } from "../../../shared/bundles/tiers.js";
import type { Branching } from "../../../shared/protocol/transcript.js";
import type { BidBook } from "../bids/bid-book.js";
import type { Column } from "../bids/column.js";
import type { Tariff } from "../bids/revealed-preference.js";
import type { SeatBook } from "../bids/seat-book.js";
import type { Weighted } from "../bids/solution.js";
import type { LpProblem, PackingColumn } from "../ports/solver.js";

/** What the rules say of one item, by seat. */
interface Ruled {
  /** Units set aside for her. She has them at no price, and they are off the supply. */
  held: Map<number, number>;
  most: Map<number, number>;
}

/**
 * By seat, a bid on no items. The core's separation problem takes an amount off each bid of a winner, which ranks
 * allocations just as paying her that amount for going without does.
 */
export type OutsideOptions = ReadonlyMap<number, Column>;

export function outsideOptionsOf(discounts: readonly number[] = []): OutsideOptions {
  return new Map(
    discounts.flatMap((weight, seat) =>
      weight > 0 ? [[seat, { id: -1 - seat, seat, items: [], places: [], value: weight, weight }]] : [],
    ),
  );
}

const NO_OUTSIDE_OPTIONS = outsideOptionsOf();

/** Who takes part in an economy, and what the exact search's decisions let them have. */
export class Scope {
  /** By item, the units that are not set aside. */
  readonly supply: readonly number[];
  private readonly ruled = new Map<number, Ruled>();

  constructor(
    readonly book: BidBook,
    readonly absent: number | null,
    readonly rules: readonly Branching[] = [],
    readonly outsideOptions: OutsideOptions = NO_OUTSIDE_OPTIONS,
  ) {
    const supply = rules.length > 0 ? [...book.supply] : book.supply;
    for (const { seat, item, units, held } of rules) {
      const ruled = this.ruled.get(item) ?? { held: new Map(), most: new Map() };
      this.ruled.set(item, ruled);
      const more = held ? Math.max(0, units - this.held(seat, item)) : 0;
      if (held) ruled.held.set(seat, this.held(seat, item) + more);
      else ruled.most.set(seat, Math.min(units - 1, ruled.most.get(seat) ?? Infinity));
      supply[item] -= more;
    }
    this.supply = supply;
  }

  with(rule: Branching): Scope {
    return new Scope(this.book, this.absent, [...this.rules, rule], this.outsideOptions);
  }

  /** Everyone who takes part has all her bids, and nothing else. */
  get isPlain(): boolean {
    return this.rules.length === 0 && this.outsideOptions.size === 0;
  }

  /** These bids, with her outside option for each seat that has none or a worse one. */
  withOutsideOptions(bids: readonly Column[]): Column[] {
    const kept = bids.filter(({ seat, weight }) => weight >= (this.outsideOptions.get(seat)?.weight ?? 0));
    const seated = new Set(kept.map(({ seat }) => seat));
    return [...kept, ...[...this.outsideOptions.values()].filter(({ seat }) => !seated.has(seat))];
  }

  held(seat: number, item: number): number {
    return this.ruled.get(item)?.held.get(seat) ?? 0;
  }

  /** The units that branching has given to seats. An item with none left is not listed: `allows` bars the others from it. */
  get setAside(): LpProblem["held"] {
    return [...this.ruled].flatMap(([item, { held }]) =>
      this.supply[item] > 0 ? [...held].map(([seat, units]) => ({ seat, item, units })) : [],
    );
  }

  allows(column: PackingColumn): boolean {
    const { seat, items } = column;
    if (seat === this.absent) return false;
    if (items.length === 0) return this.outsideOptions.get(seat) === column;
    if (this.rules.length > 0)
      for (const item of this.ruled.keys()) if (countOf(items, item) > this.most(seat, item)) return false;
    return true;
  }

  /** The units of a bid that come out of the supply. */
  drawnBy({ seat, items }: PackingColumn): readonly number[] {
    if (this.rules.length === 0) return items;
    // Each entry is kept if the run of its item has passed what she holds.
    return items.filter((item, at) => items[at - this.held(seat, item)] === item);
  }

  costOf(column: PackingColumn, prices: ArrayLike<number>): number {
    return priceOf(this.drawnBy(column), prices);
  }

  /** Her prices. A unit that she may not have costs more than any bundle is worth to her. */
  tariffOf(seat: SeatBook, allPrices: ArrayLike<number>): Tariff & { prices: number[] } {
    const prices = seat.view(allPrices);
    const tiers: Tier[] = [];
    for (const item of this.ruled.keys()) {
      const place = seat.interest.indexOf(item);
      if (place < 0) continue;
      const [held, most, price] = [this.held(seat.seat, item), this.most(seat.seat, item), prices[place]];
      const prohibitive = Math.max(2 * seat.top + 1, price);
      prices[place] = most === 0 ? prohibitive : held > 0 ? 0 : price;
      if (held > 0 && held < Math.min(most, seat.units[place])) tiers.push({ item: place, after: held, price });
      if (most > 0 && most < seat.units[place]) tiers.push({ item: place, after: most, price: prohibitive });
    }
    return tiers.length > 0 ? { prices, tiers } : { prices };
  }

  private most(seat: number, item: number): number {
    return Math.min(this.ruled.get(item)?.most.get(seat) ?? Infinity, this.held(seat, item) + this.supply[item]);
  }
}

/** The most that any item or seat is used, as a multiple of what there is. */
export function heaviestLoad(scope: Scope, solution: readonly Weighted[]): number {
  const { supply, book } = scope;
  const load = new Float64Array(supply.length + book.seats.length);
  for (const { column, probability } of solution) {
    for (const item of scope.drawnBy(column)) load[item] += probability;
    load[supply.length + column.seat] += probability;
  }
  return load.reduce((most, used, row) => (used > 0 ? Math.max(most, used / (supply[row] ?? 1)) : most), 0);
}
