import { written } from "../../../shared/basics/locale.js";
import { sum } from "../../../shared/bundles/bundles.js";
import type { Change } from "../../../shared/protocol/changes.js";
import { type Item, quantityOf, type ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import type { SpecOf } from "../../../shared/valuations/reader.js";
import type { Picked } from "../common/picked.js";
import { TypedAmounts } from "../common/typed-amounts.js";

export type Kind = "additive" | "unit-demand" | "ranked" | "budget-additive" | "xor" | "or" | "file";

/** So many units of a lot, each worth the same. */
export interface Run {
  count: string;
  value: string;
}

export interface DraftPackage extends Picked {
  value: string;
  /** Where packages combine: she wants it only in place of the one before it. */
  orElse?: boolean;
}

/** A valuation as she is typing it. It is a stored format: add to it, and change nothing. */
export interface Draft {
  kind: Kind;
  /** By item number. */
  values: Record<number, string>;
  /** For a lot with several units: how many are worth its entry in `values`. */
  counts: Record<number, string>;
  /** The units that she wants beyond those. */
  further: Record<number, Run[]>;
  budget: string;
  mostUnits: string;
  /** The percentages at which her second-best lot, her third-best and so on count. */
  percents: string[];
  packages: DraftPackage[];
  file: { name: string; valuation: ValuationSpec } | null;
  /** Who answers for her. Until she chooses, the kind of auction decides. */
  privacy?: "private" | "lodged";
  /** What she lodges may be used in a rerun. */
  keep: boolean;
  /** The dealt values that it started from, or that she declined, as JSON. */
  dealt: string;
  /** The lots that its numbers refer to. */
  basis?: { auction: string; revision: number; lots: string[] };
  /** The host's changes to lots that she had typed for, until she has read them. */
  news: Change[];
}

/** The part of a draft that says what the lots are worth. */
export type DraftValues = Omit<Draft, "privacy" | "keep" | "dealt" | "basis" | "news">;

export interface FieldsProps {
  auction: Announcement;
  bidder: string;
  draft: Draft;
  faults: ReadonlyMap<string, string>;
  change(change: Partial<Draft>): void;
}

export const KINDS: readonly { value: Kind; title: string; notes: string[] }[] = [
  { value: "additive", title: "Each adds up", notes: ["I would take every lot that I bid on."] },
  { value: "unit-demand", title: "I want only one", notes: ["Any one of the lots that I bid on will do."] },
  { value: "ranked", title: "More are worth less to me", notes: ["Each further lot counts for less."] },
  { value: "budget-additive", title: "I have a budget", notes: ["My amounts add up, but only to a limit."] },
  {
    value: "xor",
    title: "Only these packages",
    notes: ["A package is a set of lots. I want one whole package, or nothing."],
  },
  { value: "or", title: "Packages that combine", notes: ["I may win several packages, and some are alternatives."] },
  { value: "file", title: "From a file", notes: ["For bids prepared in a sheet or by a program."] },
];

export function blankValues(): DraftValues {
  return {
    kind: "additive",
    values: {},
    counts: {},
    further: {},
    budget: "",
    mostUnits: "",
    percents: ["70", "40"],
    packages: [{ items: [], value: "" }],
    file: null,
  };
}

export function blankDraft(): Draft {
  return { ...blankValues(), keep: false, dealt: "null", news: [] };
}

/** The lots for which she has typed anything in the form as it is now shown. */
export function lotsTyped({ kind, values, packages }: Draft): Set<number> {
  if (kind === "xor" || kind === "or") return new Set(packages.flatMap(({ items }) => items));
  return new Set(Object.entries(values).flatMap(([item, text]) => (text.trim() === "" ? [] : [Number(item)])));
}

export function runsFor({ values, counts, further }: Draft, item: number): Run[] {
  return [{ count: counts[item] ?? "", value: values[item] ?? "" }, ...(further[item] ?? [])];
}

/** Whether the form asks how many of the lot she wants. */
export function asksHowMany({ kind }: Draft, lot: Item): boolean {
  return quantityOf(lot) > 1 && kind !== "unit-demand";
}

/** The places of the packages, in groups of which she wants at most one. */
export function alternativesIn(packages: readonly DraftPackage[]): number[][] {
  const groups: number[][] = [];
  packages.forEach(({ orElse }, at) => {
    if (orElse && at > 0) groups[groups.length - 1].push(at);
    else groups.push([at]);
  });
  return groups;
}

/** When the first of a group goes, the next must not join the group before. */
export function withoutPackage(packages: readonly DraftPackage[], at: number): DraftPackage[] {
  return packages
    .map((entry, place) => (place === at + 1 && !packages[at].orElse ? { ...entry, orElse: false } : entry))
    .toSpliced(at, 1);
}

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

function readValues(draft: Draft, items: readonly Item[], amounts: TypedAmounts): SpecOf<"additive">["values"] {
  const entries = items.map((lot, item): [string, number | number[]] => [
    lot.name,
    asksHowMany(draft, lot)
      ? readUnits(runsFor(draft, item), item, quantityOf(lot), amounts)
      : amounts.read(`value ${item} 0`, draft.values[item]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => sum([value].flat()) > 0));
}

function readPackages({ packages }: Draft, items: readonly Item[], amounts: TypedAmounts): SpecOf<"xor">["bids"] {
  return packages.map((entry, at) => {
    const value = amounts.read(`package ${at}`, entry.value);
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

function readCombined(draft: Draft, items: readonly Item[], amounts: TypedAmounts): SpecOf<"or"> {
  const read = readPackages(draft, items, amounts);
  const bids = alternativesIn(draft.packages).flatMap((places, group) => {
    const wanted = places.map((at) => read[at]).filter(({ value }) => value > 0);
    return wanted.length > 1 ? wanted.map((bid) => ({ ...bid, group: `choice ${group + 1}` })) : wanted;
  });
  const budget = amounts.read("budget", draft.budget);
  amounts.insist("budget", budget > 0 || draft.budget.trim() === "", "For no limit, leave this empty.");
  return {
    type: "or",
    bids,
    ...(budget > 0 && { budget }),
    ...(draft.mostUnits.trim() !== "" && { mostUnits: amounts.count("most units", draft.mostUnits) }),
  };
}

function build(draft: Draft, items: readonly Item[], amounts: TypedAmounts): ValuationSpec | undefined {
  const { kind } = draft;
  if (kind === "file") return draft.file?.valuation;
  if (kind === "or") return readCombined(draft, items, amounts);
  if (kind === "xor") return { type: kind, bids: readPackages(draft, items, amounts).filter(({ value }) => value > 0) };
  const values = readValues(draft, items, amounts);
  if (kind === "budget-additive") {
    const budget = amounts.read("budget", draft.budget);
    amounts.require("budget", draft.budget, "Give your budget.");
    amounts.insist("budget", budget > 0, "Give your budget.");
    return { type: kind, values, budget };
  }
  if (kind !== "ranked") return { type: kind, values };
  const weights = [1, ...draft.percents.map((text, at) => amounts.read(`percent ${at}`, text.replace("%", "")) / 100)];
  for (const at of draft.percents.keys()) {
    amounts.insist(
      `percent ${at}`,
      weights[at + 1] <= weights[at],
      "A further lot cannot count for more than the one before it.",
    );
  }
  return { type: kind, values, weights };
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
