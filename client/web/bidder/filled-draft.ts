import { ascending, groupBy } from "../../../shared/bundles/bundles.js";
import { type Item, quantityOf, type ValuationSpec } from "../../../shared/protocol/market.js";
import type { SpecOf } from "../../../shared/valuations/reader.js";
import { lotsIn, runsOf } from "../../../shared/words/read-back.js";
import { typed } from "../common/typed-amounts.js";
import { blankValues, type DraftPackage, type DraftValues } from "./draft.js";

type NumberOf = (name: string) => number;

function packagesOf(groups: SpecOf<"xor">["bids"][], numberOf: NumberOf): DraftPackage[] {
  return groups.flatMap((bids) =>
    bids.map(({ items, value }, at) => ({
      items: ascending(lotsIn(items).map(([name]) => numberOf(name))),
      counts: Object.fromEntries(lotsIn(items).map(([name, units]) => [numberOf(name), String(units)])),
      value: typed(value),
      orElse: at > 0,
    })),
  );
}

function lotFields(values: SpecOf<"additive">["values"], numberOf: NumberOf): Partial<DraftValues> {
  const fields: Pick<DraftValues, "values" | "counts" | "further"> = { values: {}, counts: {}, further: {} };
  for (const [name, list] of Object.entries(values)) {
    const [first, ...further] = runsOf([list].flat().filter((value) => value > 0)).map(({ length, value }) => ({
      count: String(length),
      value: typed(value),
    }));
    if (!first) continue;
    const item = numberOf(name);
    fields.values[item] = first.value;
    fields.counts[item] = first.count;
    fields.further[item] = further;
  }
  return fields;
}

/** Bids on one unit go beside their lots, where they can. */
function combinedFields({ bids }: SpecOf<"or">, items: readonly Item[], numberOf: NumberOf): Partial<DraftValues> {
  const wanted = bids.filter(({ value }) => value > 0);
  const groups = [...groupBy(wanted, (bid) => bid.group ?? bid).values()].sort(
    (a, b) => Number(a.length > 1) - Number(b.length > 1),
  );
  const singles = new Map<string, number[]>();
  const [eitherOr, packages] = [[] as number[][], [] as typeof groups];
  for (const group of groups) {
    const names = group.flatMap((bid) =>
      lotsIn(bid.items).flatMap(([name, units]) => (units === 1 ? [name] : [name, name])),
    );
    const areSingles = names.length === group.length && new Set(names).size === names.length;
    if (!areSingles || (group.length > 1 && names.some((name) => singles.has(name)))) {
      packages.push(group);
      continue;
    }
    for (const [at, name] of names.entries())
      if (!singles.get(name)?.push(group[at].value)) singles.set(name, [group[at].value]);
    if (group.length > 1) eitherOr.push(ascending(names.map(numberOf)));
  }
  const values = [...singles].map(([name, list]) => [
    name,
    list.sort((a, b) => b - a).slice(0, quantityOf(items[numberOf(name)])),
  ]);
  return { ...lotFields(Object.fromEntries(values), numberOf), eitherOr, packages: packagesOf(packages, numberOf) };
}

function weightFields(weights: readonly number[]): Partial<DraftValues> {
  const counting = weights.filter((weight) => weight > 0);
  if (counting.every((weight) => weight === 1)) return { mostUnits: String(counting.length) };
  const percents = weights.slice(1).map((weight) => typed(Number((100 * weight).toPrecision(14))));
  return { diminishing: true, percents };
}

/** Nothing, if the form cannot say it. */
function fieldsOf(spec: ValuationSpec, items: readonly Item[], numberOf: NumberOf): Partial<DraftValues> | undefined {
  if (("budget" in spec && spec.budget === 0) || ("mostUnits" in spec && spec.mostUnits === 0)) return undefined;
  if (spec.type === "xor") return { packages: packagesOf([spec.bids.filter(({ value }) => value > 0)], numberOf) };
  if (spec.type === "or")
    return {
      ...combinedFields(spec, items, numberOf),
      budget: typed(spec.budget),
      mostUnits: String(spec.mostUnits ?? ""),
    };
  if (!("values" in spec) || (spec.type === "ranked" && spec.weights[0] !== 1)) return undefined;
  return {
    ...lotFields(spec.values, numberOf),
    ...(spec.type === "unit-demand" && { mostUnits: "1" }),
    ...(spec.type === "budget-additive" && { budget: typed(spec.budget) }),
    ...(spec.type === "ranked" && weightFields(spec.weights)),
  };
}

/** The form, filled in with values that were dealt or lodged. `name` is for those that it can hold only as a file. */
export function draftOf(spec: ValuationSpec, items: readonly Item[], name: string): DraftValues {
  const numbers = new Map(items.map(({ name }, item) => [name, item]));
  const fields = fieldsOf(spec, items, (name) => numbers.get(name) as number) ?? {
    kind: "file",
    file: { name, valuation: spec },
  };
  return { ...blankValues(), ...fields };
}
