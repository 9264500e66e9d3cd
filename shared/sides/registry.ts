import type { AwardTerms } from "../protocol/award-rules.js";
import { sale } from "./sale.js";
import type { Described, Side } from "./side.js";
import { tender } from "./tender.js";

const SIDES: Record<NonNullable<AwardTerms["side"]>, Side> = { sell: sale, buy: tender };

export function sideOf({ side = "sell" }: Pick<AwardTerms, "side">): Side {
  return SIDES[side];
}

/** Fills settings that are not yet checked with those that the market calls for. */
export function withDefaults(market: Described, settings: object): object {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return { ...sideOf(market).defaults(market), ...Object.fromEntries(given) };
}
