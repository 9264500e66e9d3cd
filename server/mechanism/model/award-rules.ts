import { AMOUNTS } from "../../../shared/basics/tolerances.js";
import { groupBy, range, sum } from "../../../shared/bundles/bundles.js";
import type { Term } from "../../../shared/model/block.js";
import type { AwardRule } from "../../../shared/protocol/award-rules.js";
import type { Terms } from "../../../shared/protocol/transcript.js";
import { BUYER, type Packing, unitsIn } from "../bids/column.js";
import type { ProgramBuilder } from "../ports/program.js";

/** A seat's units of an item: so many for each 1 of a variable, or so many in an award. */
export interface Use {
  seat: number;
  variable: number;
  units: number;
}

/** The separate counts that a rule bounds. Each holds, by seat, the uses that count towards it. */
function countsUnder(rule: AwardRule, terms: Terms, usesByItem: readonly (readonly Use[])[]): Map<number, Use[]>[] {
  const numbersOf = (list: readonly { name: string }[], names?: readonly string[]): number[] => {
    const named = names && new Set(names);
    return range(list.length).filter((at) => named?.has(list[at].name) ?? true);
  };
  const [items, seats] = [numbersOf(terms.items, rule.items), new Set(numbersOf(terms.seats, rule.bidders))];
  return (rule.per === "lot" ? items.map((item) => [item]) : [items]).flatMap((some) => {
    const uses = some.flatMap((item) => usesByItem[item].filter(({ seat }) => seats.has(seat)));
    const bySeat = groupBy(uses, ({ seat }) => seat);
    return rule.per === "bidder" ? [...bySeat].map((own) => new Map([own])) : [bySeat];
  });
}

/** The first of the rules that an award breaks, in plain arithmetic. */
export function brokenRule(terms: Terms, rules: readonly AwardRule[], packing: Packing): AwardRule | undefined {
  if (rules.length === 0) return undefined;
  const uses = terms.items.map((): Use[] => []);
  const prices = new Map<number, number>();
  for (const column of packing.filter(({ seat }) => seat !== BUYER)) {
    const { seat, value } = column;
    for (const [item, units] of unitsIn(column)) uses[item].push({ seat, variable: 0, units });
    prices.set(seat, -value / (1 + (terms.seats[seat].handicap ?? 0) / 100));
  }
  const measures = {
    winners: () => 1,
    units: (_: number, own: Use[]) => sum(own.map(({ units }) => units)),
    spend: (seat: number) => prices.get(seat) ?? 0,
  };
  return rules.find((rule) =>
    countsUnder(rule, terms, uses).some((bySeat) => {
      const total = sum([...bySeat].map(([seat, own]) => measures[rule.count](seat, own)));
      const slack = rule.count === "spend" ? 1 + AMOUNTS.stated : 1;
      return total < (rule.least ?? 0) || total > (rule.most ?? Infinity) * slack;
    }),
  );
}

/** What the rows of the rules need of the model. */
export interface Modelled {
  builder: ProgramBuilder;
  usesByItem: readonly (readonly Use[])[];
  /** Her price, before any handicap. */
  priceOf(seat: number): Term[];
  /** A variable that is 1 if she gets anything, where these are all her variables that hold units. */
  switchFor(seat: number, variables: number): number | undefined;
}

function unitTerms(uses: readonly Use[]): Term[] {
  const totals = new Map<number, number>();
  for (const { variable, units } of uses) totals.set(variable, (totals.get(variable) ?? 0) + units);
  return [...totals];
}

export function addRuleRows(model: Modelled, terms: Terms, rules: readonly AwardRule[]): void {
  const { builder } = model;
  const indicators = new Map<string, number>();
  /** A variable that is 1 if she gets any of these units. */
  const winsAny = (seat: number, units: Term[]): number => {
    const key = String(units.map(([variable]) => variable));
    const known = model.switchFor(seat, units.length) ?? indicators.get(key);
    if (known !== undefined) return known;
    const indicator = builder.variable(0, 1);
    for (const [variable] of units)
      builder.row(
        [
          [variable, 1],
          [indicator, -builder.upper[variable]],
        ],
        0,
      );
    indicators.set(key, indicator);
    return indicator;
  };

  for (const rule of rules) {
    const { least = 0, most = Infinity } = rule;
    for (const bySeat of countsUnder(rule, terms, model.usesByItem)) {
      const seats = [...bySeat].map(([seat, uses]) => ({ seat, units: unitTerms(uses) }));
      if (rule.count === "spend") {
        // A power of two, so that the row is in the range of the solvers' tolerances and loses no digit.
        const unit = 2 ** Math.ceil(Math.log2(Math.max(most, 1) / 2 ** 14));
        const prices = seats.flatMap(({ seat }) => model.priceOf(seat));
        builder.row(
          prices.map(([variable, price]) => [variable, price / unit]),
          most / unit,
        );
      } else if (rule.count === "winners") {
        if (least === 0 && seats.length <= most) continue;
        const winners = seats.map(({ seat, units }): Term => {
          const indicator = winsAny(seat, units);
          if (least > 0) builder.row([[indicator, 1], ...units.map(([variable]): Term => [variable, -1])], 0);
          return [indicator, 1];
        });
        builder.row(winners, most, least || -Infinity);
      } else if (rule.per === "bidder") {
        const [{ seat, units }] = seats;
        if (least > 1) builder.row([...units, [winsAny(seat, units), -least]], Infinity, 0);
        if (most < Infinity) builder.row(units, most);
      } else
        builder.row(
          seats.flatMap(({ units }) => units),
          most,
          least || -Infinity,
        );
    }
  }
}
