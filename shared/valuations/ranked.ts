import { ascending, type Bundle } from "../bundles.js";
import { enumerateSubmodular } from "./enumerate.js";
import { type Chances, lazy, type Prices, type Thinned, type Valuation } from "./valuation.js";

export type ItemValues = ReadonlyMap<number, number>;

export function valuedItems(values: ItemValues): number[] {
  return ascending([...values].filter(([, value]) => value > 0).map(([item]) => item));
}

/** Moves the distribution of a count on by one trial. Counts past its end are dropped. */
function addTrial(distribution: Float64Array, chance: number): void {
  for (let count = distribution.length - 1; count >= 0; count--) {
    distribution[count] = distribution[count] * (1 - chance) + (count > 0 ? distribution[count - 1] * chance : 0);
  }
}

/** The expected weight of each of a bundle's items, best first, given the chance of keeping each. */
function expectedWeights(weights: readonly number[], chances: readonly number[]): number[] {
  const betterKept = new Float64Array(Math.min(weights.length, chances.length));
  betterKept[0] = 1;
  return chances.map((chance) => {
    const weight = betterKept.reduce((total, probability, count) => total + probability * weights[count], 0);
    addTrial(betterKept, chance);
    return chance * weight;
  });
}

/** A dynamic program over the items in value order; its state is how many have been taken. */
function rankedDemand(byValue: Bundle, worth: readonly number[], weights: readonly number[], prices: Prices): number[] {
  type Choice = { item: number; rest: Choice } | null;
  const utility = [0];
  const choice: Choice[] = [null];
  for (let at = 0; at < byValue.length; at++) {
    const item = byValue[at];
    if (worth[at] * weights[0] <= prices[item]) continue;
    for (let taken = utility.length - 1; taken >= 0; taken--) {
      const gain = worth[at] * weights[taken] - prices[item];
      if (gain > 0 && (taken + 1 === utility.length || utility[taken] + gain > utility[taken + 1])) {
        utility[taken + 1] = utility[taken] + gain;
        choice[taken + 1] = { item, rest: choice[taken] };
      }
    }
  }
  const bundle: number[] = [];
  for (let link = choice[utility.indexOf(Math.max(...utility))]; link; link = link.rest) bundle.push(link.item);
  return ascending(bundle);
}

export function ranked(values: ItemValues, weights: readonly number[]): Valuation {
  const items = weights[0] > 0 ? valuedItems(values) : [];
  const worthOf = (item: number): number => values.get(item) ?? 0;
  const byValue = items.toSorted((a, b) => worthOf(b) - worthOf(a));
  const worth = byValue.map(worthOf);

  const thinned = (q: number): Thinned => {
    const thinWeights = lazy(() =>
      expectedWeights(
        weights,
        items.map(() => q),
      ),
    );
    return {
      value(bundle) {
        // An insertion sort: bundles are short, and this is the bidder's hottest loop.
        const sorted: number[] = [];
        for (const item of bundle) {
          const value = worthOf(item);
          if (value === 0) continue;
          let at = sorted.length;
          for (; at > 0 && sorted[at - 1] < value; at--) sorted[at] = sorted[at - 1];
          sorted[at] = value;
        }
        const thin = thinWeights();
        let total = 0;
        for (let rank = 0; rank < sorted.length && rank < thin.length; rank++) total += sorted[rank] * thin[rank];
        return total;
      },
      demand: (prices) => rankedDemand(byValue, worth, thinWeights(), prices),
    };
  };

  const expected = (chances: Chances): number => {
    const present = byValue.filter((item) => chances.has(item));
    const thin = expectedWeights(
      weights,
      present.map((item) => chances.get(item) ?? 0),
    );
    return present.reduce((total, item, rank) => total + worthOf(item) * thin[rank], 0);
  };

  const plain = thinned(1);
  return { items, value: plain.value, expected, thinned, enumerate: enumerateSubmodular(items, plain) };
}

export function additive(values: ItemValues): Valuation {
  const items = valuedItems(values);
  const worthOf = (item: number): number => values.get(item) ?? 0;
  const thinned = (q: number): Thinned => ({
    value: (bundle) => q * bundle.reduce((total, item) => total + worthOf(item), 0),
    demand: (prices) => items.filter((item) => q * worthOf(item) > prices[item]),
  });
  const plain = thinned(1);
  return {
    items,
    value: plain.value,
    expected: (chances) => [...chances].reduce((total, [item, chance]) => total + chance * worthOf(item), 0),
    thinned,
    enumerate: enumerateSubmodular(items, plain),
  };
}
