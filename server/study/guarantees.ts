import type { ValuationSpec } from "../../shared/protocol/market.js";
import { ROUNDINGS, type RoundingName } from "../../shared/protocol/settings.js";

/** Each class contains those before it. */
const CLASSES = ["additive", "submodular", "xos", "subadditive", "none"] as const;
export type ValuationClass = (typeof CLASSES)[number];

export function isWithin(own: ValuationClass, needed: ValuationClass): boolean {
  return CLASSES.indexOf(own) <= CLASSES.indexOf(needed);
}

/** The narrowest class that every valuation of this type is in. */
export function classOfType(spec: ValuationSpec): ValuationClass {
  if (spec.type === "sum") return spec.parts.map(classOfType).reduce((a, b) => (isWithin(a, b) ? b : a), "additive");
  const others = { additive: "additive", xos: "xos", "set-cover": "subadditive", xor: "none" } as const;
  return spec.type in others ? others[spec.type as keyof typeof others] : "submodular";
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
