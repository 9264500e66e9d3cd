// Definitions written straight from the specification, sharing no code with the product.
// A bundle is a list of names, with a lot once for each unit.
import loadHighs from "highs";

export const subsetsOf = (things) =>
  things.reduce((subsets, thing) => subsets.flatMap((subset) => [subset, [...subset, thing]]), [[]]);
export const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const countIn = (bundle, item) => bundle.filter((other) => other === item).length;
const worth = (values, bundle) =>
  bundle.map((item, at) => [values[item]].flat()[countIn(bundle.slice(0, at), item)] ?? 0);
const unitsIn = ({ items }) =>
  Array.isArray(items) ? items : Object.entries(items).flatMap(([name, count]) => Array(count).fill(name));
const liesIn = (part, bundle) => part.every((item) => countIn(part, item) <= countIn(bundle, item));
const less = (bundle, part) => bundle.filter((item, at) => countIn(bundle.slice(0, at), item) >= countIn(part, item));

/** The different bundles within `units`. */
export const bundlesOf = (units) =>
  [...new Set(units)].reduce(
    (bundles, item) =>
      bundles.flatMap((bundle) =>
        Array.from({ length: countIn(units, item) + 1 }, (_, count) => [...bundle, ...Array(count).fill(item)]),
      ),
    [[]],
  );

function bestTotal(bids, left, unitsLeft) {
  if (bids.length === 0) return 0;
  const [bid, ...rest] = bids;
  const [units, passing] = [unitsIn(bid), bestTotal(rest, left, unitsLeft)];
  if (units.length > unitsLeft || !liesIn(units, left)) return passing;
  const allowed = rest.filter(({ group }) => group === undefined || group !== bid.group);
  return Math.max(passing, bid.value + bestTotal(allowed, less(left, units), unitsLeft - units.length));
}

export function trueValue(spec, bundle) {
  switch (spec.type) {
    case "additive":
      return total(worth(spec.values, bundle));
    case "unit-demand":
      return Math.max(0, ...worth(spec.values, bundle));
    case "ranked":
      return total(
        worth(spec.values, bundle)
          .sort((a, b) => b - a)
          .map((value, rank) => value * (spec.weights[rank] ?? 0)),
      );
    case "budget-additive":
      return Math.min(spec.budget, total(worth(spec.values, bundle)));
    case "coverage":
      return total(worth(spec.weights, [...new Set(bundle.flatMap((item) => spec.covers[item] ?? []))]));
    case "xos":
      return Math.max(0, ...spec.clauses.map((clause) => total(worth(clause, bundle))));
    case "set-cover": {
      const wanted = bundle.filter((item) => spec.sets.flat().includes(item));
      const covers = subsetsOf(spec.sets).filter((sets) => wanted.every((item) => sets.flat().includes(item)));
      return spec.unit * Math.min(...covers.map((sets) => sets.length));
    }
    case "xor":
      return Math.max(0, ...spec.bids.filter((bid) => liesIn(unitsIn(bid), bundle)).map((bid) => bid.value));
    case "or":
      return Math.min(spec.budget ?? Infinity, bestTotal(spec.bids, bundle, spec.mostUnits ?? Infinity));
    default:
      return total(spec.parts.map((part) => trueValue(part, bundle)));
  }
}

/** Each unit is kept with the chance that `chanceOf` gives for its name and its place in the bundle. */
export function expectedValue(spec, bundle, chanceOf) {
  const over = (kept, at) => {
    if (at === bundle.length) return trueValue(spec, kept);
    const chance = chanceOf(bundle[at], at);
    return (
      (chance > 0 ? chance * over([...kept, bundle[at]], at + 1) : 0) +
      (chance < 1 ? (1 - chance) * over(kept, at + 1) : 0)
    );
  };
  return over([], 0);
}

export const namesOf = (market) => market.items.map((item) => item.name ?? item);
/** The bundle of everything on sale. */
export const unitsOf = (market) => market.items.flatMap((item) => Array(item.quantity ?? 1).fill(item.name ?? item));
const reservesOf = (market, bundle) =>
  total(market.items.map((item) => (item.reserve ?? 0) * countIn(bundle, item.name)));

const highs = await loadHighs();

/** The configuration LP with a column for every bundle. */
export function fullLp(market, q = 1) {
  const columns = market.bidders.flatMap(({ valuation }, seat) =>
    bundlesOf(unitsOf(market)).map((bundle, at) => ({
      name: `x${seat}_${at}`,
      rows: [seat, ...bundle],
      weight: expectedValue(valuation, bundle, () => q) - q * reservesOf(market, bundle),
    })),
  );
  const useful = columns.filter(({ weight }) => weight > 1e-12);
  if (useful.length === 0) return 0;
  const constraints = [...new Set(useful.flatMap((column) => column.rows))].map((row, at) => {
    const terms = useful
      .filter(({ rows }) => rows.includes(row))
      .map(({ name, rows }) => `${countIn(rows, row)} ${name}`);
    return `c${at}: ${terms.join(" + ")} <= ${typeof row === "number" ? 1 : countIn(unitsOf(market), row)}`;
  });
  const objective = useful.map(({ weight, name }) => `${weight.toFixed(14)} ${name}`).join(" + ");
  return highs.solve(`Maximize\n o: ${objective}\nSubject To\n${constraints.join("\n")}\nEnd`, { output_flag: false })
    .ObjectiveValue;
}

/** The best allocation's welfare, over every way to hand out the items. */
export function integerOptimum(market) {
  const [known, values] = [new Map(), new Map()];
  const netValue = (seat, bundle) => {
    const key = `${seat} ${bundle}`;
    if (!values.has(key))
      values.set(key, trueValue(market.bidders[seat].valuation, bundle) - reservesOf(market, bundle));
    return values.get(key);
  };
  const best = (seat, left) => {
    if (seat === market.bidders.length) return 0;
    const key = `${seat} ${left}`;
    if (known.has(key)) return known.get(key);
    const withBundle = (bundle) => netValue(seat, bundle) + best(seat + 1, less(left, bundle));
    return known.set(key, Math.max(...bundlesOf(left).map(withBundle))).get(key);
  };
  return best(0, unitsOf(market));
}

/** W and each W − W₋ᵢ. */
export function optimumBy(solve, market) {
  const objective = solve(market);
  return [
    objective,
    ...market.bidders.map((_, seat) => objective - solve({ ...market, bidders: market.bidders.toSpliced(seat, 1) })),
  ];
}

/** The least of `costs`·x over x ≥ 0, where each row says that the sum of its `members` lies from `least` to `most`. */
export function leastCost(costs, rows) {
  const terms = (members) => members.map((member) => `x${member}`).join(" + ");
  const constraints = rows.flatMap(({ members, least, most }, at) => [
    ...(least === undefined ? [] : [`l${at}: ${terms(members)} >= ${least.toFixed(12)}`]),
    ...(most === undefined ? [] : [`m${at}: ${terms(members)} <= ${most.toFixed(12)}`]),
  ]);
  const objective = costs.map((cost, at) => `${cost < 0 ? "-" : "+"} ${Math.abs(cost).toFixed(12)} x${at}`).join(" ");
  const solution = highs.solve(`Minimize\n o: ${objective}\nSubject To\n${constraints.join("\n")}\nEnd`, {
    output_flag: false,
  });
  if (solution.Status !== "Optimal") throw new Error(solution.Status);
  return solution.ObjectiveValue;
}
