// Tenders and the organiser's rules by trying every award, sharing no code with the product.
import fc from "fast-check";
import { total } from "./brute-force.js";

const countsIn = ({ items }) => (Array.isArray(items) ? Object.fromEntries(items.map((name) => [name, 1])) : items);
const unitsOf = (award, names = Object.keys(award)) => total(names.map((name) => award[name] ?? 0));

/** Every award that an offer allows, at its least price. */
export function contractsOf({ bids, fixed = 0, mostUnits = Infinity, discounts = [] }) {
  let ways = [{ award: {}, listed: 0, groups: [] }];
  for (const [at, bid] of bids.entries()) {
    const { least = 1, most = 1, group = at } = bid;
    const times = Array.from({ length: most - least + 1 }, (_, more) => least + more);
    const taking = ({ award, listed, groups }, count) => {
      const more = { ...award };
      for (const [name, units] of Object.entries(countsIn(bid))) more[name] = (more[name] ?? 0) + units * count;
      return { award: more, listed: listed + count * bid.price + (bid.fixed ?? 0), groups: [...groups, group] };
    };
    ways = ways.flatMap((way) => [
      way,
      ...(way.groups.includes(group) ? [] : times.map((count) => taking(way, count))),
    ]);
  }
  const cheapest = new Map();
  for (const { award, listed, groups } of ways.filter((way) => unitsOf(way.award) <= mostUnits)) {
    const off = Math.max(0, ...discounts.map(({ from, percent }) => (unitsOf(award) >= from ? percent : 0)));
    const price = groups.length > 0 ? (listed + fixed) * (1 - off / 100) : 0;
    const key = String(Object.entries(award).sort());
    if (!(cheapest.get(key)?.price <= price)) cheapest.set(key, { award, price });
  }
  return [...cheapest.values()];
}

/** `shares` are in the bidders' order, each with its `award` and `price`. */
export function meets(market, shares, rules = market.rules ?? []) {
  return rules.every(({ count, per, least = 0, most = Infinity, ...rule }) => {
    const lots = rule.items ?? market.items.map((item) => item.name ?? item);
    const counted = shares.filter((_, at) => rule.bidders?.includes(market.bidders[at].name) ?? true);
    const within = (some, names) => {
      const each = some.map(({ award, price }) => {
        const units = unitsOf(award, names);
        return count === "spend" ? price : count === "units" ? units : Number(units > 0);
      });
      return total(each) >= least && total(each) <= most + 1e-9;
    };
    if (per === "lot") return lots.every((lot) => within(counted, [lot]));
    if (per === "bidder") return counted.every((share) => unitsOf(share.award, lots) === 0 || within([share], lots));
    return within(counted, lots);
  });
}

export function costOf({ items, bidders, overbuy }, shares) {
  const lacking = items.map(({ name, quantity = 1, ceiling = Infinity }) => {
    const short = quantity - total(shares.map(({ award }) => award[name] ?? 0));
    return short > 0 ? short * ceiling : short < 0 && !overbuy ? Infinity : 0;
  });
  return total(lacking) + total(shares.map(({ price }, at) => price * (1 + (bidders[at].handicap ?? 0) / 100)));
}

export function* combinations([first, ...rest]) {
  if (!first) yield [];
  else for (const others of combinations(rest)) for (const own of first) yield [own, ...others];
}

/** Infinity if no award meets the rules. `absent` are seats that make no offer. */
export function leastCostOf(tender, rules = tender.rules ?? [], absent = []) {
  const options = tender.bidders.map(({ offer }, at) => contractsOf(absent.includes(at) ? { bids: [] } : offer));
  let least = Infinity;
  for (const shares of combinations(options)) {
    const cost = costOf(tender, shares);
    if (cost < least && meets(tender, shares, rules)) least = cost;
  }
  return least;
}

const LOTS = ["A", "B", "C"];
export const SUPPLIERS = ["North", "South", "West"];
// Small whole numbers make ties common.
const price = fc.oneof(
  fc.integer({ min: 1, max: 6 }),
  fc.integer({ min: 1, max: 999 }).map((cents) => cents / 100),
);
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });

const bid = fc
  .tuple(
    some(
      {
        items: fc.oneof(
          fc.subarray(LOTS, { minLength: 1, maxLength: 2 }),
          fc.constantFrom(...LOTS).map((lot) => ({ [lot]: 2 })),
        ),
        price,
        fixed: price,
        group: fc.constant("either"),
      },
      ["items", "price"],
    ),
    fc.constantFrom({}, { most: 2 }, { most: 3 }, { least: 2, most: 3 }),
  )
  .map(([own, range]) => ({ ...own, ...range }));

const offer = some(
  {
    bids: fc.array(bid, { minLength: 1, maxLength: 3 }),
    fixed: price,
    mostUnits: fc.integer({ min: 2, max: 6 }),
    discounts: fc.array(some({ from: fc.integer({ min: 1, max: 5 }), percent: fc.nat(60) }, ["from", "percent"]), {
      maxLength: 2,
    }),
  },
  ["bids"],
);

/** `capsOnly` leaves out what VCG, core and sales do not allow. */
export function rules(lots, bidders, capsOnly) {
  const scope = { items: fc.subarray(lots, { minLength: 1 }), bidders: fc.subarray(bidders, { minLength: 1 }) };
  const bounds = capsOnly
    ? fc.constantFrom({ most: 1 }, { most: 2 }, { most: 3 })
    : fc.constantFrom({ most: 1 }, { most: 2 }, { least: 1 }, { least: 2 }, { least: 2, most: 3 });
  const counted = (count, ...pers) =>
    fc
      .tuple(some({ ...scope, per: fc.constantFrom(...pers) }), bounds)
      .map(([own, both]) => ({ count, ...own, ...both }));
  const spend = some(
    {
      count: fc.constant("spend"),
      most: fc.integer({ min: 3, max: 25 }),
      bidders: scope.bidders,
      per: fc.constant("bidder"),
    },
    ["count", "most"],
  );
  return fc.array(
    fc.oneof(counted("winners", "lot"), counted("units", "lot", "bidder"), ...(capsOnly ? [] : [spend])),
    {
      maxLength: 2,
    },
  );
}

/** With `forVcg`, only terms that VCG and core allow. */
export function tenders(forVcg = false) {
  const item = (name) =>
    fc.oneof(
      {
        weight: 4,
        arbitrary: some(
          { name: fc.constant(name), quantity: fc.integer({ min: 1, max: 4 }), ceiling: price.map((own) => 2 * own) },
          ["name", "ceiling"],
        ),
      },
      ...(forVcg ? [] : [fc.constant({ name, quantity: 2 })]),
    );
  const bidder = (name) =>
    some({ name: fc.constant(name), offer, ...(!forVcg && { handicap: fc.constantFrom(-20, 10, 50) }) }, [
      "name",
      "offer",
    ]);
  return some(
    {
      side: fc.constant("buy"),
      items: fc.tuple(...LOTS.map(item)),
      bidders: fc.tuple(...SUPPLIERS.map(bidder)),
      overbuy: fc.boolean(),
      rules: rules(LOTS, SUPPLIERS, forVcg),
    },
    ["side", "items", "bidders", "rules"],
  );
}
