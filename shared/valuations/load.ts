import { ascending, range } from "../bundles.js";
import { LotwiseError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { type ValuationSpec, valuationSchema } from "../protocol/market.js";
import type { Mechanism } from "../protocol/settings.js";
import { didYouMean, quote } from "../text.js";
import { type Path, PlacedError, validate } from "../validation.js";
import { budgetAdditive } from "./budget-additive.js";
import { coverage } from "./coverage.js";
import { type CustomValuation, custom } from "./custom.js";
import { additive, type ItemValues, ranked } from "./ranked.js";
import { setCover } from "./set-cover.js";
import { sumOf } from "./sum.js";
import { tooLarge, type Valuation } from "./valuation.js";
import { xor } from "./xor.js";
import { xos } from "./xos.js";

export type ValuationSource = ValuationSpec | CustomValuation;

export function isCustom(source: unknown): source is CustomValuation {
  return typeof (source as { value?: unknown } | null | undefined)?.value === "function";
}

/** For a valuation that a program passed in, and that no file reader has checked. */
export function checkedSource(source: ValuationSource): ValuationSource {
  return isCustom(source) ? source : validate(valuationSchema, source);
}

/** Turns valuations that name items into ones that number them, for one auction's items. */
export class ValuationLoader {
  private readonly names: string[];
  private readonly numbers: Map<string, number>;

  /** With a `mechanism`, a valuation too large to answer exactly under it is refused as it is loaded. */
  constructor(
    items: readonly { name: string }[],
    private readonly mechanism?: Mechanism,
  ) {
    this.names = items.map(({ name }) => name);
    this.numbers = new Map(this.names.map((name, number) => [name, number]));
  }

  /** `path` is where the valuation stands in its document, for error messages. */
  load(source: ValuationSource, path: Path = []): Valuation {
    try {
      const valuation = isCustom(source) ? this.buildCustom(source, path) : this.build(source, path);
      const { setupSteps = 0 } = valuation.thinned(this.mechanism === "lottery" ? 0.5 : 1);
      if (setupSteps > LIMITS.searchSteps) {
        throw tooLarge(
          `its tables would take more than the limit of ${LIMITS.searchSteps.toExponential()} steps to build`,
        );
      }
      return valuation;
    } catch (error) {
      if (error instanceof PlacedError || !(error instanceof LotwiseError)) throw error;
      throw new PlacedError(path, error.message, error.code === "too-large" ? error.code : undefined);
    }
  }

  private item(name: string, path: Path): number {
    const number = this.numbers.get(name);
    if (number === undefined)
      throw new PlacedError(path, `there is no item ${quote(name)}.${didYouMean(name, this.names)}`);
    return number;
  }

  bundle(names: readonly string[], path: Path = []): number[] {
    const items = new Set<number>();
    names.forEach((name, at) => {
      const item = this.item(name, [...path, at]);
      if (items.has(item)) throw new PlacedError([...path, at], `${quote(name)} is listed twice`);
      items.add(item);
    });
    return ascending(items);
  }

  private values(values: Record<string, number>, path: Path): ItemValues {
    return new Map(Object.entries(values).map(([name, value]) => [this.item(name, [...path, name]), value]));
  }

  private buildCustom(source: CustomValuation, path: Path): Valuation {
    const items = source.items ? this.bundle(source.items, [...path, "items"]) : range(this.names.length);
    return custom({ value: (bundle) => source.value(bundle) }, items, this.names);
  }

  private build(spec: ValuationSpec, path: Path): Valuation {
    switch (spec.type) {
      case "additive":
        return additive(this.values(spec.values, [...path, "values"]));
      case "unit-demand":
        return ranked(this.values(spec.values, [...path, "values"]), [1]);
      case "ranked":
        return ranked(this.values(spec.values, [...path, "values"]), spec.weights);
      case "budget-additive":
        return budgetAdditive(this.values(spec.values, [...path, "values"]), spec.budget);
      case "coverage":
        return this.buildCoverage(spec, path);
      case "xos":
        return xos(spec.clauses.map((clause, at) => this.values(clause, [...path, "clauses", at])));
      case "set-cover":
        return setCover(
          spec.sets.map((set, at) => this.bundle(set, [...path, "sets", at])),
          spec.unit,
        );
      case "xor":
        return xor(
          spec.bids.map(({ items, value }, at) => {
            const place = [...path, "bids", at, "items"];
            if (items.length === 0 && value > 0)
              throw new PlacedError(place, "a bid needs an item: the empty bundle is worth 0");
            return { items: this.bundle(items, place), value };
          }),
        );
      case "sum":
        return this.buildSum(spec.parts, path);
    }
  }

  private buildCoverage(spec: Extract<ValuationSpec, { type: "coverage" }>, path: Path): Valuation {
    const weights = new Map(Object.entries(spec.weights));
    const covers = Object.entries(spec.covers).map(([name, needs]) => {
      const place = [...path, "covers", name];
      needs.forEach((need, at) => {
        if (weights.has(need)) return;
        throw new PlacedError(
          [...place, at],
          `the need ${quote(need)} has no weight.${didYouMean(need, weights.keys())}`,
        );
      });
      return [this.item(name, place), needs] as const;
    });
    return coverage(weights, new Map(covers));
  }

  private buildSum(specs: readonly ValuationSpec[], path: Path): Valuation {
    const taken = new Set<number>();
    const parts = specs.map((spec, at) => {
      const place = [...path, "parts", at];
      const part = this.load(spec, place);
      for (const item of part.items) {
        if (taken.has(item))
          throw new PlacedError(
            place,
            `${quote(this.names[item])} is in an earlier part too; parts may not share items`,
          );
        taken.add(item);
      }
      return part;
    });
    return sumOf(parts);
  }
}
