import { ascending, groupBy } from "../../../shared/bundles/bundles.js";
import type { Item, ValuationSpec } from "../../../shared/protocol/market.js";
import type { SpecOf } from "../../../shared/valuations/reader.js";
import { lotsIn, runsOf } from "../../../shared/words/read-back.js";
import { typed } from "../common/typed-amounts.js";
import { blankValues, type DraftPackage, type DraftValues } from "./draft.js";

type NumberOf = (name: string) => number;

function packagesOf(groups: SpecOf<"xor">["bids"][], numberOf: NumberOf): DraftPackage[] {
  const packages = groups.flatMap((bids) =>
    bids.map(({ items, value }, at) => ({
      items: ascending(lotsIn(items).map(([name]) => numberOf(name))),
      counts: Object.fromEntries(lotsIn(items).map(([name, units]) => [numberOf(name), String(units)])),
      value: typed(value),
      orElse: at > 0,
    })),
  );
  return packages.length > 0 ? packages : blankValues().packages;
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

/** Nothing, if the form cannot say it. */
function fieldsOf(spec: ValuationSpec, numberOf: NumberOf): Partial<DraftValues> | undefined {
  if (("budget" in spec && spec.budget === 0) || ("mostUnits" in spec && spec.mostUnits === 0)) return undefined;
  if (spec.type === "xor") return { kind: "xor", packages: packagesOf([spec.bids], numberOf) };
  if (spec.type === "or") {
    return {
      kind: "or",
      packages: packagesOf([...groupBy(spec.bids, (bid) => bid.group ?? bid).values()], numberOf),
      budget: typed(spec.budget),
      mostUnits: String(spec.mostUnits ?? ""),
    };
  }
  if (!("values" in spec) || (spec.type === "ranked" && spec.weights[0] !== 1)) return undefined;
  return {
    kind: spec.type,
    ...lotFields(spec.values, numberOf),
    ...(spec.type === "budget-additive" && { budget: typed(spec.budget) }),
    ...(spec.type === "ranked" && {
      percents: spec.weights.slice(1).map((weight) => typed(Number((100 * weight).toPrecision(14)))),
    }),
  };
}

/** The form, filled in with values that were dealt or lodged. `name` is for those that it can hold only as a file. */
export function draftOf(spec: ValuationSpec, items: readonly Item[], name: string): DraftValues {
  const numbers = new Map(items.map(({ name }, item) => [name, item]));
  const fields = fieldsOf(spec, (name) => numbers.get(name) as number) ?? {
    kind: "file",
    file: { name, valuation: spec },
  };
  return { ...blankValues(), ...fields };
}
