import { fromMask, priceOf, range } from "../../shared/bundles.js";
import { LotwiseError } from "../../shared/errors.js";
import { LIMITS } from "../../shared/limits.js";
import { checkedSource, ValuationLoader, type ValuationSource } from "../../shared/valuations/load.js";
import { cheapestCover, type FractionalCover } from "../solver/cover.js";
import type { ValuationClass } from "./guarantees.js";

export interface Term {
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

export interface Classification {
  /** The narrowest class that it is in. */
  class: ValuationClass;
  /** Against the next narrower class; null if it is additive. */
  witness: Witness | null;
  /** For the class `xos`: supporting prices of enough bundles that their maximum is the valuation. */
  clauses?: Record<string, number>[];
}

/** The value of every bundle of a valuation's items, by mask. */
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
        `every bundle can be looked at for up to ${LIMITS.classifiedItems} items, and there are ${names.length}`,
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

  named(prices: readonly number[]): Record<string, number> {
    return Object.fromEntries(this.names.flatMap((name, bit) => (prices[bit] > 0 ? [[name, prices[bit]]] : [])));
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

function tableOf(
  source: ValuationSource,
  itemNames: readonly string[],
  within: readonly string[] = itemNames,
): ValueTable {
  const loader = new ValuationLoader(itemNames.map((name) => ({ name })));
  const valuation = loader.load(checkedSource(source));
  const wanted = new Set(loader.bundle(within));
  const items = valuation.items.filter((item) => wanted.has(item));
  return new ValueTable(
    items.map((item) => itemNames[item]),
    (mask) => valuation.value(fromMask(mask, items)),
  );
}

/** Finds a valuation's class by looking at every bundle of the items that it values. */
export async function classifyValuation(valuation: ValuationSource, items: readonly string[]): Promise<Classification> {
  const table = tableOf(valuation, items);
  const notSubmodular = interaction(table, 1);
  if (!notSubmodular) {
    const witness = interaction(table, -1) ?? null;
    return { class: witness ? "submodular" : "additive", witness };
  }
  const notSubadditive = againstSubadditive(table);
  if (notSubadditive) return { class: "none", witness: notSubadditive };
  const support = await supportEveryBundle(table);
  if (!Array.isArray(support)) return { class: "subadditive", witness: support };
  return { class: "xos", witness: notSubmodular, clauses: support.map((prices) => table.named(prices)) };
}

/** Prices that add up to the bundle's value while no part of it costs more than it is worth; null if there are none. */
export async function supportingPrices(
  valuation: ValuationSource,
  items: readonly string[],
  bundle = items,
): Promise<Record<string, number> | null> {
  const table = tableOf(valuation, items, bundle);
  const whole = table.values.length - 1;
  if (table.values[whole] === 0) return {};
  const { cost, prices } = await table.cover(whole);
  return cost < table.values[whole] - table.noise ? null : table.named(prices);
}
