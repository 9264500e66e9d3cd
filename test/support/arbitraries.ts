import fc from "fast-check";

export const itemNames = (count) => Array.from({ length: count }, (_, item) => `item${item}`);

// Small whole numbers make ties and zeros common.
export const amount = fc.oneof(
  fc.integer({ min: 0, max: 6 }),
  fc.integer({ min: 1, max: 9999 }).map((cents) => cents / 100),
);

const entries = (keys, value) => fc.record(Object.fromEntries(keys.map((key) => [key, value])), { requiredKeys: [] });
const some = (thing, maxLength) => fc.array(thing, { maxLength });
const NEEDS = ["a", "b", "c", "d"];

export function valuationsOn(items) {
  const values = entries(items, amount);
  const bundle = fc.subarray(items, { minLength: 1 });
  const falling = some(fc.constantFrom(0, 0.3, 0.5, 1, 1.5), 4).map((weights) => weights.sort((a, b) => b - a));
  const fields = {
    additive: { values },
    "unit-demand": { values },
    ranked: { values, weights: falling },
    "budget-additive": { values, budget: amount },
    coverage: {
      weights: fc.record(Object.fromEntries(NEEDS.map((need) => [need, amount]))),
      covers: entries(items, fc.subarray(NEEDS)),
    },
    xos: { clauses: some(values, 3) },
    "set-cover": { sets: some(bundle, 4), unit: amount },
    xor: { bids: some(fc.record({ items: bundle, value: amount }), 9) },
  };
  if (items.length > 1)
    fields.sum = {
      parts: fc.tuple(anyValuation(items.slice(0, items.length >> 1)), anyValuation(items.slice(items.length >> 1))),
    };
  return Object.fromEntries(
    Object.entries(fields).map(([type, own]) => [type, fc.record({ type: fc.constant(type), ...own })]),
  );
}

export const anyValuation = (items) => fc.oneof(...Object.values(valuationsOn(items)));

export const marketOf = (items, valuations) => ({
  items,
  bidders: valuations.map((valuation, seat) => ({ name: `bidder${seat}`, valuation })),
});

export function markets(itemCount, mostBidders, valuation = anyValuation) {
  const names = itemNames(itemCount);
  const items = fc.tuple(
    ...names.map((name) => fc.record({ name: fc.constant(name), reserve: fc.constantFrom(0, 0, 0, 1, 7.5) })),
  );
  return fc
    .tuple(items, fc.array(valuation(names), { minLength: 2, maxLength: mostBidders }))
    .map(([own, valuations]) => marketOf(own, valuations));
}

export const forAll = (numRuns, ...property) => fc.assert(fc.asyncProperty(...property), { numRuns, seed: 20261220 });
