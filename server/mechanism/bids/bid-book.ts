import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { type Bundle, largest, range } from "../../../shared/bundles/bundles.js";
import { sealedBidsOf } from "../../../shared/model/seats.js";
import { supplyOf } from "../../../shared/protocol/merged.js";
import type { AnswerOf } from "../../../shared/protocol/queries.js";
import type { Reply, Round, Terms } from "../../../shared/protocol/transcript.js";
import { TRANSCRIPT_VERSION, type Version } from "../../../shared/protocol/versions.js";
import { sideOf } from "../../../shared/sides/registry.js";
import type { Balance } from "../../../shared/sides/side.js";
import type { Column } from "./column.js";
import { Goods } from "./goods.js";
import { SeatBook } from "./seat-book.js";

/** The one pool of bids that all economies share. Its items are the goods of the bidding: see `Goods`. */
export class BidBook {
  readonly columns: Column[] = [];
  readonly seats: SeatBook[];
  readonly allItems: Bundle;
  /** q times each reserve: the least price that is ever posted. */
  readonly floors: number[];
  /** By item, its units. */
  readonly supply: number[];
  /** By item, how many units an allocation must and may hand out. */
  readonly balances: Balance[];
  /** Some units must be handed out, so a bid may win although its weight is negative. */
  readonly hasNeeds: boolean;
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
    this.balances = terms.items.map((item, at) => sideOf(terms).balanceOf(item, this.supply[at], terms));
    this.hasNeeds = this.balances.some(({ least }) => least > 0);
    const sealed = sealedBidsOf(terms);
    this.seats = terms.seats.map((_, seat) => new SeatBook(seat, this, sealed[seat]));
    for (const round of rounds) if (round.step === undefined) this.add(round.replies);
  }

  /** Only shared lots tie the seats together, so the parts of an allocation can be changed one by one. */
  get isSeparable(): boolean {
    return !this.hasNeeds && !this.terms.rules?.length;
  }

  /** Every seat is known to have gross substitutes, so no coalition outbids VCG's payments (Ausubel and Milgrom, 2002). */
  get hasOnlySubstitutes(): boolean {
    return this.isSeparable && this.seats.every(({ interest, sealed }) => interest.length === 0 || sealed?.substitutes);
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
