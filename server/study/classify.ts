import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import {
  type Bundle,
  countsOf,
  fromMask,
  groupBy,
  priceOf,
  range,
  repeated,
  sum,
} from "../../shared/bundles/bundles.js";
import type { ItemSource } from "../../shared/protocol/market.js";
import { checkedSource, ValuationLoader, type ValuationSource } from "../../shared/valuations/load.js";
import { bundleOf } from "../../shared/valuations/packages.js";
import { usefulUnits, type Valuation } from "../../shared/valuations/valuation.js";
import { cheapestCover, type FractionalCover } from "../solver/cover.js";
import type { ValuationClass } from "./guarantees.js";

export interface Term {
  /** A lot once for each unit. */
  items: string[];
  value: number;
  weight: number;
}

/** In the class `misses`, Σ weight · value over `more` could not exceed that over `less`. Here it does. */
export interface Witness {
  misses: Exclude<ValuationClass, "none">;
  more: Term[];
  less: Term[];
}

export interface Classification<Price = number> {
  /** The narrowest class that it is in. */
  class: ValuationClass;
  /** Against the next narrower class; null if it is additive. */
  witness: Witness | null;
  /** For the class `xos`: supporting prices of enough bundles that their maximum is the valuation, as in a file. */
  clauses?: Record<string, Price>[];
}

/** The value of every bundle of some units, by mask. `names` has a lot once for each unit. */
class ValueTable {
  readonly values: Float64Array;
  readonly bits: number[];
  readonly noise: number;

  constructor(
    readonly names: readonly string[],
    value: (mask: number) => number,
  ) {
    if (names.length > LIMITS.classifiedItems) {
      throw new LotwiseError(
        "too-large",
        `every bundle can be looked at for up to ${LIMITS.classifiedItems} items or units, and there are ${names.length}`,
      );
    }
    this.bits = range(names.length);
    this.values = Float64Array.from({ length: 2 ** names.length }, (_, mask) => value(mask));
    this.noise = 1e-9 * this.values[this.values.length - 1];
  }

  term(mask: number, weight = 1): Term {
    return { items: fromMask(mask, this.bits).map((bit) => this.names[bit]), value: this.values[mask], weight };
  }

  witness(misses: Witness["misses"], more: number[], less: number[]): Witness {
    const terms = (masks: number[]): Term[] => masks.filter((mask) => mask > 0).map((mask) => this.term(mask));
    return { misses, more: terms(more), less: terms(less) };
  }

  /** Each lot's prices above 0, highest first. */
  named(prices: readonly number[]): [string, number[]][] {
    const priced = this.bits.filter((bit) => prices[bit] > 0);
    return [...groupBy(priced, (bit) => this.names[bit])].map(([name, bits]) => [
      name,
      bits.map((bit) => prices[bit]).sort((a, b) => b - a),
    ]);
  }

  /** The cover's sets are masks, and its prices are by bit. */
  async cover(mask: number): Promise<FractionalCover> {
    const own = fromMask(mask, this.bits);
    const places = range(own.length);
    const masks = range(2 ** own.length).map((subset) =>
      fromMask(subset, own).reduce((whole, bit) => whole | (1 << bit), 0),
    );
    const cover = await cheapestCover(
      own.length,
      masks.slice(1).map((part, at) => ({ elements: fromMask(at + 1, places), cost: this.values[part] })),
    );
    return {
      cost: cover.cost,
      parts: cover.parts.map(({ set, weight }) => ({ set: masks[set + 1], weight })),
      prices: this.bits.map((bit) => cover.prices[own.indexOf(bit)] ?? 0),
    };
  }
}

function againstSubadditive(table: ValueTable): Witness | undefined {
  const { values, noise } = table;
  for (let whole = 1; whole < values.length; whole++) {
    for (let part = (whole - 1) & whole; part > (whole ^ part); part = (part - 1) & whole) {
      if (values[whole] > values[part] + values[whole ^ part] + noise)
        return table.witness("subadditive", [whole], [whole ^ part, part]);
    }
  }
  return undefined;
}

/** The first S, a, b for which w(S+a+b) + w(S) − w(S+a) − w(S+b) has this sign. */
function interaction(table: ValueTable, sign: 1 | -1): Witness | undefined {
  const { values, bits, noise } = table;
  for (let base = 0; base < values.length; base++) {
    const larger = bits.map((bit) => base | (1 << bit)).filter((mask) => mask !== base);
    for (const [at, a] of larger.entries()) {
      const b = larger.find(
        (other, before) => before < at && sign * (values[a | other] + values[base] - values[a] - values[other]) > noise,
      );
      if (b !== undefined)
        return sign > 0
          ? table.witness("submodular", [a | b, base], [b, a])
          : table.witness("additive", [b, a], [a | b, base]);
    }
  }
  return undefined;
}

/** Supporting prices for every bundle, or a bundle that has none. Prices found for one bundle often serve many. */
async function supportEveryBundle(table: ValueTable): Promise<number[][] | Witness> {
  const clauses: number[][] = [];
  for (let mask = table.values.length - 1; mask > 0; mask--) {
    const [bundle, least] = [fromMask(mask, table.bits), table.values[mask] - table.noise];
    const lean = bundle.every((bit) => table.values[mask ^ (1 << bit)] < table.values[mask]);
    if (!lean || clauses.some((clause) => priceOf(bundle, clause) >= least)) continue;
    const { cost, parts, prices } = await table.cover(mask);
    if (cost < least)
      return { misses: "xos", more: [table.term(mask)], less: parts.map(({ set, weight }) => table.term(set, weight)) };
    clauses.push(prices);
  }
  return clauses;
}

function tableOf(valuation: Valuation, units: Bundle, { names }: ValuationLoader): ValueTable {
  return new ValueTable(
    units.map((item) => names[item]),
    (mask) => valuation.value(fromMask(mask, units)),
  );
}

/** A lot's units past those that can add anything leave every class intact but the additive one. */
function againstAdditive(valuation: Valuation, { names, supplyOf }: ValuationLoader): Witness | undefined {
  const item = valuation.items.find((lot) => valuation.units(lot) < supplyOf(lot) && valuation.value([lot]) > 0);
  if (item === undefined) return undefined;
  const term = (count: number): Term => {
    const bundle = repeated([item], () => count);
    return { items: bundle.map(() => names[item]), value: valuation.value(bundle), weight: 1 };
  };
  const useful = valuation.units(item);
  return { misses: "additive", more: [term(useful), term(1)], less: [term(useful + 1)] };
}

/** Finds a valuation's class by looking at every bundle of the units that it values. Each unit counts as an item. */
export function classifyValuation(source: ValuationSource, items: readonly string[]): Promise<Classification>;
export function classifyValuation(
  source: ValuationSource,
  items: readonly ItemSource[],
): Promise<Classification<number | number[]>>;
export async function classifyValuation(
  source: ValuationSource,
  items: readonly ItemSource[],
): Promise<Classification<number | number[]>> {
  const loader = new ValuationLoader(items);
  const valuation = loader.load(checkedSource(source));
  const table = tableOf(valuation, usefulUnits(valuation), loader);
  const notSubmodular = interaction(table, 1);
  if (!notSubmodular) {
    const witness = interaction(table, -1) ?? againstAdditive(valuation, loader) ?? null;
    return { class: witness ? "submodular" : "additive", witness };
  }
  const notSubadditive = againstSubadditive(table);
  if (notSubadditive) return { class: "none", witness: notSubadditive };
  const support = await supportEveryBundle(table);
  if (!Array.isArray(support)) return { class: "subadditive", witness: support };
  const clauses = support.map((prices) =>
    Object.fromEntries(table.named(prices).map(([name, list]) => [name, list.length === 1 ? list[0] : list])),
  );
  return { class: "xos", witness: notSubmodular, clauses };
}

/**
 * Prices per unit that add up to the bundle's value while no part of it costs more than it is worth; null if there are
 * none. `bundle` names a lot once for each unit. If absent, it is all the units that can add anything.
 */
export async function supportingPrices(
  source: ValuationSource,
  items: readonly ItemSource[],
  bundle?: readonly string[],
): Promise<Record<string, number> | null> {
  const loader = new ValuationLoader(items);
  const valuation = loader.load(checkedSource(source));
  const named = [...groupBy(bundle ?? [], (name) => name)].map(([name, units]) => [name, units.length]);
  const held = new Map(
    countsOf(bundle ? bundleOf(loader.package(Object.fromEntries(named), [])) : usefulUnits(valuation)),
  );
  const useful = repeated(valuation.items, (item) => Math.min(valuation.units(item), held.get(item) ?? 0));
  const table = tableOf(valuation, useful, loader);
  const whole = table.values.length - 1;
  if (table.values[whole] === 0) return {};
  const { cost, prices } = await table.cover(whole);
  if (cost < table.values[whole] - table.noise) return null;
  // A lot's units are alike, so the mean of their prices supports the bundle too.
  return Object.fromEntries(
    table.named(prices).map(([name, list]) => [name, sum(list) / (held.get(loader.item(name, [])) ?? 1)]),
  );
}
