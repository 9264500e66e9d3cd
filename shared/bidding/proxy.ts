import { ascending, type Bundle, bundleKey, priceOf, sum } from "../bundles/bundles.js";
import { randomHex } from "../draw/hash.js";
import { rulesOf } from "../mechanisms/registry.js";
import { type Item, quantityOf } from "../protocol/market.js";
import { type Merged, supplyOf } from "../protocol/merged.js";
import type { Answer, AnswerOf, Bid, Profile, Query, QueryOf } from "../protocol/queries.js";
import type { Settings } from "../protocol/settings.js";
import { showsComplements } from "../valuations/complements.js";
import { hasUselessItem } from "../valuations/enumerate.js";
import type { Prices, Thinned, Valuation } from "../valuations/valuation.js";
import { alikeIn, type Biddable, overMerged } from "./alike.js";
import { neighboursOf } from "./neighbours.js";
import { Sketcher } from "./sketcher.js";

const UNITS_PER_LOT = 4;

export interface ProxyTerms {
  items: readonly Item[];
  k: number;
  /** The items whose prices a query lists; null for all. */
  interest: Bundle | null;
  merged?: Merged;
  /** Answer only what the protocol requires. It reveals less, and takes more rounds. */
  basic?: boolean;
  nonce?: string;
}

/** What a truthful bidder volunteers before the bidding. */
export function profileOf(
  valuation: Valuation,
  { items, settings }: { items: readonly Item[]; settings: Settings },
): Profile {
  const interest = [...valuation.items];
  const alike = alikeIn(valuation, items);
  // In a lottery, a further claim always adds to the chance of keeping enough.
  const limited = !rulesOf(settings).thins && interest.some((item) => valuation.units(item) < quantityOf(items[item]));
  return {
    interest,
    ...(limited && { units: interest.map(valuation.units) }),
    ...(alike.length > 0 && { alike }),
    lists: true,
    complements: showsComplements(valuation),
  };
}

/** Answers every kind of query truthfully and exactly from one valuation. */
export class BiddingProxy {
  readonly nonce: string;
  /** Set it to false while someone approves each bid, since a sketch leads to bids that no price calls for. */
  sketching = true;
  private readonly sketcher: Sketcher | undefined;
  private readonly biddable: Biddable;
  private readonly thinned: Thinned;
  private readonly supply: number[];
  private readonly prices: Float64Array;
  /** A runner-up is worth sending only once. */
  private readonly offered = new Set<string>();

  constructor(
    private readonly valuation: Valuation,
    private readonly terms: ProxyTerms,
  ) {
    this.nonce = terms.nonce ?? randomHex(16);
    this.biddable = overMerged(valuation, terms.merged ?? []);
    this.supply = supplyOf(terms);
    this.thinned = this.biddable.thinned(1 / terms.k);
    const { items } = this.biddable;
    // With many units to a lot there are few prices to find, and a role for each unit would only swell the LP.
    const roles =
      !terms.basic && sum(items.map((item) => this.mostOf(item))) <= UNITS_PER_LOT * items.length && this.thinned.roles;
    this.sketcher = roles && items.length > 1 ? new Sketcher(roles, terms.items.length) : undefined;
    this.prices = new Float64Array(terms.items.length).fill(Infinity);
  }

  answer(query: Query): Answer {
    switch (query.kind) {
      case "demand":
        return this.demand(query);
      case "list":
        return this.list(query);
      case "bundles":
        return this.bundles(query);
      case "value":
        return { value: this.valuation.value(query.items) };
      case "nonce":
        return { nonce: this.nonce };
      case "gain":
        return { gain: this.gain(query) };
    }
  }

  /** The truthful bid on a bundle: its w*. */
  bidOn(bundle: Bundle): Bid {
    return { items: [...bundle], value: this.thinned.value(bundle) };
  }

  /** The most units of a priced item that she has any use for. */
  mostOf(item: number): number {
    return this.terms.k > 1 ? this.supply[item] : this.biddable.units(item);
  }

  /** A query's prices by item number. The array is reused by the next call. */
  pricesOf({ prices }: { prices: readonly number[] }): Prices {
    const { interest } = this.terms;
    for (let at = 0; at < prices.length; at++) this.prices[interest ? interest[at] : at] = prices[at];
    return this.prices;
  }

  private demand(query: QueryOf<"demand">): AnswerOf<"demand"> {
    const prices = this.pricesOf(query);
    const best = this.bidOn(this.thinned.demand(prices, query.tiers));
    if (!query.more || this.terms.basic) return best;
    const isNew = ({ items }: Bid): boolean => this.offered.size < this.offered.add(bundleKey(items)).size;
    const first = isNew(best);
    if (this.sketcher && this.sketching)
      return first ? { ...best, sketch: this.sketcher.around(best.items, prices) } : best;
    const more = neighboursOf(best, this.biddable.items, this.thinned, prices, query.more, (item) => this.mostOf(item));
    return { ...best, more: more.filter(isNew) };
  }

  private bundles({ bundles }: QueryOf<"bundles">): AnswerOf<"bundles"> {
    const { sketcher } = this;
    if (!sketcher || !this.sketching) return null;
    return {
      bids: bundles.map((bundle) => this.bidOn(bundle)),
      sketch: bundles.flatMap((bundle) => sketcher.partsOf(bundle)),
    };
  }

  private list(query: QueryOf<"list">): AnswerOf<"list"> {
    const prices = this.pricesOf(query);
    const bids = new Map<string, Bid>();
    const complete = this.biddable.enumerate(prices, query.floor, (bundle) => {
      const bid = this.bidOn(bundle);
      const wanted = bid.value > 0 && bid.value - priceOf(bundle, prices) >= query.floor;
      if (wanted && !hasUselessItem(bundle, this.thinned.value)) bids.set(bundleKey(bundle), bid);
      return bids.size <= query.limit;
    });
    return complete ? { bids: [...bids.values()] } : null;
  }

  private gain({ item, won, pending }: QueryOf<"gain">): number {
    const worth = (sure: Bundle): number =>
      this.valuation.expected(ascending(sure), ascending(pending), 1 / this.terms.k);
    return worth([...won, item]) - worth(won);
  }
}
