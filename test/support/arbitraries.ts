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

/** Every type, `or` too, with lists of values and packages of counts. `lots` are { name, quantity }. */
export function valuationsWithUnits(lots) {
  const byLot = (some, make, options) =>
    fc.record(Object.fromEntries(some.map((lot) => [lot.name, make(lot.quantity ?? 1)])), options);
  const listUpTo = (quantity) =>
    fc.oneof(
      amount,
      some(amount, quantity).map((list) => list.sort((a, b) => b - a)),
      amount.map((value) => Array(quantity).fill(value)),
    );
  const values = fc.oneof(
    { weight: 3, arbitrary: byLot(lots, listUpTo, { requiredKeys: [] }) },
    byLot(lots, () => amount),
  );
  const items = fc.subarray(lots, { minLength: 1, maxLength: Math.min(3, lots.length) }).chain((own) =>
    fc.oneof(
      fc.constant(own.map(({ name }) => name)),
      byLot(own, (max) => fc.integer({ min: 1, max })),
    ),
  );
  const orBid = fc.record(
    { items, value: amount, group: fc.constantFrom("a", "b") },
    { requiredKeys: ["items", "value"] },
  );
  const plain = valuationsOn(lots.map(({ name }) => name));
  const withFields = (type, fields) =>
    fc.tuple(plain[type], fc.record(fields)).map(([spec, own]) => ({ ...spec, ...own }));
  const halves = [lots.slice(0, lots.length >> 1), lots.slice(lots.length >> 1)];
  return {
    ...plain,
    ...Object.fromEntries(
      ["additive", "unit-demand", "ranked", "budget-additive"].map((type) => [type, withFields(type, { values })]),
    ),
    xos: withFields("xos", { clauses: some(values, 3) }),
    xor: withFields("xor", { bids: some(fc.record({ items, value: amount }), 6) }),
    or: fc.record(
      { type: fc.constant("or"), bids: some(orBid, 7), budget: amount.map((value) => 2 * value), mostUnits: fc.nat(6) },
      { requiredKeys: ["type", "bids"] },
    ),
    ...(lots.length > 1 && { sum: withFields("sum", { parts: fc.tuple(...halves.map(anyValuationWithUnits)) }) }),
  };
}

export const anyValuationWithUnits = (lots) => fc.oneof(...Object.values(valuationsWithUnits(lots)));

/** As `markets`, with a lot for each of `quantities`, such as [3, 2, 1]. `valuation` gets the lots. */
export function marketsWithUnits(quantities, mostBidders, valuation = anyValuationWithUnits) {
  const lots = itemNames(quantities.length).map((name, at) => ({ name, quantity: quantities[at] }));
  return markets(lots.length, mostBidders, () => valuation(lots)).map((market) => ({
    ...market,
    items: market.items.map((item, at) => ({ ...item, quantity: quantities[at] })),
  }));
}

export const forAll = (numRuns, ...property) => fc.assert(fc.asyncProperty(...property), { numRuns, seed: 20261220 });

const packages = (items) => {
  const bid = fc.record({
    items: fc.subarray(items, { minLength: 1, maxLength: 3 }),
    value: fc.integer({ min: 10, max: 30 }),
  });
  const worth = bid.map(({ items, value }) => ({ items, value: value * items.length }));
  return fc.record({ type: fc.constant("xor"), bids: fc.array(worth, { minLength: 1, maxLength: 2 }) });
};

/** Mostly bidders with a package or two, so that VCG is often outside the core. */
export const packageMarkets = (itemCount, seats) =>
  fc
    .tuple(
      markets(itemCount, 2),
      fc.array(packages(itemNames(itemCount)), { minLength: seats - 2, maxLength: seats - 2 }),
    )
    .map(([{ items, bidders }, more]) => marketOf(items, [...more, ...bidders.map(({ valuation }) => valuation)]));
