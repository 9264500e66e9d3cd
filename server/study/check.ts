import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { loadValuations } from "../../shared/files/market.js";
import { roundingsFor } from "../../shared/mechanisms/allocate.js";
import type { Item, Market, ValuationSpec } from "../../shared/protocol/market.js";
import type { RoundingName } from "../../shared/protocol/settings.js";
import { findComplement } from "../../shared/valuations/complements.js";
import { usefulUnits, type Valuation } from "../../shared/valuations/valuation.js";
import { guaranteeOf } from "../mechanism/allocate/guarantees.js";
import { type Classification, classifyValuation, supportingPrices, type Term } from "./classify.js";
import { classOfType, isWithin, type ValuationClass } from "./guarantees.js";

interface Finding extends Omit<Classification<number | number[]>, "class"> {
  /** Null for an open seat, and where neither its type nor a quick look tells. */
  class: ValuationClass | null;
  /** By its `type`, a valuation may be in a narrower class too. */
  basis: "bundles" | "type" | null;
  /** Per unit, of the bundle of all the units that can add anything. */
  supportingPrices?: Record<string, number> | null;
}

export interface BidderCheck extends Finding {
  name: string;
  type: ValuationSpec["type"] | null;
  guarantees: { rounding: RoundingName; fraction: number }[];
}

const NOTHING_KNOWN: Finding = { class: null, basis: null, witness: null };

async function examine(spec: ValuationSpec, valuation: Valuation, lots: readonly Item[]): Promise<Finding> {
  if (usefulUnits(valuation).length <= LIMITS.classifiedItems) {
    const found = await classifyValuation(spec, lots);
    return {
      ...found,
      basis: "bundles",
      ...(isWithin(found.class, "xos") && { supportingPrices: await supportingPrices(spec, lots) }),
    };
  }
  const byType = classOfType(spec, lots);
  if (byType !== "none") return { class: byType, basis: "type", witness: null };
  const split = findComplement(valuation);
  if (!split) return NOTHING_KNOWN;
  const [whole, ...parts] = split.map(
    (items): Term => ({ items: items.map((item) => lots[item].name), value: valuation.value(items), weight: 1 }),
  );
  return { class: "none", basis: "bundles", witness: { misses: "subadditive", more: [whole], less: parts } };
}

/** A sealed valuation can be too large to search. */
function unknownIfTooLarge(error: unknown): Finding {
  if (error instanceof LotwiseError && error.code === "too-large") return NOTHING_KNOWN;
  throw error;
}

function whyNoLottery(market: Market): string | null {
  if (market.rules?.length) return "a sale with rules needs the mechanism exact";
  try {
    loadValuations(market, "lottery");
    return null;
  } catch (error) {
    if (error instanceof LotwiseError) return error.message;
    throw error;
  }
}

/** Each valuation's class, and the guarantees that follow from it. */
export async function checkMarket(
  market: Market,
  onBidder: (seat: number) => void,
): Promise<{ bidders: BidderCheck[]; lotteryRefusal: string | null }> {
  const valuations = loadValuations(market);
  const promises = roundingsFor(market.bidders.length).map((rounding) => ({
    rounding,
    ...guaranteeOf(rounding, market.bidders.length),
  }));
  const bidders: BidderCheck[] = [];
  for (const [seat, { name, valuation: spec }] of market.bidders.entries()) {
    onBidder(seat);
    const valuation = valuations[seat];
    const finding =
      spec && valuation ? await examine(spec, valuation, market.items).catch(unknownIfTooLarge) : NOTHING_KNOWN;
    const held = promises.filter(({ needs }) => isWithin(finding.class ?? "none", needs));
    bidders.push({
      name,
      type: spec?.type ?? null,
      ...finding,
      guarantees: held.map(({ rounding, fraction }) => ({ rounding, fraction })),
    });
  }
  return { bidders, lotteryRefusal: whyNoLottery(market) };
}
