import type { Change } from "../../../shared/protocol/changes.js";
import type { ValuationSpec } from "../../../shared/protocol/market.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import type { Picked } from "../common/picked.js";

/** Earlier releases had a form for each type of valuation, and their drafts are still about. */
type Kind = "form" | "file" | "additive" | "unit-demand" | "ranked" | "budget-additive" | "xor" | "or";

/** So many units of a lot, each worth the same. */
export interface Run {
  count: string;
  value: string;
}

export interface DraftPackage extends Picked {
  value: string;
  /** She wants it only in place of the one before it. */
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
  /** Groups of lots, of which she wants only one each. */
  eitherOr: number[][];
  budget: string;
  mostUnits: string;
  /** Her second-best lot, her third-best and so on count only at these percentages. */
  diminishing: boolean;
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
  unbid?: readonly number[];
  change(change: Partial<Draft>): void;
}

export function blankValues(): DraftValues {
  return {
    kind: "form",
    values: {},
    counts: {},
    further: {},
    eitherOr: [],
    budget: "",
    mostUnits: "",
    diminishing: false,
    percents: ["70", "40"],
    packages: [],
    file: null,
  };
}

export function blankDraft(): Draft {
  return { ...blankValues(), keep: false, dealt: "null", news: [] };
}

/** An earlier release's draft keeps what its form showed. The rest was hidden, and must not become bids now. */
export function upgraded(draft: Draft): Draft {
  const { kind, values, counts, further, budget, mostUnits, percents } = draft;
  if (kind === "form" || kind === "file") return draft;
  const singles = { values, counts, further };
  const packages = draft.packages.map((entry) => (kind === "xor" ? { ...entry, orElse: true } : entry));
  const shown: Record<typeof kind, Partial<DraftValues>> = {
    additive: singles,
    "unit-demand": {
      values,
      mostUnits: "1",
      counts: Object.fromEntries(Object.keys(values).map((item) => [item, "1"])),
    },
    ranked: { ...singles, diminishing: true, percents },
    "budget-additive": { ...singles, budget },
    xor: { packages },
    or: { packages, budget, mostUnits },
  };
  return { ...draft, ...blankValues(), ...shown[kind] };
}

/** The lots beside which she has typed an amount. */
export function lotsValued({ values }: Draft): number[] {
  return Object.entries(values).flatMap(([item, text]) => (text.trim() === "" ? [] : [Number(item)]));
}

/** Those, and the lots in her packages. */
export function lotsTyped(draft: Draft): Set<number> {
  return new Set([...lotsValued(draft), ...draft.packages.flatMap(({ items }) => items)]);
}

export function runsFor({ values, counts, further }: Draft, item: number): Run[] {
  return [{ count: counts[item] ?? "", value: values[item] ?? "" }, ...(further[item] ?? [])];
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
