import { type ItemSource, nameOf, quantityOf, type ValuationSpec } from "../../shared/protocol/market.js";
import { ROUNDINGS, type RoundingName } from "../../shared/protocol/settings.js";
import { isWithin, type ValuationClass } from "../../shared/valuations/classes.js";
import { typeOf } from "../../shared/valuations/types.js";

export { isWithin, type ValuationClass };

/** A class that the valuation's type puts it in. Without the auction's `items`, each lot has one unit. */
export function classOfType(spec: ValuationSpec, items: readonly ItemSource[] = []): ValuationClass {
  const quantities = new Map(items.map((item) => [nameOf(item), quantityOf(item)]));
  const classOf = (part: ValuationSpec): ValuationClass =>
    typeOf(part).classOf(part, { classOf, quantityOf: (name) => quantities.get(name) ?? 1 });
  return classOf(spec);
}

export interface Guarantee {
  /** The part of her LP share that a bidder keeps on average. */
  fraction: number;
  needs: ValuationClass;
}

export function guaranteeOf(rounding: RoundingName, bidders: number): Guarantee {
  const guarantees: Record<RoundingName, Guarantee> = {
    "one-step": { fraction: 1, needs: "additive" },
    "two-step": { fraction: 1 / 2, needs: "xos" },
    "two-player": { fraction: 3 / 4, needs: "xos" },
    "three-step": { fraction: 1 - 1 / Math.E, needs: "xos" },
    fair: { fraction: 1 - (1 - 1 / bidders) ** bidders, needs: "xos" },
    "guiding-graph": { fraction: 1 / 2, needs: "subadditive" },
  };
  return guarantees[rounding];
}

export function roundingsFor(bidders: number): RoundingName[] {
  return ROUNDINGS.filter((rounding) => rounding !== "two-player" || bidders <= 2);
}
