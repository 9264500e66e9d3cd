import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { type Bundle, bundleKey, countsOf, priceOf, sum } from "../../../shared/bundles/bundles.js";
import { costOf } from "../../../shared/bundles/tiers.js";
import type { Choice, SealedBids } from "../../../shared/model/sealed.js";
import { exactSum, inDecimal } from "../../../shared/money/decimal.js";
import { pricedFor } from "../../../shared/protocol/merged.js";
import type { AnswerOf, Bid, Part, QueryOf } from "../../../shared/protocol/queries.js";
import type { Reduction, Terms } from "../../../shared/protocol/transcript.js";
import { has, type Version } from "../../../shared/protocol/versions.js";
import type { Column } from "./column.js";
import { RevealedPreference, type Tariff } from "./revealed-preference.js";
import { Sketch } from "./sketch.js";

/** What the seats' books share. */
interface Pool {
  terms: Terms;
  version: Version;
  allItems: Bundle;
  floors: number[];
  supply: number[];
  columns: Column[];
}

/** One seat's bids and answers. Its price lists hold her items of interest only, and leave out the reserves. */
export class SeatBook {
  readonly columns: Column[] = [];
  /** A sealed seat's bids of just the reserves. They matter only to a tie. */
  readonly atReserve: Column[] = [];
  /** The largest value among her columns. */
  top = 0;
  /** How many new bundles she has named as her best. */
  named = 0;
  /** She has had the chance to add runners-up or a sketch. */
  invited = false;
  readonly reductions: Reduction[] = [];
  readonly sketch = new Sketch();
  private readonly values = new Map<string, number>();
  private readonly columnByKey = new Map<string, Column>();
  /** Bundles of a sealed seat that no price called for. */
  private readonly appraised = new Map<string, Column>();
  /** The most units that she can have at each place. */
  readonly units: readonly number[];
  private readonly demands: RevealedPreference;
  /** Her complete lists: at those prices, nothing that she has not bid on gives her more than the floor. */
  private readonly lists: RevealedPreference;
  private readonly placeOf: Map<number, number> | undefined;
  private readonly floors: number[];

  readonly interest: Bundle;

  constructor(
    readonly seat: number,
    private readonly book: Pool,
    readonly sealed?: SealedBids,
  ) {
    const priced = pricedFor(book.terms.seats[seat], book.supply, book.terms.items);
    this.interest = priced?.interest ?? book.allItems;
    this.placeOf = priced ? new Map(priced.interest.map((item, place) => [item, place])) : undefined;
    this.floors = priced?.interest.map((item) => book.floors[item]) ?? book.floors;
    this.units = priced?.units ?? book.supply;
    this.demands = new RevealedPreference(this.units);
    this.lists = new RevealedPreference(this.units);
  }

  get ranged(): number | undefined {
    return this.demands.ranged;
  }

  get bidCount(): number {
    return this.values.size;
  }

  /** Her own bids set it, so that a rival's huge bid cannot make hers look like rounding error. */
  get tolerance(): number {
    return AMOUNTS.bid * this.top + AMOUNTS.least;
  }

  /** The value that she first stated for this bundle. */
  valueOf(items: Bundle): number | undefined {
    return items.length === 0 ? 0 : this.values.get(bundleKey(items));
  }

  canHave(items: Bundle): boolean {
    return countsOf(this.placesOf(items)).every(([place, count]) => count <= this.units[place]);
  }

  /** What she gets in an allocation, as a column; or why she cannot have it. */
  columnFor(choice: Choice): Column | { fault: string } {
    const { sealed, seat, book } = this;
    const key = `${bundleKey(choice.items)}/${choice.bids ?? ""}`;
    const known = this.appraised.get(key) ?? (choice.bids ? undefined : this.columnOf(choice.items));
    if (known || !sealed) return known ?? { fault: "she made no bid for it" };
    if (!choice.items.every((item, at) => item < book.supply.length && !(item < choice.items[at - 1])))
      return { fault: "its items are not the auction's, in order" };
    const appraisal = sealed.appraise(choice);
    if ("fault" in appraisal) return appraisal;
    const { value, units } = appraisal;
    // In decimal, so that a bid of just the reserves weighs exactly nothing.
    const weight = exactSum([value, -inDecimal(sum(units.map(([item, count]) => count * book.floors[item])))]);
    const column = { id: Infinity, seat, items: choice.items, bids: choice.bids, places: [], units, value, weight };
    this.appraised.set(key, column);
    this.top = Math.max(this.top, Math.abs(value));
    return column;
  }

  columnOf(items: Bundle): Column | undefined {
    return this.columnByKey.get(bundleKey(items));
  }

  /** Her part of a price vector over all items. */
  view(prices: ArrayLike<number>): number[] {
    const view = new Array<number>(this.interest.length);
    for (let place = 0; place < view.length; place++) view[place] = prices[this.interest[place]];
    return view;
  }

  /** The tariff as she sees it, with the reserves added. */
  post({ prices, tiers }: Tariff): Tariff & { prices: number[] } {
    return {
      prices: prices.map((price, place) => price + this.floors[place]),
      tiers: tiers?.map((tier) => ({ ...tier, price: tier.price + this.floors[tier.item] })),
    };
  }

  /** The most that any bundle can give her, by her answers so far. See `RevealedPreference.boundAt`. */
  boundAt(tariff: Tariff, enough: number, most?: number): number {
    return this.demands.boundAt(this.post(tariff), enough, most);
  }

  /** The same for the bundles that she has not bid on, by her lists. */
  unlistedBoundAt(tariff: Tariff): number {
    return this.lists.boundAt(this.post(tariff));
  }

  addList({ prices, floor }: QueryOf<"list">, bids: readonly Bid[]): void {
    this.lists.add({ prices, utility: floor });
    for (const bid of bids) this.addBid(bid);
  }

  addDemand(query: QueryOf<"demand">, answer: AnswerOf<"demand">): void {
    if (this.valueOf(answer.items) === undefined) this.named++;
    this.invited ||= query.more !== undefined;
    const value = this.addBid(answer);
    const { prices } = query;
    const tiers = query.tiers?.map((tier) => ({ ...tier, item: this.interest.indexOf(tier.item) }));
    this.demands.add({
      prices,
      tiers,
      utility: Math.max(0, value - costOf(this.placesOf(answer.items), prices, tiers)),
    });
    for (const bid of answer.more ?? []) this.addBid(bid);
    this.addSketch(answer.sketch);
  }

  addBundles({ bundles }: QueryOf<"bundles">, answer: AnswerOf<"bundles">): void {
    const { sketch } = this;
    for (const bid of answer?.bids ?? []) this.addBid(bid);
    for (const bundle of bundles) sketch.noteAsked(bundle);
    const declined = bundles.some((bundle) => this.valueOf(bundle) === undefined);
    if (declined || sketch.timesAsked > this.book.terms.settings.bidLimit) sketch.forfeit();
    this.addSketch(answer?.sketch);
  }

  /** Whether her answers so far have said that the bundle is worth less than this. */
  hasDenied(items: Bundle, value: number): boolean {
    return value - this.demands.ceilingOf(this.placesOf(items), value) > AMOUNTS.stated * Math.max(this.top, value);
  }

  private addSketch(parts: readonly Part[] = []): void {
    if (parts.some(([, item, value]) => this.hasDenied([item], value))) this.sketch.forfeit();
    this.sketch.add(parts);
  }

  /** Returns the value that stands: a bid binds, and restating it changes nothing. */
  addBid({ items, value: stated }: Bid): number {
    const standing = this.valueOf(items);
    if (standing !== undefined) return standing;
    const places = this.placesOf(items);
    const original = !has(this.book.version, "reconciledBids");
    const value = original ? stated : this.reconciled(items, places, stated);
    this.values.set(bundleKey(items), value);
    const weight = value - priceOf(items, this.book.floors);
    if (weight > (original ? 0 : AMOUNTS.least)) {
      const column = { id: this.book.columns.length, seat: this.seat, items, places, value, weight };
      this.columns.push(column);
      this.columnByKey.set(bundleKey(items), column);
      this.book.columns.push(column);
      this.top = Math.max(this.top, value);
    } else if (this.sealed && this.book.terms.sellsAtReserve && value > 0 && weight >= -AMOUNTS.sum * value) {
      const column = { id: Infinity, seat: this.seat, items, places, value, weight: 0 };
      this.atReserve.push(column);
      this.columnByKey.set(bundleKey(items), column);
    }
    return value;
  }

  /** A bid counts only as far as her earlier answers allow. */
  private reconciled(items: Bundle, places: Bundle, stated: number): number {
    const counted = this.demands.ceilingOf(places, stated);
    const scale = Math.max(this.top, counted);
    if (stated - counted > AMOUNTS.stated * scale)
      this.reductions.push({ seat: this.seat, items: [...items], stated, counted });
    return stated - counted > (AMOUNTS.bid / 2) * scale ? counted : stated;
  }

  private placesOf(items: Bundle): Bundle {
    const { placeOf } = this;
    return placeOf ? items.map((item) => placeOf.get(item) ?? 0) : items;
  }
}
