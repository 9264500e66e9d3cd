import { ascending, range, sum } from "../bundles.js";
import type { Market, ValuationSpec } from "../protocol/market.js";
import { type Random, randomInteger, sample, seededRandom } from "../random.js";
import { isSatsModel, type SatsModel, satsMarket } from "./sats.js";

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
export const MARKET_TYPES = [...MIXED_TYPES, "or", "mixed", "regions"] as const;
export type MarketType = (typeof MARKET_TYPES)[number];

/** An item and roughly what it is worth to anyone. Bidders differ from that by up to 45% either way. */
export interface Lot {
  name: string;
  worth: number;
}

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

const cents = (amount: number): number => Math.round(amount * 100) / 100;
const between = (random: Random, low: number, high: number): number => low + (high - low) * random();

export function randomLots(random: Random, names: readonly string[]): Lot[] {
  return names.map((name) => ({ name, worth: between(random, 20, 100) }));
}

export function randomValuation(random: Random, type: ValuationType, allLots: readonly Lot[]): ValuationSpec {
  const width = Math.min(Math.max(Math.min(allLots.length, 6), Math.ceil(0.7 * allLots.length)), WIDTH[type]);
  const lots = ascending(sample(random, range(allLots.length), width)).map((at) => allLots[at]);
  const worth = (lot: Lot): number => cents(lot.worth * between(random, 0.55, 1.45));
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
        weights: Object.fromEntries(needs.map((need) => [need, cents(between(random, 15, 60))])),
        covers: Object.fromEntries(lots.map(({ name }) => [name, sample(random, needs, 2)])),
      };
    }
    case "xos":
      return { type, clauses: range(4).map(() => valuesOf(few(6))) };
    case "set-cover":
      return { type, sets: range(6).map(() => namesOf(few(4))), unit: cents(between(random, 50, 100)) };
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
        parts: parts.map((half, at) => randomValuation(random, at === 0 ? "unit-demand" : "budget-additive", half)),
      };
    }
  }
}

/** Up to six overlapping patches of a square grid, each worth more than its parts. */
function regionsValuation(random: Random, lots: readonly Lot[]): ValuationSpec {
  const side = Math.ceil(Math.sqrt(lots.length));
  const own = lots.map(({ worth }) => worth * between(random, 0.55, 1.45));
  const grow = (start: number, size: number): number[] => {
    const patch = new Set([start]);
    while (patch.size < size) {
      const from = [...patch][randomInteger(random, patch.size)];
      const beside = [from - side, from + side, from % side > 0 ? from - 1 : -1, (from + 1) % side > 0 ? from + 1 : -1];
      const next = random() < 0.05 ? randomInteger(random, lots.length) : beside[randomInteger(random, 4)];
      if (next >= 0 && next < lots.length) patch.add(next);
    }
    return ascending(patch);
  };
  let size = 1;
  while (size < lots.length && random() < 0.9) size++;
  const first = grow(randomInteger(random, lots.length), size);
  const patches = [first, ...sample(random, first, 5).map((start) => grow(start, size))];
  const bids = patches.map((patch) => ({
    items: patch.map((at) => lots[at].name),
    value: cents(sum(patch.map((at) => own[at])) + patch.length ** 1.2),
  }));
  return { type: "xor", bids };
}

export interface MarketShape {
  type: MarketType;
  bidders: number;
  items: number;
  seed?: string | number;
}

/** A SATS model has its own numbers of bidders and lots. */
export function generateMarket(shape: MarketShape | { type: SatsModel; seed?: string | number }): Market {
  return isSatsModel(shape.type) ? satsMarket(shape.type, shape.seed ?? 1) : randomMarket(shape as MarketShape);
}

function randomMarket({ type, bidders, items, seed = 1 }: MarketShape): Market {
  const random = seededRandom(seed, "market");
  const lots = randomLots(
    random,
    range(items).map((item) => `lot${item + 1}`),
  );
  const valuationAt = (seat: number): ValuationSpec => {
    if (type === "regions") return regionsValuation(random, lots);
    return randomValuation(random, type === "mixed" ? MIXED_TYPES[seat % MIXED_TYPES.length] : type, lots);
  };
  return {
    name: `${type} ${bidders} × ${items}`,
    items: lots.map(({ name }) => ({ name, reserve: 0 })),
    bidders: range(bidders).map((seat) => ({ name: `bidder${seat + 1}`, valuation: valuationAt(seat) })),
  };
}
