import type { Market } from "../protocol/market.js";
import type { Settings, SettingsInput } from "../protocol/settings.js";

/** An auction's lots, rules and bidders, as a file or a lobby has them. */
export type Described = Omit<Market, "name" | "description">;

/** All in which a sale and a tender differ before anyone bids. Shared code asks this, and never for its name. */
export interface Side {
  /** They apply where a request gives no others. */
  defaults(market: Described): SettingsInput;
  /** Refuses, with its place, a field that this side has no use for or that makes no sense. */
  checkMarket(market: Described): void;
  /** Refuses settings under which it cannot be awarded. */
  checkSettings(market: Described, settings: Settings): void;
}
