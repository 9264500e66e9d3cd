import { inFull, written } from "../basics/locale.js";
import { count, listOf, timesName } from "../basics/text.js";
import { groupBy, sum } from "../bundles/bundles.js";
import { type ItemSource, nameOf, quantityOf, type ValuationSpec } from "../protocol/market.js";
import type { PackageSource, SpecOf } from "../valuations/reader.js";

type Values = SpecOf<"additive">["values"];
/** Whether the auction has several units of the lot. */
type HasUnits = (name: string) => boolean;

/** Stretches of equal numbers: [30, 30, 18] is two of 30 and one of 18. */
export function runsOf(numbers: readonly number[]): { length: number; value: number }[] {
  const runs: { length: number; value: number }[] = [];
  for (const value of numbers) {
    const last = runs.at(-1);
    if (last?.value === value) last.length++;
    else runs.push({ length: 1, value });
  }
  return runs;
}

/** Each lot of a package, with its count. */
export function lotsIn(source: PackageSource): [name: string, units: number][] {
  return Array.isArray(source) ? source.map((name) => [name, 1]) : Object.entries(source);
}

const all = (names: readonly string[]): string => listOf(names, Infinity);
const positive = (value: number | number[]): number[] => [value].flat().filter((each) => each > 0);

/** "30.00 each for the first 2, then 18.00 for the next one". */
function stretches(numbers: readonly number[], words: (value: number) => string, opening = "first"): string {
  return runsOf(numbers)
    .map(({ length, value }, at) => {
      const which = at === 0 ? opening : "next";
      return length === 1
        ? `${words(value)} for the ${which} one`
        : `${words(value)} each for the ${which} ${written(length)}`;
    })
    .join(", then ");
}

function lotValues(values: Values, hasUnits: HasUnits): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const list = positive(value);
    if (list.length === 0) return [];
    return list.length === 1 && !hasUnits(name)
      ? `${name} is worth ${inFull(list[0])}`
      : `${name} is worth ${stretches(list, inFull)}, and nothing beyond that`;
  });
}

const withRule = (lots: string[], rule: string): string[] => (lots.length > 0 ? [...lots, rule] : []);

function offer({ items, value }: { items: PackageSource; value: number }): string {
  return `${all(lotsIn(items).map(([name, units]) => timesName(name, units)))} for ${inFull(value)}`;
}

const baseWorths = (values: Record<string, number>): string[] =>
  Object.entries(values).map(([name, value]) => `${name} has a base value of ${inFull(value)}`);

const WHOLE = "Part of a package is worth nothing";

const WORDS: { [T in ValuationSpec["type"]]: (spec: SpecOf<T>, hasUnits: HasUnits) => string[] } = {
  additive: ({ values }, hasUnits) => withRule(lotValues(values, hasUnits), "What you win adds up"),
  "unit-demand": ({ values }) =>
    withRule(
      Object.entries(values).flatMap(([name, value]) =>
        positive(value)
          .slice(0, 1)
          .map((first) => `${name} is worth ${inFull(first)}`),
      ),
      "You want only one: if you win more, only the best counts",
    ),
  ranked({ values, weights }, hasUnits) {
    const share = (weight: number): string => `${Number((100 * weight).toPrecision(14))}%`;
    const counting = positive(weights);
    if (counting.length > 0 && counting.every((weight) => weight === 1))
      return withRule(
        lotValues(values, hasUnits),
        `You want at most ${written(counting.length)}: if you win more, only the best count`,
      );
    return withRule(
      counting.length > 0 ? lotValues(values, hasUnits) : [],
      `What you win counts from the best down: ${stretches(counting, share, "best")}. Any more add nothing`,
    );
  },
  "budget-additive": ({ values, budget }, hasUnits) =>
    withRule(lotValues(values, hasUnits), `What you win adds up, but never to more than ${inFull(budget)}`),
  coverage: ({ weights, covers }) =>
    withRule(
      Object.entries(covers)
        .filter(([, needs]) => needs.length > 0)
        .map(
          ([name, needs]) => `${name} covers ${all(needs.map((need) => `${need} (${inFull(weights[need] ?? 0)})`))}`,
        ),
      "Each need counts once, however many of your lots cover it",
    ),
  xos: ({ clauses }, hasUnits) =>
    withRule(
      clauses
        .map((values) => lotValues(values, hasUnits))
        .filter((lots) => lots.length > 0)
        .map((lots, at) => `Plan ${at + 1}: ${lots.join("; ")}`),
      "What you win adds up within a plan, and only the best plan counts",
    ),
  "set-cover": ({ sets, unit }) =>
    withRule(
      sets.filter((set) => set.length > 0).map((set, at) => `Set ${at + 1} holds ${all(set)}`),
      `What you win is worth ${inFull(unit)} for each of the fewest sets that hold all of it. Lots in no set add nothing`,
    ),
  xor({ bids }) {
    const offers = bids.filter(({ value }) => value > 0).map(offer);
    return withRule(
      offers.map((text, at) => (at === 0 ? `You bid on ${text}` : `Or else ${text}`)),
      offers.length > 1 ? `Only one of these packages counts. ${WHOLE}` : WHOLE,
    );
  },
  or({ bids, budget, mostUnits }) {
    const wanted = bids.filter(({ value }) => value > 0);
    // Equal bids on single units read as one.
    const groups = [
      ...groupBy(wanted, (bid) => (bid.group === undefined ? JSON.stringify(bid) : ` ${bid.group}`)).values(),
    ];
    const inWords = (group: typeof wanted): string =>
      group.length > 1 && group[0].group === undefined
        ? `${offer(group[0])}, up to ${count(group.length, "time")}`
        : group.map(offer).join(", or else ");
    if (groups.length === 0) return [];
    const names = groups.flatMap((group) => [
      ...new Set(group.flatMap(({ items }) => lotsIn(items).map(([name]) => name))),
    ]);
    const single = sum(wanted.flatMap(({ items }) => lotsIn(items).map(([, units]) => units - 1))) === 0;
    const hasPackages = !single || wanted.some(({ items }) => lotsIn(items).length > 1);
    return [
      ...groups.map((group, at) => `${at === 0 ? "You bid on" : "In any case, also"} ${inWords(group)}`),
      ...(budget === undefined ? [] : [`All together are never worth more than ${inFull(budget)}`]),
      ...(mostUnits === undefined
        ? []
        : [`Your bids count only up to ${count(mostUnits, single ? "lot" : "unit")} in all`]),
      ...(new Set(names).size < names.length ? ["Nothing that you win counts towards two bids"] : []),
      ...(hasPackages ? [WHOLE] : []),
    ];
  },
  gsvm: ({ baseValues, mostUnits }) =>
    withRule(
      baseWorths(baseValues),
      `These add up, and each lot after the first raises the total by 20% of their sum${mostUnits === undefined ? "" : `. At most ${count(mostUnits, "lot")} can count, the best first`}`,
    ),
  lsvm: ({ baseValues, rows, a, b }) =>
    withRule(
      baseWorths(baseValues),
      `The lots lie in rows: ${rows.map((row) => row.join(", ")).join("; ")}. Lots that touch side to side are worth up to ${a}% more than their base values, and a block of ${b} gets half of that`,
    ),
  sum: ({ parts }, hasUnits) =>
    withRule(
      parts
        .map((part) => wordsOf(part, hasUnits))
        .filter((words) => words.length > 0)
        .map((words, at) => `Part ${at + 1}: (${words.join(". ")})`),
      "These parts add up",
    ),
};

function wordsOf(spec: ValuationSpec, hasUnits: HasUnits): string[] {
  return (WORDS[spec.type] as (spec: ValuationSpec, hasUnits: HasUnits) => string[])(spec, hasUnits);
}

/** A valuation in plain sentences, addressed to its bidder. With `items`, they say where only a first unit is valued. */
export function readBack(spec: ValuationSpec, items: readonly ItemSource[] = []): string[] {
  const several = new Set(items.filter((item) => quantityOf(item) > 1).map(nameOf));
  const words = wordsOf(spec, (name) => several.has(name));
  return (words.length > 0 ? words : ["You bid on nothing"]).map((sentence) => `${sentence}.`);
}
