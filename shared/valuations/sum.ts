import { quote } from "../basics/text.js";
import { PlacedError } from "../basics/validation.js";
import { ascending, type Bundle, groupBy, priceOf, sum } from "../bundles/bundles.js";
import { widestOf } from "../mechanisms/classes.js";
import { Block } from "../model/block.js";
import type { ValuationType } from "./reader.js";
import { joinedRoles } from "./roles.js";
import type { Collector, Prices, Thinned, Valuation } from "./valuation.js";

/** Listing is optional, so a part with more near-best bundles than this ends it. */
const MOST_PER_PART = 20_000;

function enumerateParts(parts: readonly Valuation[], prices: Prices, floor: number, collect: Collector): boolean {
  const utilityOf = (part: Valuation, bundle: Bundle): number => part.value(bundle) - priceOf(bundle, prices);
  const bests = parts.map((part) => utilityOf(part, part.thinned(1).demand(prices)));
  const slack = sum(bests) - floor;
  // Each partial union keeps how far it falls short of the best; the parts' shortfalls add up.
  let unions = [{ items: [] as Bundle, shortfall: 0 }];
  for (const [at, part] of parts.entries()) {
    const bundles: Bundle[] = [[]];
    if (
      !part.enumerate(
        prices,
        bests[at] - slack,
        (bundle) => bundle.length === 0 || bundles.push(bundle) <= MOST_PER_PART,
      )
    )
      return false;
    const options = bundles.map((items) => ({ items, shortfall: bests[at] - utilityOf(part, items) }));
    const longer: typeof unions = [];
    for (const union of unions) {
      for (const option of options) {
        const shortfall = union.shortfall + option.shortfall;
        if (shortfall <= slack && longer.push({ items: [...union.items, ...option.items], shortfall }) > MOST_PER_PART)
          return false;
      }
    }
    unions = longer;
  }
  return unions.every((union) => collect(ascending(union.items)));
}

/** The sum of valuations on disjoint items. */
export function sumOf(parts: readonly Valuation[]): Valuation {
  if (parts.length === 1) return parts[0];
  const owners = new Map(parts.flatMap((part) => part.items.map((item) => [item, part] as const)));
  return {
    items: ascending(owners.keys()),
    units: (item) => owners.get(item)?.units(item) ?? 0,
    value: (bundle) => sum(parts.map((part) => part.value(bundle))),
    expected: (sure, pending, q) => sum(parts.map((part) => part.expected(sure, pending, q))),
    thinned(q): Thinned {
      const thin = parts.map((part) => part.thinned(q));
      return {
        value: (bundle) => sum(thin.map((part) => part.value(bundle))),
        demand: (prices, tiers) => ascending(thin.flatMap((part) => part.demand(prices, tiers))),
        get roles() {
          const all = thin.flatMap((part) => part.roles ?? []);
          return all.length === thin.length ? joinedRoles(all) : undefined;
        },
        setupSteps: sum(thin.map((part) => part.setupSteps ?? 0)),
      };
    },
    enumerate: (prices, floor, collect) => enumerateParts(parts, prices, floor, collect),
    traitOf(item) {
      const part = owners.get(item);
      const trait = part?.traitOf?.(item);
      return trait === undefined ? undefined : `${part?.items[0]} ${trait}`;
    },
    submodular: parts.every((part) => part.submodular),
    substitutes: parts.every((part) => part.substitutes),
    linksTooMany: parts.some((part) => part.linksTooMany),
    block(goodOf) {
      const blocks = parts.flatMap((part) => part.block?.(goodOf) ?? []);
      return blocks.length === parts.length ? Block.joining(blocks) : undefined;
    },
    ...(parts.some((part) => part.valueOfBids) && {
      valueOfBids(bundle, taken) {
        const owned = groupBy(bundle, (item) => owners.get(item));
        const values = [...owned].map(([part, own]) => part && (part.valueOfBids ?? part.value)(own, taken));
        return values.includes(undefined) ? undefined : sum(values as number[]);
      },
    }),
    parts,
  };
}

export const sumType: ValuationType<"sum"> = {
  classOf: (spec, { classOf }) => widestOf(spec.parts.map(classOf)),
  build(spec, reader, path) {
    const taken = new Set<number>();
    const parts = spec.parts.map((partSpec, at) => {
      const place = [...path, "parts", at];
      const part = reader.loadPart(partSpec, place);
      for (const item of part.items) {
        if (taken.has(item))
          throw new PlacedError(
            place,
            `${quote(reader.names[item])} is in an earlier part too; parts may not share items`,
          );
        taken.add(item);
      }
      return part;
    });
    return sumOf(parts);
  },
};
