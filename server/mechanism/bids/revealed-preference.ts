import { costOf, nextPrice, type Tier } from "../../../shared/bundles/tiers.js";

/** One seat's prices: for each place in her list of items, and the tiers by those places. */
export interface Tariff {
  prices: readonly number[];
  tiers?: readonly Tier[];
}

/** An answer: at this tariff, nothing gives her more than `utility`. */
interface Quote extends Tariff {
  utility: number;
}

/** What one seat's answers say of the prices and bundles that she was not asked about. */
export class RevealedPreference {
  /** The place at which she can have several units, if there is just one. Answers at two prices of it bound all between. */
  readonly ranged: number | undefined;
  private readonly quotes: Quote[] = [];

  /** `units` is how many she can have at each place. */
  constructor(private readonly units: readonly number[]) {
    const several = units.flatMap((count, place) => (count > 1 ? [place] : []));
    this.ranged = several.length === 1 ? several[0] : undefined;
  }

  add(quote: Quote): void {
    this.quotes.push(quote);
  }

  /** Having answered with utility u at prices p, she has said that no bundle S is worth more than u + p(S). */
  ceilingOf(places: readonly number[], stated: number): number {
    let ceiling = stated;
    for (const { prices, tiers, utility } of this.quotes)
      if (utility < ceiling) ceiling = Math.min(ceiling, utility + costOf(places, prices, tiers));
    return ceiling;
  }

  /**
   * The most that any bundle can give her at this tariff: an answer at p′ bounds the utility at p by its own plus
   * max(0, p′ − p) for each unit. Stops at the first bound within `enough`, and ignores those above `most`.
   */
  boundAt(tariff: Tariff, enough = -Infinity, most = Infinity): number {
    const { quotes, units } = this;
    const { prices } = tariff;
    let least = Infinity;
    for (let at = quotes.length - 1; at >= 0 && least > enough; at--) {
      const quote = quotes[at];
      const cutoff = Math.min(least, most);
      let bound = quote.utility;
      if (quote.tiers || tariff.tiers) bound += this.tieredDrop(quote, tariff);
      else {
        for (let place = 0; place < prices.length && bound <= cutoff; place++) {
          const drop = quote.prices[place] - prices[place];
          if (drop > 0) bound += drop * units[place];
        }
      }
      if (bound <= cutoff) least = bound;
    }
    if (least > enough && this.ranged !== undefined && !tariff.tiers)
      least = Math.min(least, this.between(prices, this.ranged));
    return prices.length === 0 ? 0 : least;
  }

  /** Her best utility is convex in each price, so it lies under the chord between a lower and a higher one. */
  private between(prices: readonly number[], ranged: number): number {
    type Point = { away: number; utility: number };
    const [lower, higher]: Point[][] = [[], []];
    for (const quote of this.quotes) {
      if (quote.tiers) continue;
      let { utility } = quote;
      for (let place = 0; place < prices.length; place++)
        if (place !== ranged) utility += Math.max(0, quote.prices[place] - prices[place]);
      const away = quote.prices[ranged] - prices[ranged];
      (away < 0 ? lower : higher).push({ away: Math.abs(away), utility });
    }
    if (lower.length === 0 || higher.length === 0) return Infinity;
    const chord = (a: Point, b: Point): number => (a.utility * b.away + b.utility * a.away) / (a.away + b.away);
    // By slope, since all chords from an answer at this very price are equally high there.
    const slope = (from: Point, to: Point): number => (to.utility - from.utility) / (from.away + to.away);
    const bestWith = (end: Point, others: Point[]): Point =>
      others.reduce((a, b) => (slope(end, b) < slope(end, a) ? b : a));
    // Improving each end in turn reaches the lowest chord.
    let least = Infinity;
    for (let low = lower[lower.length - 1]; ; ) {
      const high = bestWith(low, higher);
      low = bestWith(high, lower);
      if (!(chord(low, high) < least)) return least;
      least = chord(low, high);
    }
  }

  private tieredDrop(from: Tariff, to: Tariff): number {
    const tiers = [...(from.tiers ?? []), ...(to.tiers ?? [])];
    let total = 0;
    this.units.forEach((units, place) => {
      const ends = tiers.filter(({ item, after }) => item === place && after < units).map(({ after }) => after);
      let held = 0;
      for (const end of [...ends.sort((a, b) => a - b), units]) {
        const drop = nextPrice(place, held, from.prices, from.tiers) - nextPrice(place, held, to.prices, to.tiers);
        total += Math.max(0, drop) * (end - held);
        held = end;
      }
    });
    return total;
  }
}
