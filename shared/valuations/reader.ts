import { memoized } from "../basics/lazy.js";
import { count, didYouMean, quote } from "../basics/text.js";
import { type Path, PlacedError } from "../basics/validation.js";
import { ascending, sum } from "../bundles/bundles.js";
import type { ValuationClass } from "../mechanisms/classes.js";
import { type ItemSource, nameOf, quantityOf, type ValuationSpec } from "../protocol/market.js";
import type { Package, PackageBid } from "./packages.js";
import type { Supply, Valuation } from "./valuation.js";

export type SpecOf<T extends ValuationSpec["type"]> = Extract<ValuationSpec, { type: T }>;

/** Some units, as a list of lots with one of each, or as counts by name. */
export type PackageSource = readonly string[] | Readonly<Record<string, number>>;

/** All that Lotwise knows of one `type` of valuation, beside its shape in a file. types.ts lists them. */
export interface ValuationType<T extends ValuationSpec["type"]> {
  /** `path` is where the valuation stands in its document, for error messages. */
  build(spec: SpecOf<T>, reader: ValuationReader, path: Path): Valuation;
  /** A class that it is sure to be in, found without looking at its bundles. */
  classOf(
    spec: SpecOf<T>,
    context: { quantityOf(name: string): number; classOf(part: ValuationSpec): ValuationClass },
  ): ValuationClass;
}

/** A thousand bots in one process share one list of lots. */
const indexOf = memoized((items: readonly ItemSource[]) => ({
  quantities: items.map(quantityOf),
  names: items.map(nameOf),
  numbers: new Map(items.map((item, number) => [nameOf(item), number])),
}));

/** Reads the fields that name one auction's items, and refuses what the auction does not have. */
export abstract class ValuationReader {
  readonly names: readonly string[];
  readonly supplyOf: Supply;
  private readonly numbers: Map<string, number>;

  /** How many `or` bids the valuation has had so far, in all its parts. */
  bidsRead = 0;

  /** A `sealed` valuation need not be one that a bidder's own search can answer from. */
  constructor(
    items: readonly ItemSource[],
    readonly sealed = false,
  ) {
    const { quantities, names, numbers } = indexOf(items);
    this.names = names;
    this.supplyOf = (item) => quantities[item];
    this.numbers = numbers;
  }

  abstract loadPart(spec: ValuationSpec, path: Path): Valuation;

  item(name: string, path: Path): number {
    const number = this.numbers.get(name);
    if (number === undefined)
      throw new PlacedError(path, `there is no item ${quote(name)}.${didYouMean(name, this.names)}`);
    return number;
  }

  /** One unit of each lot named. */
  bundle(names: readonly string[], path: Path = []): number[] {
    const items = new Set<number>();
    names.forEach((name, at) => {
      const item = this.item(name, [...path, at]);
      if (items.has(item)) throw new PlacedError([...path, at], `${quote(name)} is listed twice`);
      items.add(item);
    });
    return ascending(items);
  }

  /** For each lot, the values of its first, second, … unit. */
  values(values: Readonly<Record<string, number | number[]>>, path: Path): Map<number, readonly number[]> {
    return new Map(
      Object.entries(values).map(([name, value]) => {
        const list = typeof value === "number" ? [value] : value;
        return [this.itemWith(list.length, name, [...path, name], "lists values for"), list];
      }),
    );
  }

  package(source: PackageSource, path: Path): Package {
    if (Array.isArray(source)) {
      const items = this.bundle(source, path);
      return { items, counts: items.map(() => 1), size: items.length };
    }
    const lots = Object.entries(source as Record<string, number>)
      .map(([name, units]) => {
        const place = [...path, name];
        if (!Number.isInteger(units) || units < 1) throw new PlacedError(place, "must be a whole number, at least 1");
        return [this.itemWith(units, name, place, "asks for"), units];
      })
      .sort(([a], [b]) => a - b);
    const counts = lots.map(([, units]) => units);
    return { items: lots.map(([item]) => item), counts, size: sum(counts) };
  }

  bid({ items: source, value }: { items: PackageSource; value: number }, path: Path): PackageBid {
    const place = [...path, "items"];
    const { items, counts, size } = this.package(source, place);
    if (size === 0 && value > 0) throw new PlacedError(place, "a bid needs an item: the empty bundle is worth 0");
    return { items, counts, size, value };
  }

  private itemWith(units: number, name: string, path: Path, verb: string): number {
    const item = this.item(name, path);
    if (units <= this.supplyOf(item)) return item;
    throw new PlacedError(
      path,
      `this ${verb} ${count(units, "unit")}, and ${quote(name)} has only ${this.supplyOf(item).toLocaleString("en")}`,
    );
  }
}
