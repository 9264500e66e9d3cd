import { InvalidArgumentError } from "commander";
import { type SeedOptions, seedCsv, seedTable, simulateSeeds, TRUTHFUL_NOTE } from "../server/study/seeds.js";
import { invalidInput } from "../shared/basics/errors.js";
import { count, didYouMean, quote } from "../shared/basics/text.js";
import { range } from "../shared/bundles/bundles.js";
import { generateMarket, MARKET_TYPES, type MarketShape } from "../shared/markets/generate.js";
import { SATS_MODELS } from "../shared/markets/sats.js";
import { writeText } from "./files.js";
import { print, printJson, showProgress, tableLines, wrap } from "./terminal.js";

const MOST_SEEDS = 100_000;

export function seedRange(text: string): number[] {
  const [, first, last = first] = /^(\d{1,15})(?:-(\d{1,15}))?$/.exec(text) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (length >= 1 && length <= MOST_SEEDS) return range(length).map((at) => Number(first) + at);
  throw new InvalidArgumentError(`It must be a range such as 1-100, of at most ${MOST_SEEDS} seeds.`);
}

export interface SeedOutputs extends Partial<Pick<MarketShape, "bidders" | "items" | "common">> {
  json?: boolean;
  csv?: string;
  html?: string;
}

export async function studySeeds(kind: string, options: SeedOptions, outputs: SeedOutputs): Promise<void> {
  const kinds = [...SATS_MODELS, ...MARKET_TYPES];
  const type = kinds.find((known) => known === kind);
  if (!type)
    throw invalidInput(
      `with --seeds, name a type that "lotwise generate" makes, such as gsvm, in place of ${quote(kind)}.${didYouMean(kind, kinds)}`,
    );
  const { bidders = 5, items = 10, common, json, csv, html } = outputs;
  const { seeds, basic } = options;
  const study = await simulateSeeds((seed) => generateMarket({ type, bidders, items, common, seed } as MarketShape), {
    ...options,
    onSeed: (done) => showProgress(() => `simulating: ${done} of ${count(seeds.length, "seed")}`),
  });

  const name = `${type}, seeds ${seeds[0]} to ${seeds.at(-1)}${basic ? ", basic bidders" : ""}`;
  const { title, header, rows } = seedTable(study);
  if (json) printJson(study);
  else print(name, "", ...tableLines(header, rows), "", ...wrap(`${title} ${TRUTHFUL_NOTE}`));
  if (csv) writeText(csv, seedCsv(study));
  if (html) writeText(html, (await import("../server/study/report.js")).seedReport(name, study));
}
