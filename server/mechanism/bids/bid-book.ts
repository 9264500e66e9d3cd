import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { type Bundle, bundleKey, countsOf, largest, priceOf, range } from "../../../shared/bundles/bundles.js";
import { costOf } from "../../../shared/bundles/tiers.js";
import { pricedFor, supplyOf } from "../../../shared/protocol/merged.js";
import type { AnswerOf, Bid, Part, QueryOf } from "../../../shared/protocol/queries.js";
import {
  type Reduction,
  type Reply,
  type Round,
  type Terms,
  TRANSCRIPT_VERSION,
  type Version,
} from "../../../shared/protocol/transcript.js";
import type { PackingColumn } from "../ports/solver.js";
import { Goods } from "./goods.js";
import { RevealedPreference, type Tariff } from "./revealed-preference.js";
import { Sketch } from "./sketch.js";

/** A bid that beats its reserves. Its `weight` is its value less q times those reserves. */
export interface Column extends PackingColumn {
  id: number;
  value: number;
  /** Where its items stand in the seat's price lists. */
  places: Bundle;
}

/** One seat's bids and answers. Its price lists hold her items of interest only, and leave out the reserves. */
export class SeatBook {
  readonly columns: Column[] = [];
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
    private readonly book: BidBook,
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
    const original = this.book.version === 1;
    const value = original ? stated : this.reconciled(items, places, stated);
    this.values.set(bundleKey(items), value);
    const weight = value - priceOf(items, this.book.floors);
    if (weight > (original ? 0 : AMOUNTS.least)) {
      const column = { id: this.book.columns.length, seat: this.seat, items, places, value, weight };
      this.columns.push(column);
      this.columnByKey.set(bundleKey(items), column);
      this.book.columns.push(column);
      this.top = Math.max(this.top, value);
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

/** The one pool of bids that all economies share. Its items are the goods of the bidding: see `Goods`. */
export class BidBook {
  readonly columns: Column[] = [];
  readonly seats: SeatBook[];
  readonly allItems: Bundle;
  /** q times each reserve: the least price that is ever posted. */
  readonly floors: number[];
  /** By item, its units. */
  readonly supply: number[];
  readonly goods: Goods;

  constructor(
    readonly terms: Terms,
    rounds: readonly Round[] = [],
    readonly version: Version = TRANSCRIPT_VERSION,
  ) {
    this.allItems = range(terms.items.length);
    this.supply = supplyOf(terms);
    this.goods = new Goods(terms.merged ?? []);
    this.floors = terms.items.map(({ reserve }) => reserve / terms.k);
    this.seats = terms.seats.map((_, seat) => new SeatBook(seat, this));
    for (const round of rounds) if (round.step === undefined) this.add(round.replies);
  }

  add(replies: readonly Reply[]): void {
    for (const { seat, queries, answers } of replies) {
      queries.forEach((query, at) => {
        const answer = answers[at];
        const own = this.seats[seat];
        if (query.kind === "bundles") own.addBundles(query, answer as AnswerOf<"bundles">);
        else if (answer && "items" in answer && query.kind === "demand") own.addDemand(query, answer);
        else if (answer && "bids" in answer && query.kind === "list") own.addList(query, answer.bids);
      });
    }
  }

  present(absent: number | null): SeatBook[] {
    return this.seats.filter(({ seat }) => seat !== absent);
  }

  /** The largest value in an economy. The absent seat does not count, or her own bids could blur her payment. */
  scale(absent: number | null): number {
    return largest(this.present(absent).map(({ top }) => top));
  }

  /** Rounding error in a bound, which adds up over the bidders. */
  slack(absent: number | null): number {
    return (16 + 4 * this.seats.length) * this.tolerance(absent);
  }

  tolerance(absent: number | null): number {
    return AMOUNTS.bid * this.scale(absent) + AMOUNTS.least;
  }
}
