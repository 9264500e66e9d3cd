import { memoized } from "../basics/lazy.js";
import type { AwardTerms } from "./award-rules.js";
import { type Item, quantityOf, type ValuationSpec } from "./market.js";
import type { Settings } from "./settings.js";

interface Described extends AwardTerms {
  description?: string;
  currency?: string;
  items: readonly Item[];
  settings: Settings;
  revision?: number;
}

type Feature = [name: string, isUsed: (auction: Described) => boolean];

const hasQuantities = memoized((items: readonly Item[]) => items.some((item) => quantityOf(item) > 1));
const hasDescriptions = memoized((items: readonly Item[]) => items.some(({ description }) => description));

const SINCE_2: Feature[] = [
  ["lots in quantity", ({ items }) => hasQuantities(items)],
  ["a currency", ({ currency }) => currency !== undefined],
  ["descriptions", ({ description, items }) => Boolean(description) || hasDescriptions(items)],
  ["a closing time", ({ settings }) => settings.closesAt !== undefined],
  ["a payment rule other than VCG", ({ settings: { payment = "vcg" } }) => payment !== "vcg"],
  ["a search that may stop early", ({ settings }) => Boolean(settings.gap || settings.acceptBest)],
  // Such a client numbers the lots once, and would go on to bid on the wrong ones.
  ["lots that were edited", ({ revision = 0 }) => revision > 0],
];

const SINCE_3: Feature[] = [
  ["offers to a buyer (a tender)", ({ side }) => side === "buy"],
  ["sealed bids", ({ settings }) => Boolean(settings.sealed)],
  ["rules for the award", ({ rules = [] }) => rules.length > 0],
];

/** The features of an auction that a client of this protocol does not know. */
export function newFeaturesOf(auction: Described, protocol = 1): string[] {
  const later = [SINCE_2, SINCE_3].slice(protocol - 1).flat();
  return later.filter(([, isUsed]) => isUsed(auction)).map(([name]) => name);
}

/** The oldest protocol that can follow an auction. */
export function protocolNeededBy(auction: Described): 1 | 2 | 3 {
  return ([1, 2] as const).find((protocol) => newFeaturesOf(auction, protocol).length === 0) ?? 3;
}

/** Whether a client of protocol 1 could not read this valuation. */
export function isNewValuation(spec: ValuationSpec): boolean {
  if ("parts" in spec) return spec.parts.some(isNewValuation);
  if ("baseValues" in spec) return true;
  if ("bids" in spec) return spec.type === "or" || spec.bids.some(({ items }) => !Array.isArray(items));
  const values = "values" in spec ? [spec.values] : "clauses" in spec ? spec.clauses : [];
  return values.some((clause) => Object.values(clause).some(Array.isArray));
}
