import { invalidInput } from "../basics/errors.js";
import { quote } from "../basics/text.js";
import { ascending, range } from "../bundles/bundles.js";
import type { Market, ValuationSpec } from "../protocol/market.js";
import { JavaRandom } from "./java-random.js";

// The value models of the Spectrum Auction Test Suite (Weiss, Lubin and Seuken, 2017). The order of the draws is
// SATS's, so that a seed gives the instance that papers report on.

export const SATS_MODELS = ["gsvm", "lsvm"] as const;
export type SatsModel = (typeof SATS_MODELS)[number];

const [ROWS, COLUMNS] = [3, 6];
const LOTS = range(ROWS * COLUMNS);

const nameOf = (lot: number): string => `good${lot}`;

function drawValues(
  random: JavaRandom,
  lots: readonly number[],
  rangeOf: (lot: number) => [low: number, high: number],
): Record<string, number> {
  const draw = ([low, high]: [number, number]): number => low + random.nextDouble() * (high - low);
  return Object.fromEntries(lots.map((lot) => [nameOf(lot), draw(rangeOf(lot))]));
}

/** Six regional bidders, and then the national one. */
function gsvm(child: () => JavaRandom): ValuationSpec[] {
  const topOf = (lot: number): number => (lot >= 4 && lot <= 7 ? 40 : 20);
  const regional = range(6).map((seat): ValuationSpec => {
    const lots = ascending([...range(4).map((step) => (2 * seat + step) % 12), 12 + seat, 12 + ((seat + 1) % 6)]);
    return { type: "gsvm", baseValues: drawValues(child(), lots, (lot) => [0, topOf(lot)]), mostUnits: 4 };
  });
  return [...regional, { type: "gsvm", baseValues: drawValues(child(), range(12), (lot) => [0, topOf(lot) / 2]) }];
}

/** Up, right, down and left. */
function lotsBeside(lot: number): number[] {
  const column = lot % COLUMNS;
  const beside = [lot - COLUMNS, column < COLUMNS - 1 ? lot + 1 : -1, lot + COLUMNS, column > 0 ? lot - 1 : -1];
  return beside.filter((other) => other >= 0 && other < LOTS.length);
}

/** The national bidder, and then five regional ones. */
function lsvm(child: () => JavaRandom): ValuationSpec[] {
  return range(6).map((seat): ValuationSpec => {
    const placing = child();
    const home = placing.nextInt(ROWS) * COLUMNS + placing.nextInt(COLUMNS);
    const rows = range(ROWS).map((row) => LOTS.slice(row * COLUMNS, (row + 1) * COLUMNS).map(nameOf));
    if (seat === 0) return { type: "lsvm", baseValues: drawValues(child(), LOTS, () => [3, 9]), rows, a: 320, b: 10 };
    const near = new Set([home, ...lotsBeside(home), ...lotsBeside(home).flatMap(lotsBeside)]);
    return { type: "lsvm", baseValues: drawValues(child(), [...near], () => [3, 20]), rows, a: 160, b: 4 };
  });
}

function javaSeed(seed: string | number): bigint {
  const text = String(seed);
  if (/^-?\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return BigInt(text);
  throw invalidInput(`the seed of a SATS model must be a whole number that fits in 64 bits, not ${quote(text)}`);
}

export function isSatsModel(type: string): type is SatsModel {
  return SATS_MODELS.some((model) => model === type);
}

export function satsMarket(model: SatsModel, seed: string | number): Market {
  const master = new JavaRandom(javaSeed(seed));
  const child = (): JavaRandom => new JavaRandom(master.nextLong());
  // No value depends on the first child.
  child();
  return {
    name: `${model.toUpperCase()}, seed ${seed}`,
    items: LOTS.map((lot) => ({ name: nameOf(lot), reserve: 0 })),
    bidders: { gsvm, lsvm }[model](child).map((valuation, seat) => ({ name: `bidder${seat}`, valuation })),
  };
}
