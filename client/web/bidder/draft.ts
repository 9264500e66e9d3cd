import type { Item, ValuationSpec } from "../../../shared/protocol/market.js";
import { TypedAmounts, typed } from "../common/typed-amounts.js";

export type Kind = "additive" | "unit-demand" | "ranked" | "budget-additive" | "xor" | "file";

/** A valuation as she is typing it. It is a stored format: add to it, and change nothing. */
export interface Draft {
  kind: Kind;
  /** By item number. */
  values: Record<number, string>;
  budget: string;
  /** The percentages at which her second-best lot, her third-best and so on count. */
  percents: string[];
  packages: { items: number[]; value: string }[];
  file: { name: string; valuation: ValuationSpec } | null;
  /** Who answers for her. */
  privacy: "private" | "lodged";
  /** The dealt values that it started from, as JSON. */
  dealt: string;
}

export const KINDS: readonly { value: Kind; title: string; notes: string[] }[] = [
  { value: "additive", title: "Each adds up", notes: ["Two lots are worth their two values together."] },
  { value: "unit-demand", title: "I want only one", notes: ["Only my best lot counts."] },
  { value: "ranked", title: "More are worth less to me", notes: ["Each further lot counts for less."] },
  { value: "budget-additive", title: "I have a budget", notes: ["Values add up, but only to a limit."] },
  { value: "xor", title: "Only these packages", notes: ["I want one whole package, or nothing."] },
  { value: "file", title: "From a file", notes: ["For any other kind of valuation."] },
];

export function blankDraft(): Draft {
  return {
    kind: "additive",
    values: {},
    budget: "",
    percents: ["70", "40"],
    packages: [{ items: [], value: "" }],
    file: null,
    privacy: "private",
    dealt: "null",
  };
}

export function draftOf(dealt: ValuationSpec, items: readonly Item[]): Draft {
  const draft = { ...blankDraft(), dealt: JSON.stringify(dealt) };
  const numbers = new Map(items.map(({ name }, item) => [name, item]));
  if (dealt.type === "xor" && dealt.bids.every((bid) => Array.isArray(bid.items))) {
    const packages = dealt.bids.map((bid) => ({
      items: (Array.isArray(bid.items) ? bid.items : []).flatMap((name) => numbers.get(name) ?? []),
      value: typed(bid.value),
    }));
    return { ...draft, kind: "xor", packages };
  }
  if (
    !("values" in dealt) ||
    Object.values(dealt.values).some(Array.isArray) ||
    (dealt.type === "ranked" && dealt.weights[0] !== 1)
  ) {
    return { ...draft, kind: "file", file: { name: "the values dealt to you", valuation: dealt } };
  }
  return {
    ...draft,
    kind: dealt.type,
    values: Object.fromEntries(
      Object.entries(dealt.values).map(([name, value]) => [numbers.get(name), typed(Number(value))]),
    ),
    ...(dealt.type === "budget-additive" && { budget: typed(dealt.budget) }),
    ...(dealt.type === "ranked" && {
      percents: dealt.weights.slice(1).map((weight) => typed(Number((100 * weight).toPrecision(14)))),
    }),
  };
}

function build({ kind, ...draft }: Draft, items: readonly Item[], amounts: TypedAmounts): ValuationSpec | undefined {
  if (kind === "file") return draft.file?.valuation;
  if (kind === "xor") {
    const bids = draft.packages.map((entry, at) => {
      const value = amounts.read(`package ${at}`, entry.value);
      amounts.insist(
        `package ${at}`,
        value === 0 || entry.items.length > 0,
        "Choose at least one lot for this package.",
      );
      return { items: entry.items.map((item) => items[item].name), value };
    });
    return { type: kind, bids: bids.filter(({ value }) => value > 0) };
  }
  const entries = items.map(({ name }, item) => [name, amounts.read(`value ${item}`, draft.values[item])] as const);
  const values = Object.fromEntries(entries.filter(([, value]) => value > 0));
  if (kind === "budget-additive") {
    const budget = amounts.read("budget", draft.budget);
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
): { valuation?: ValuationSpec; faults: Map<string, string> } {
  const amounts = new TypedAmounts();
  const valuation = build(draft, items, amounts);
  return { valuation: amounts.faults.size === 0 ? valuation : undefined, faults: amounts.faults };
}
