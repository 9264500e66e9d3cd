import { ascending, type Bundle } from "../../../shared/bundles/bundles.js";
import type { Merged } from "../../../shared/protocol/merged.js";
import { spread } from "./spread.js";

/** Translates between the auction's lots and the items of the bidding, in which merged lots are units of their first. */
export class Goods {
  private readonly groups: Map<number, readonly number[]>;
  private readonly firstOf: Map<number, number>;

  constructor(merged: Merged) {
    this.groups = new Map(merged.map((lots) => [lots[0], lots]));
    this.firstOf = new Map(merged.flatMap((lots) => lots.map((lot) => [lot, lots[0]] as const)));
  }

  ofLot(lot: number): number {
    return this.firstOf.get(lot) ?? lot;
  }

  ofLots(lots: Bundle): Bundle {
    return this.groups.size === 0 ? lots : ascending(lots.map((lot) => this.ofLot(lot)));
  }

  /** A feasible solution of the bidding, on real lots. A part with a probability below 1 may be split into several. */
  toLots<P extends { items: Bundle; probability: number }>(parts: readonly P[]): readonly P[] {
    return this.groups.size === 0 ? parts : spread(parts, (item) => this.groups.get(item));
  }
}
