import { LotwiseError } from "../shared/basics/errors.js";
import { LIMITS } from "../shared/basics/limits.js";
import { type Random, randomInteger, sample, seededRandom } from "../shared/basics/random.js";
import { priceOf, range, sum } from "../shared/bundles/bundles.js";
import { ValuationLoader } from "../shared/valuations/load.js";
import type { SpecOf } from "../shared/valuations/reader.js";
import { usefulUnits } from "../shared/valuations/valuation.js";
import { printTable } from "./measure.js";

const SEEDS = 1;
const LIST_LENGTH = 200;

interface Shape {
  lots: number;
  quantity: number;
  /** The lots of one package, and how many units of each. */
  packageOf(bid: number, lots: number, random: Random): [number, number][];
}

const anyLots =
  (least: number, most: number, units: number): Shape["packageOf"] =>
  (_, lots, random) =>
    sample(random, range(lots), least + randomInteger(random, most - least + 1)).map((lot) => [
      lot,
      1 + randomInteger(random, units),
    ]);

const shapesOf = (bids: number): Record<string, Shape> => ({
  "no overlap": { lots: bids, quantity: 1, packageOf: (bid) => [[bid, 1]] },
  "2 to 4 of 40 lots": { lots: 40, quantity: 1, packageOf: anyLots(2, 4, 1) },
  "5 to 8 of 150 lots": { lots: 150, quantity: 1, packageOf: anyLots(5, 8, 1) },
  "rings of three": {
    lots: bids + 2,
    quantity: 1,
    packageOf: (bid) => [bid, bid - (bid % 3) + ((bid + 1) % 3)].map((lot) => [lot, 1]),
  },
  "1 to 3 of 15 lots of 8": { lots: 15, quantity: 8, packageOf: anyLots(1, 3, 3) },
  "one lot of 300": { lots: 1, quantity: 300, packageOf: anyLots(1, 1, 30) },
  "both of 2 lots of 100": { lots: 2, quantity: 100, packageOf: anyLots(2, 2, 10) },
  "1 to 3 of 3 lots of 200": { lots: 3, quantity: 200, packageOf: anyLots(1, 3, 20) },
  "all of 5 lots of 200": { lots: 5, quantity: 200, packageOf: anyLots(5, 5, 20) },
});

/** A package's value, from the worth of its units. Prices follow that worth, so all but the first make ties. */
const VALUES: Record<string, (worth: number, random: Random, meanWorth: number) => number> = {
  scattered: (worth, random) => worth * (0.7 + 0.6 * random()),
  "in step with prices": (worth) => worth,
  "in step, plus 10": (worth) => worth + 10,
  "all equal": (_worth, _random, meanWorth) => meanWorth,
};

interface Timings {
  demand: number[];
  value: number[];
  list: number[];
  stopped: number;
}

function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function measure(
  bidCount: number,
  shape: Shape,
  valueFor: (typeof VALUES)[string],
  seed: number,
  timings: Timings,
): void {
  const random = seededRandom(seed, "or");
  const cents = (amount: number): number => Math.round(100 * amount) / 100;
  const worth = range(shape.lots).map(() => cents(20 + 80 * random()));
  const packages = range(bidCount).map((bid) => shape.packageOf(bid, shape.lots, random));
  const totals = packages.map((lots) => sum(lots.map(([lot, count]) => count * worth[lot])));
  const bids = packages.map((lots, bid) => ({
    items: Object.fromEntries(lots.map(([lot, count]) => [`lot${lot}`, count])),
    value: cents(valueFor(totals[bid], random, sum(totals) / bidCount)),
  }));
  const grouped = bids.map((bid) => ({ ...bid, group: `group${randomInteger(random, bidCount / 2)}` }));
  const loader = new ValuationLoader(worth.map((_, lot) => ({ name: `lot${lot}`, quantity: shape.quantity })));
  const budget = cents(0.2 * sum(bids.map(({ value }) => value))) + 0.005;
  const mostUnits = Math.ceil(0.2 * sum(packages.flat().map(([, count]) => count))) | 1;
  const specs: Omit<SpecOf<"or">, "type">[] = [
    { bids },
    { bids, budget },
    { bids, mostUnits },
    { bids: grouped, budget, mostUnits },
  ];

  const time = <T>(times: number[], work: () => T): T | undefined => {
    const began = processorMilliseconds();
    try {
      return work();
    } catch (error) {
      if (!(error instanceof LotwiseError)) throw error;
      timings.stopped++;
      return undefined;
    } finally {
      times.push(processorMilliseconds() - began);
    }
  };
  for (const spec of specs) {
    const valuation = loader.load({ type: "or", ...spec });
    time(timings.value, () => valuation.value(usefulUnits(valuation)));
    for (const level of [0.01, 0.5, 0.9]) {
      const prices = worth.map((amount) => level * amount);
      const best = time(timings.demand, () => valuation.thinned(1).demand(prices));
      const value = best && time(timings.value, () => valuation.value(best));
      if (!best || !value || level !== 0.5) continue;
      let listed = 0;
      time(timings.list, () =>
        valuation.enumerate(prices, 0.99 * (value - priceOf(best, prices)), () => ++listed < LIST_LENGTH),
      );
    }
  }
}

export async function benchOrValuation(sizes: string[]): Promise<void> {
  const figures = (times: number[]): string =>
    [times.toSorted((a, b) => a - b)[times.length >> 1], Math.max(...times)].map((time) => time.toFixed(1)).join(" / ");
  for (const bids of sizes.length > 0 ? sizes.map(Number) : [LIMITS.orBids]) {
    const rows = Object.entries(shapesOf(bids)).flatMap(([packages, shape]) =>
      Object.entries(VALUES).map(([values, valueFor]) => {
        const timings: Timings = { demand: [], value: [], list: [], stopped: 0 };
        for (const seed of range(SEEDS)) measure(bids, shape, valueFor, seed, timings);
        return [packages, values, ...[timings.demand, timings.value, timings.list].map(figures), timings.stopped];
      }),
    );
    printTable(
      `An or valuation of ${bids} bids: alone, with a budget, with mostUnits, and with both and groups (median / worst ms of processor time)`,
      ["Packages", "Values", "Demand", "Value", "List", "Stopped at the limit on steps"],
      rows,
    );
  }
}
