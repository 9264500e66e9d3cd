import { type Random, randomInteger, sample } from "../basics/random.js";
import { ascending, sum } from "../bundles/bundles.js";
import type { ValuationSpec } from "../protocol/market.js";
import { between, cents, type Lot, taste } from "./lots.js";

/** Up to six overlapping patches of a square grid, each worth more than its parts. */
export function regionsValuation(random: Random, lots: readonly Lot[], common: number): ValuationSpec {
  const side = Math.ceil(Math.sqrt(lots.length));
  const own = lots.map((lot) => taste(random, lot, common));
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

/** With `common` at 0, it has nothing to do with anyone else's. */
function blended(random: Random, worth: number, common: number): number {
  return cents(common * worth + (1 - common) * between(random, 20, 100));
}

/** She can use up to four lots, each a little less than the one before. */
function ranked(random: Random, lots: readonly Lot[], worthOf: (lot: Lot) => number): ValuationSpec {
  return {
    type: "ranked",
    values: Object.fromEntries(lots.map((lot) => [lot.name, worthOf(lot)])),
    weights: [1, 0.9, 0.8, 0.7].slice(0, 1 + randomInteger(random, 4)),
  };
}

/** Everyone wants every lot, as with the seats of a theatre. */
export function agreedValuation(random: Random, lots: readonly Lot[], common: number): ValuationSpec {
  return ranked(random, lots, ({ worth }) => blended(random, worth, common));
}

/** Tickets that are typed one by one. */
export function identicalValuation(random: Random, lots: readonly Lot[], common: number): ValuationSpec {
  const value = blended(random, 60, common);
  return ranked(random, lots, () => value);
}

/** One package of up to five lots. */
export function singleBid(random: Random, lots: readonly Lot[], common: number): ValuationSpec {
  const some = sample(random, lots, 1 + randomInteger(random, 5));
  const value = cents(sum(some.map(({ worth }) => blended(random, worth, common))));
  return { type: "xor", bids: [{ items: some.map(({ name }) => name), value }] };
}
