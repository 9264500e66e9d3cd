import { invalidInput } from "../basics/errors.js";
import { type Random, randomInteger, sample, seededRandom } from "../basics/random.js";
import { ascending, range, sum } from "../bundles/bundles.js";
import type { Market, ValuationSpec } from "../protocol/market.js";
import { between, cents, type Lot, taste } from "./lots.js";
import { namedLots, SALES } from "./sales.js";
import { isSatsModel, type SatsModel, satsMarket } from "./sats.js";
import { agreedValuation, identicalValuation, regionsValuation, singleBid } from "./shapes.js";
import { TENDERS } from "./tenders.js";

/** What `mixed` takes in turn. A further type here would change every seeded `mixed` market. */
const MIXED_TYPES = [
  "additive",
  "unit-demand",
  "ranked",
  "budget-additive",
  "coverage",
  "xos",
  "set-cover",
  "xor",
  "sum",
] as const;

export type ValuationType = ValuationSpec["type"];

/** `mixed` takes `MIXED_TYPES` in turn; `regions` bids on patches of a grid, as CATS does. */
export const MARKET_TYPES = [...MIXED_TYPES, "or", "mixed", "regions", "agreed", "identical", "single-bids"] as const;
export type MarketType = (typeof MARKET_TYPES)[number];

/** How many items a bidder cares about at most, so that every type can be answered exactly and quickly. */
const WIDTH: Record<ValuationType, number> = {
  additive: 40,
  "unit-demand": 40,
  ranked: 40,
  "budget-additive": 16,
  coverage: 24,
  xos: 16,
  "set-cover": 12,
  xor: 12,
  sum: 16,
  or: 12,
  gsvm: 12,
  lsvm: 12,
};

export function randomValuation(
  random: Random,
  type: ValuationType,
  allLots: readonly Lot[],
  common = 0,
): ValuationSpec {
  const width = Math.min(Math.max(Math.min(allLots.length, 6), Math.ceil(0.7 * allLots.length)), WIDTH[type]);
  const lots = ascending(sample(random, range(allLots.length), width)).map((at) => allLots[at]);
  const worth = (lot: Lot): number => cents(taste(random, lot, common));
  const valuesOf = (some: readonly Lot[]): Record<string, number> =>
    Object.fromEntries(some.map((lot) => [lot.name, worth(lot)]));
  const few = (most: number): Lot[] => sample(random, lots, 1 + randomInteger(random, most));
  const namesOf = (some: readonly Lot[]): string[] => some.map(({ name }) => name);

  switch (type) {
    case "additive":
    case "unit-demand":
      return { type, values: valuesOf(lots) };
    case "ranked":
      return {
        type,
        values: valuesOf(lots),
        weights: range(1 + randomInteger(random, 6)).map((rank) => Number((0.9 ** rank).toFixed(3))),
      };
    case "budget-additive": {
      const values = valuesOf(lots);
      return { type, values, budget: cents(Math.max(...Object.values(values)) * between(random, 1, 3)) };
    }
    case "coverage": {
      const needs = range(Math.ceil(0.7 * lots.length)).map((need) => `need${need + 1}`);
      return {
        type,
        weights: Object.fromEntries(
          needs.map((need) => [need, cents(common * 37.5 + (1 - common) * between(random, 15, 60))]),
        ),
        covers: Object.fromEntries(lots.map(({ name }) => [name, sample(random, needs, 2)])),
      };
    }
    case "xos":
      return { type, clauses: range(4).map(() => valuesOf(few(6))) };
    case "set-cover":
      return {
        type,
        sets: range(6).map(() => namesOf(few(4))),
        unit: cents(common * 75 + (1 - common) * between(random, 50, 100)),
      };
    case "xor": {
      const packages = range(Math.min(5, lots.length + 1)).map(() => few(3));
      const distinct = new Map(packages.map((some) => [namesOf(some).sort().join(), some]));
      return {
        type,
        bids: [...distinct.values()].map((some) => ({ items: namesOf(some), value: cents(sum(some.map(worth))) })),
      };
    }
    case "or": {
      const bids = range(6).map((at) => {
        const some = few(3);
        return { items: namesOf(some), value: cents(sum(some.map(worth))), ...(at < 3 && { group: "main" }) };
      });
      return { type, bids, budget: cents(Math.max(...bids.map(({ value }) => value)) * between(random, 1, 3)) };
    }
    case "gsvm":
      return { type, baseValues: valuesOf(lots) };
    case "lsvm":
      return { type, baseValues: valuesOf(lots), rows: [namesOf(lots)], a: 160, b: 4 };
    case "sum": {
      const halves = [lots.filter((_, at) => at % 2 === 0), lots.filter((_, at) => at % 2 === 1)];
      const parts = halves.filter((half) => half.length > 0);
      return {
        type,
        parts: parts.map((half, at) =>
          randomValuation(random, at === 0 ? "unit-demand" : "budget-additive", half, common),
        ),
      };
    }
  }
}

/** Markets that are named for their shape, and not for their valuations' type. */
const SHAPED = {
  regions: regionsValuation,
  agreed: agreedValuation,
  identical: identicalValuation,
  "single-bids": singleBid,
};

function isShaped(type: string): type is keyof typeof SHAPED {
  return Object.hasOwn(SHAPED, type);
}

/** Made as a whole, and meant for the exact mechanism. */
const MAKERS = { ...SALES, ...TENDERS };
export const FIELD_MARKETS = Object.keys(MAKERS) as (keyof typeof MAKERS)[];

function isFieldMarket(type: string): type is keyof typeof MAKERS {
  return Object.hasOwn(MAKERS, type);
}

export interface MarketShape {
  type: MarketType | keyof typeof MAKERS;
  bidders: number;
  items: number;
  seed?: string | number;
  /** From 0, where each bidder has values of her own, to 1, where all put the same value on a lot. */
  common?: number;
}

/** A SATS model has its own numbers of bidders and lots. */
export function generateMarket(shape: MarketShape | { type: SatsModel; seed?: string | number }): Market {
  return isSatsModel(shape.type) ? satsMarket(shape.type, shape.seed ?? 1) : randomMarket(shape as MarketShape);
}

function randomMarket({ type, bidders, items, seed = 1, common: given }: MarketShape): Market {
  if (given !== undefined && !(given >= 0 && given <= 1)) throw invalidInput("common must be a number from 0 to 1");
  const common = given ?? (type === "agreed" ? 0.95 : 0);
  const random = seededRandom(seed, "market");
  const name = `${type} ${bidders} × ${items}${given === undefined ? "" : `, common ${given}`}`;
  if (isFieldMarket(type)) return { name, ...MAKERS[type](random, { bidders, items, common }) };
  const lots = namedLots(random, "lot", items);
  const valuationAt = (seat: number): ValuationSpec => {
    const drawn = type === "mixed" ? MIXED_TYPES[seat % MIXED_TYPES.length] : type;
    return isShaped(drawn) ? SHAPED[drawn](random, lots, common) : randomValuation(random, drawn, lots, common);
  };
  return {
    name,
    items: lots.map(({ name }) => ({ name, reserve: 0 })),
    bidders: range(bidders).map((seat) => ({ name: `bidder${seat + 1}`, valuation: valuationAt(seat) })),
  };
}
