import { type Item, quantityOf, type ValuationSpec } from "./market.js";
import type { Settings } from "./settings.js";

interface Described {
  description?: string;
  currency?: string;
  items: readonly Item[];
  settings: Settings;
  revision?: number;
}

/** What protocol 1 did not have, each with its test. */
const FEATURES: [name: string, isUsed: (auction: Described) => boolean][] = [
  ["lots in quantity", ({ items }) => items.some((item) => quantityOf(item) > 1)],
  ["a currency", ({ currency }) => currency !== undefined],
  ["descriptions", ({ description, items }) => [{ description }, ...items].some((part) => part.description)],
  ["a closing time", ({ settings }) => settings.closesAt !== undefined],
  ["a payment rule other than VCG", ({ settings: { payment = "vcg" } }) => payment !== "vcg"],
  ["a search that may stop early", ({ settings }) => Boolean(settings.gap || settings.acceptBest)],
  // Such a client numbers the lots once, and would go on to bid on the wrong ones.
  ["lots that were edited", ({ revision = 0 }) => revision > 0],
];

/** The features for which an auction needs protocol 2. */
export function newFeaturesOf(auction: Described): string[] {
  return FEATURES.filter(([, isUsed]) => isUsed(auction)).map(([name]) => name);
}

/** Whether a client of protocol 1 could not read this valuation. */
export function isNewValuation(spec: ValuationSpec): boolean {
  if ("parts" in spec) return spec.parts.some(isNewValuation);
  if ("baseValues" in spec) return true;
  if ("bids" in spec) return spec.type === "or" || spec.bids.some(({ items }) => !Array.isArray(items));
  const values = "values" in spec ? [spec.values] : "clauses" in spec ? spec.clauses : [];
  return values.some((clause) => Object.values(clause).some(Array.isArray));
}
