import { toCsv } from "../../shared/files/write-csv.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import type { Market } from "../../shared/protocol/market.js";
import type { Mechanism, PaymentName, SettingsInput } from "../../shared/protocol/settings.js";
import { allMechanisms } from "../mechanism/registry.js";
import { type Simulation, type SimulationOptions, simulate } from "./simulate.js";
import { labelOf, type Table } from "./tables.js";
import { type Estimate, Tally } from "./tally.js";

const MEASURES = ["efficiency", "revenue", "revenueShare", "rounds", "queriesPerBidder", "bidsPerBidder"] as const;
type Measure = (typeof MEASURES)[number];

interface Branching {
  mechanism: Mechanism;
  payment?: PaymentName;
}

export type SeedRun = Branching & { seed: number } & Record<Measure, number>;

export interface SeedStudy {
  /** One for each seed and rule. */
  runs: SeedRun[];
  /** One for each rule: means over the seeds. */
  means: (Branching & Record<Measure, Estimate>)[];
}

export interface SeedOptions extends Omit<SimulationOptions, "onProgress"> {
  seeds: readonly number[];
  onSeed?(done: number): void;
}

const OPTIMUM = { mechanism: "exact", payment: "vcg", gap: 0, acceptBest: false, basic: false, trials: 1 } as const;

/** Every mechanism and payment rule, unless the options name one. */
function rulesFor({ mechanism: chosen, payment }: SettingsInput): Branching[] {
  return allMechanisms()
    .flatMap(([mechanism, { paymentVariants = [{}] }]) =>
      paymentVariants.map((variant) => ({ mechanism, payment: variant.payment })),
    )
    .filter((rule) => rule.mechanism === (chosen ?? rule.mechanism) && rule.payment === (payment ?? rule.payment));
}

/** Runs truthful bidders under each rule on the market of each seed, and holds them against that market's optimum. */
export async function simulateSeeds(
  marketOf: (seed: number) => Market,
  { seeds, onSeed, ...options }: SeedOptions,
): Promise<SeedStudy> {
  const rules = rulesFor(options);
  const runs: SeedRun[] = [];
  for (const [at, seed] of seeds.entries()) {
    const market = marketOf(seed);
    const seats = Math.max(1, market.bidders.length);
    const run = (settings: Partial<SimulationOptions>): Promise<Simulation> =>
      simulate(market, { ...options, seed: `${options.seed ?? ""}/${seed}`, ...settings });
    const found: Simulation[] = [];
    for (const rule of rules) found.push(await run(rule));
    const { objective: best } =
      found.find((each) => rulesOf(each).efficient && each.gap === undefined) ?? (await run(OPTIMUM));
    for (const [place, rule] of rules.entries()) {
      const { welfare, revenue, rounds, queries, bids } = found[place];
      runs.push({
        seed,
        ...rule,
        efficiency: best > 0 ? welfare.mean / best : 1,
        revenue: revenue.mean,
        revenueShare: best > 0 ? revenue.mean / best : 0,
        rounds,
        queriesPerBidder: queries / seats,
        bidsPerBidder: bids / seats,
      });
    }
    onSeed?.(at + 1);
  }
  const means = rules.map((rule) => {
    const own = runs.filter((run) => labelOf(run) === labelOf(rule));
    const estimateOf = (measure: Measure): Estimate => {
      const tally = new Tally();
      for (const run of own) tally.add(run[measure]);
      return tally.estimate;
    };
    const estimates = Object.fromEntries(MEASURES.map((measure) => [measure, estimateOf(measure)]));
    return { ...rule, ...(estimates as Record<Measure, Estimate>) };
  });
  return { runs, means };
}

export function seedTable({ means }: SeedStudy): Table {
  const percent = ({ mean, margin }: Estimate): string => `${(100 * mean).toFixed(1)}% ± ${(100 * margin).toFixed(1)}`;
  return {
    title:
      "Means over the seeds. Efficiency and revenue share are parts of the best welfare, with 95% confidence intervals.",
    header: ["Branching", "Efficiency", "Revenue", "Revenue share", "Rounds", "Queries each", "Bids each"],
    rows: means.map((rule) => [
      labelOf(rule),
      percent(rule.efficiency),
      rule.revenue.mean.toFixed(1),
      percent(rule.revenueShare),
      ...[rule.rounds, rule.queriesPerBidder, rule.bidsPerBidder].map(({ mean }) => mean.toFixed(1)),
    ]),
  };
}

export function seedCsv({ runs }: SeedStudy): string {
  return toCsv(
    ["seed", "mechanism", "payment", ...MEASURES],
    runs.map((run) => [run.seed, run.mechanism, run.payment ?? null, ...MEASURES.map((measure) => run[measure])]),
  );
}

export const TRUTHFUL_NOTE =
  "Every bidder answers honestly here. That is her best play only under VCG, so real bidders would pay less under core and bid.";
