// Definitions written straight from the specification, sharing no code with the product.
import loadHighs from "highs";

export const subsetsOf = (things) =>
  things.reduce((subsets, thing) => subsets.flatMap((subset) => [subset, [...subset, thing]]), [[]]);
export const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const worth = (values, bundle) => bundle.map((item) => values[item] ?? 0);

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
      return Math.max(
        0,
        ...spec.bids.filter((bid) => bid.items.every((item) => bundle.includes(item))).map((bid) => bid.value),
      );
    default:
      return total(spec.parts.map((part) => trueValue(part, bundle)));
  }
}

export function expectedValue(spec, bundle, chanceOf) {
  const chance = (kept) =>
    bundle.reduce((product, item) => product * (kept.includes(item) ? chanceOf(item) : 1 - chanceOf(item)), 1);
  return total(subsetsOf(bundle).map((kept) => chance(kept) * trueValue(spec, kept)));
}

export const namesOf = (market) => market.items.map((item) => item.name ?? item);
const reservesOf = (market, bundle) =>
  total(market.items.filter((item) => bundle.includes(item.name)).map((item) => item.reserve));

const highs = await loadHighs();

/** The configuration LP with a column for every bundle. */
export function fullLp(market, q = 1) {
  const columns = market.bidders.flatMap(({ valuation }, seat) =>
    subsetsOf(namesOf(market)).map((bundle, at) => ({
      name: `x${seat}_${at}`,
      rows: [seat, ...bundle],
      weight: expectedValue(valuation, bundle, () => q) - q * reservesOf(market, bundle),
    })),
  );
  const useful = columns.filter(({ weight }) => weight > 1e-12);
  if (useful.length === 0) return 0;
  const rows = [...new Set(useful.flatMap((column) => column.rows))].map((row) =>
    useful.filter((column) => column.rows.includes(row)),
  );
  const constraints = rows.map((row, at) => `c${at}: ${row.map(({ name }) => name).join(" + ")} <= 1`);
  const objective = useful.map(({ weight, name }) => `${weight.toFixed(14)} ${name}`).join(" + ");
  return highs.solve(`Maximize\n o: ${objective}\nSubject To\n${constraints.join("\n")}\nEnd`, { output_flag: false })
    .ObjectiveValue;
}

/** The best allocation's welfare, over every way to hand out the items. */
export function integerOptimum(market) {
  const best = (seat, left) => {
    if (seat === market.bidders.length) return 0;
    const withBundle = (bundle) =>
      trueValue(market.bidders[seat].valuation, bundle) -
      reservesOf(market, bundle) +
      best(
        seat + 1,
        left.filter((item) => !bundle.includes(item)),
      );
    return Math.max(...subsetsOf(left).map(withBundle));
  };
  return best(0, namesOf(market));
}

/** W and each W − W₋ᵢ. */
export function optimumBy(solve, market) {
  const objective = solve(market);
  return [
    objective,
    ...market.bidders.map((_, seat) => objective - solve({ ...market, bidders: market.bidders.toSpliced(seat, 1) })),
  ];
}
