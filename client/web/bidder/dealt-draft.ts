import { ascending, groupBy } from "../../../shared/bundles.js";
import type { Item, ValuationSpec } from "../../../shared/protocol/market.js";
import { lotsIn, runsOf } from "../../../shared/read-back.js";
import type { SpecOf } from "../../../shared/valuations/reader.js";
import { typed } from "../common/typed-amounts.js";
import { blankDraft, type Draft, type DraftPackage } from "./draft.js";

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
  return packages.length > 0 ? packages : blankDraft().packages;
}

function lotFields(values: SpecOf<"additive">["values"], numberOf: NumberOf): Partial<Draft> {
  const fields: Pick<Draft, "values" | "counts" | "further"> = { values: {}, counts: {}, further: {} };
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
function fieldsOf(dealt: ValuationSpec, numberOf: NumberOf): Partial<Draft> | undefined {
  if (("budget" in dealt && dealt.budget === 0) || ("mostUnits" in dealt && dealt.mostUnits === 0)) return undefined;
  if (dealt.type === "xor") return { kind: "xor", packages: packagesOf([dealt.bids], numberOf) };
  if (dealt.type === "or") {
    return {
      kind: "or",
      packages: packagesOf([...groupBy(dealt.bids, (bid) => bid.group ?? bid).values()], numberOf),
      budget: typed(dealt.budget),
      mostUnits: String(dealt.mostUnits ?? ""),
    };
  }
  if (!("values" in dealt) || (dealt.type === "ranked" && dealt.weights[0] !== 1)) return undefined;
  return {
    kind: dealt.type,
    ...lotFields(dealt.values, numberOf),
    ...(dealt.type === "budget-additive" && { budget: typed(dealt.budget) }),
    ...(dealt.type === "ranked" && {
      percents: dealt.weights.slice(1).map((weight) => typed(Number((100 * weight).toPrecision(14)))),
    }),
  };
}

/** The form, filled in with the values that the host dealt. */
export function draftOf(dealt: ValuationSpec, items: readonly Item[]): Draft {
  const numbers = new Map(items.map(({ name }, item) => [name, item]));
  const fields = fieldsOf(dealt, (name) => numbers.get(name) as number) ?? {
    kind: "file",
    file: { name: "the values dealt to you", valuation: dealt },
  };
  return { ...blankDraft(), dealt: JSON.stringify(dealt), ...fields };
}
