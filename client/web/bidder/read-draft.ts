import { LIMITS } from "../../../shared/basics/limits.js";
import { written } from "../../../shared/basics/locale.js";
import { sum } from "../../../shared/bundles/bundles.js";
import { exactSum } from "../../../shared/money/decimal.js";
import { type Item, quantityOf, type ValuationSpec } from "../../../shared/protocol/market.js";
import type { SpecOf } from "../../../shared/valuations/reader.js";
import { TypedAmounts } from "../common/typed-amounts.js";
import { alternativesIn, type Draft, type Run, runsFor } from "./draft.js";

type Values = SpecOf<"additive">["values"];
type Bids = SpecOf<"xor">["bids"];

function readUnits(runs: readonly Run[], item: number, supply: number, amounts: TypedAmounts): number[] {
  let list: number[] = [];
  let before = Infinity;
  runs.forEach((run, at) => {
    if (run.count.trim() === "" && run.value.trim() === "") return;
    const [countField, valueField] = [`count ${item} ${at}`, `value ${item} ${at}`];
    const value = amounts.read(valueField, run.value);
    if (Number(run.count) !== 0) amounts.require(valueField, run.value, "Give an amount for each.");
    amounts.insist(
      valueField,
      value <= before,
      "Further units cannot have a higher amount than those before. For all or nothing, use a package.",
    );
    if (!amounts.faults.has(valueField)) before = value;
    if (value === 0) return;
    const units = amounts.count(countField, run.count, supply);
    const fits = list.length + units <= supply;
    amounts.insist(countField, fits, `That makes more than the ${written(supply)} for sale.`);
    if (fits) list = list.concat(Array(units).fill(value));
  });
  return list;
}

function readValues(draft: Draft, items: readonly Item[], amounts: TypedAmounts): Values {
  const entries = items.map((lot, item): [string, number | number[]] => [
    lot.name,
    quantityOf(lot) > 1
      ? readUnits(runsFor(draft, item), item, quantityOf(lot), amounts)
      : amounts.read(`value ${item} 0`, draft.values[item]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => sum([value].flat()) > 0));
}

function readPackages({ packages }: Draft, items: readonly Item[], amounts: TypedAmounts): Bids {
  return packages.map((entry, at) => {
    const value = amounts.read(`package ${at}`, entry.value);
    if (entry.items.length > 0)
      amounts.require(`package ${at}`, entry.value, "Give an amount, or remove this package.");
    amounts.insist(`package ${at}`, value === 0 || entry.items.length > 0, "Choose at least one lot for this package.");
    const lots = entry.items.map((item): [string, number] => [
      items[item].name,
      amounts.count(`counts ${at}`, entry.counts?.[item] ?? "1", quantityOf(items[item])),
    ]);
    return {
      items: lots.some(([, units]) => units > 1) ? Object.fromEntries(lots) : lots.map(([name]) => name),
      value,
    };
  });
}

function readLimits({ budget, mostUnits }: Draft, amounts: TypedAmounts): Pick<SpecOf<"or">, "budget" | "mostUnits"> {
  const most = amounts.read("budget", budget);
  amounts.insist("budget", most > 0 || budget.trim() === "", "For no limit, leave this empty.");
  return {
    ...(most > 0 && { budget: most }),
    ...(mostUnits.trim() !== "" && { mostUnits: amounts.count("most units", mostUnits) }),
  };
}

function readWeights({ percents }: Draft, amounts: TypedAmounts): number[] {
  const weights = [1, ...percents.map((text, at) => amounts.read(`percent ${at}`, text.replace("%", "")) / 100)];
  for (const at of percents.keys()) {
    const fault = "A further lot cannot count for more than the one before it.";
    amounts.insist(`percent ${at}`, weights[at + 1] <= weights[at], fault);
  }
  return weights;
}

/** Her amounts for single lots as bids, in groups of which she wants at most one. */
function singleBids(values: Values, choices: readonly string[][]): Bids[] {
  const chosen = new Set(choices.flat());
  const unitsOf = (name: string): number[] => [values[name]].flat();
  // Among alternatives, each number of units is one more of them.
  const anyNumberOf = (name: string): Bids => {
    let total = 0;
    return unitsOf(name).map((value, at) => {
      total = exactSum([total, value]);
      return { items: at === 0 ? [name] : { [name]: at + 1 }, value: total };
    });
  };
  return [
    ...Object.keys(values).flatMap((name) =>
      chosen.has(name) ? [] : unitsOf(name).map((value) => [{ items: [name], value }]),
    ),
    ...choices.map((names) => names.flatMap(anyNumberOf)),
  ];
}

/** Of the types that can say what she typed, the simplest, since a lottery can answer for only so large an `or`. */
function build(draft: Draft, items: readonly Item[], amounts: TypedAmounts): ValuationSpec | undefined {
  if (draft.kind === "file") return draft.file?.valuation;
  const values = readValues(draft, items, amounts);
  const read = readPackages(draft, items, amounts);
  const packages = alternativesIn(draft.packages)
    .map((places) => places.map((at) => read[at]).filter(({ value }) => value > 0))
    .filter((group) => group.length > 0);
  const choices = draft.eitherOr
    .map((group) => group.map((item) => items[item].name).filter((name) => Object.hasOwn(values, name)))
    .filter((group) => group.length > 1);
  const limits = readLimits(draft, amounts);
  const { budget, mostUnits } = limits;
  const onlySingles = packages.length === 0 && choices.length === 0;

  if (draft.diminishing) {
    const fault = "This cannot go together with packages, an either-or or a limit on the total. Leave out one of them.";
    amounts.insist("diminishing", onlySingles && !budget, fault);
    return { type: "ranked", values, weights: readWeights(draft, amounts).slice(0, mostUnits) };
  }
  if (onlySingles && !mostUnits)
    return budget ? { type: "budget-additive", values, budget } : { type: "additive", values };
  if (onlySingles && !budget && mostUnits === 1) return { type: "unit-demand", values };
  if (onlySingles && !budget && mostUnits && mostUnits <= LIMITS.items)
    return { type: "ranked", values, weights: Array(mostUnits).fill(1) };
  const groups = [...singleBids(values, choices), ...packages];
  if (groups.length === 1 && packages.length === 1 && !budget && !mostUnits) return { type: "xor", bids: packages[0] };
  let named = 0;
  const bids = groups.flatMap((group) => {
    const name = group.length > 1 && `choice ${++named}`;
    return name ? group.map((bid) => ({ ...bid, group: name })) : group;
  });
  return { type: "or", bids, ...limits };
}

/** The valuation, unless a field is at fault or the file is missing. */
export function readDraft(
  draft: Draft,
  items: readonly Item[],
  currency?: string,
): { valuation?: ValuationSpec; faults: Map<string, string>; unanswered: Set<string> } {
  const amounts = new TypedAmounts(currency);
  const valuation = build(draft, items, amounts);
  const { faults, unanswered } = amounts;
  return { valuation: faults.size === 0 ? valuation : undefined, faults, unanswered };
}
