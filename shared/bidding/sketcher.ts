import type { Bundle } from "../bundles/bundles.js";
import type { Part } from "../protocol/queries.js";
import type { Prices, Roles } from "../valuations/valuation.js";

/** How many parts that she has not sent yet go with a new bundle, for each of its units. */
const RIVALS = 4;

const short = (part: Part): Part => (part[3] === undefined ? [part[0], part[1], part[2]] : part);

/** Tells the auctioneer, a few parts at a time, how her best bundles and those near them add up. */
export class Sketcher {
  /** By role: the items sent in it, with their units. */
  private readonly sent: Set<number>[] = [];

  constructor(
    private readonly roles: Roles,
    private readonly itemCount: number,
  ) {}

  /** All of them, sent or not: the auctioneer asks for a bundle when it lacks them. */
  partsOf(bundle: Bundle): Part[] {
    const parts = this.roles.partsOf(bundle).filter(([, , value]) => value > 0);
    for (const part of parts) this.note(part);
    return parts.map(short);
  }

  /** The unsent parts of her best bundle, and those that come nearest to a place in it at these prices. */
  around(best: Bundle, prices: Prices): Part[] {
    const own = this.roles.partsOf(best).filter((part) => part[2] > 0 && this.note(part));
    const nearest: { part: Part; gain: number }[][] = [];
    this.roles.rivalsOf(best, (group, role, item, value, unit) => {
      const gain = value - prices[item];
      nearest[group] ??= [];
      const ranking = nearest[group];
      if (!(gain > (ranking[RIVALS - 1]?.gain ?? -Infinity)) || this.sent[role]?.has(this.keyOf(item, unit))) return;
      if (ranking.some(({ part }) => part[0] === role && part[1] === item && part[3] === unit)) return;
      ranking.push({ part: [role, item, value, unit], gain });
      ranking.sort((a, b) => b.gain - a.gain).splice(RIVALS);
    });
    const rivals = nearest.flat().map(({ part }) => part);
    return [...own, ...rivals.filter((part) => this.note(part))].map(short);
  }

  private keyOf(item: number, unit = 0): number {
    return item + this.itemCount * unit;
  }

  /** Returns whether it is new. */
  private note([role, item, , unit]: Part): boolean {
    this.sent[role] ??= new Set();
    return this.sent[role].size < this.sent[role].add(this.keyOf(item, unit)).size;
  }
}
