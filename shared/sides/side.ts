import type { Item, Market } from "../protocol/market.js";
import type { Settings, SettingsInput } from "../protocol/settings.js";

/** An auction's lots, rules and bidders, as a file or a lobby has them. */
export type Described = Omit<Market, "name" | "description">;

/** How many units of a lot an allocation must and may hand out. With a `ceiling` it may fall short, at that cost for each. */
export interface Balance {
  least: number;
  most: number;
  ceiling?: number;
}

/** All in which a sale and a tender differ until the winners are determined. Shared code asks this, and never for its name. */
export interface Side {
  /** They apply where a request gives no others. */
  defaults(market: Described): SettingsInput;
  /** Refuses, with its place, a field that this side has no use for or that makes no sense. */
  checkMarket(market: Described): void;
  /** Refuses settings under which it cannot be awarded. */
  checkSettings(market: Described, settings: Settings): void;
  balanceOf(item: Item, units: number, terms: Pick<Described, "overbuy">): Balance;
  /** How far a search has come, from the two amounts as they are shown. */
  describeBounds(best: string | undefined, bound: string): string;
}
