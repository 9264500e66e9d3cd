import type { Command } from "commander";
import { compareWith, tryDeviations } from "../../server/study/experiments.js";
import { MOST_TRIALS, type SimulationOptions, simulate } from "../../server/study/simulate.js";
import { labelOf, type Study, studyCsv, tablesOf } from "../../server/study/tables.js";
import { runAuction } from "../../server/study/trial.js";
import { invalidInput } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { count, percent } from "../../shared/basics/text.js";
import { randomHex } from "../../shared/draw/hash.js";
import { complementNames } from "../../shared/files/market.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { paymentTermsOf } from "../../shared/payments/registry.js";
import { sideOf } from "../../shared/sides/registry.js";
import { explainComplements } from "../../shared/words/explain.js";
import { checkOutputs, readAuctionFile, writeText } from "../files.js";
import { fraction, wholeNumber } from "../flag-values.js";
import { type AuctionOptions, settingsFrom, withAuctionOptions } from "../options.js";
import { type SeedOutputs, seedRange, studySeeds } from "../seed-study.js";
import { note, print, printJson, showProgress, tableLines, wrap } from "../terminal.js";

interface SimulateOptions extends AuctionOptions, SeedOutputs {
  trials?: number;
  seeds?: number[];
  basic?: boolean;
  compare?: boolean;
  deviate?: string | true;
  transcript?: string;
}

function studyLines(name: string, study: Study): string[] {
  const { thins, efficient, words } = rulesOf(study);
  const slots = thins ? `, k = ${study.k}, ${study.aborts} aborted (bound: ${percent(study.abortBound)})` : "";
  return [
    `${name} (${labelOf(study)}): ${count(study.trials, "draw")}${slots}`,
    ...tablesOf(study).flatMap(({ title, header, rows }) => ["", title, ...tableLines(header, rows)]),
    ...(efficient ? [] : ["", ...wrap(words.costs)]),
    ...(study.payment ? ["", ...wrap(paymentTermsOf(study).honesty)] : []),
  ];
}

/** Draws of each market's solution, where the seeds add up to many more. */
const TRIALS = { one: 1000, perSeed: 20 };

async function overSeeds(kind: string, seeds: number[], options: SimulateOptions): Promise<void> {
  const alone = (["compare", "deviate", "transcript"] as const).find((flag) => options[flag] !== undefined);
  if (alone) throw invalidInput(`--${alone} is for one market, and cannot be used with --seeds`);
  checkOutputs([options.csv, options.html]);
  const { mechanism, seed, basic, trials = TRIALS.perSeed } = options;
  const settings = settingsFrom(options, !mechanism);
  await studySeeds(kind, { ...settings, mechanism, bidLimit: LIMITS.bidLimit, seeds, seed, basic, trials }, options);
}

async function study(file: string, options: SimulateOptions): Promise<void> {
  if (options.seeds) return overSeeds(file, options.seeds, options);
  if ((options.bidders ?? options.items ?? options.common) !== undefined)
    throw invalidInput("--bidders, --items and --common shape the markets of --seeds, and cannot be used with a file");
  const settings = {
    basic: options.basic,
    ...settingsFrom(options, options.compare),
    bidLimit: LIMITS.bidLimit,
    seed: options.seed ?? randomHex(16),
  };
  checkOutputs([options.csv, options.html, options.transcript], file);
  const { market } = await readAuctionFile(file, { ...options, mechanism: settings.mechanism });
  if (sideOf(market).defaults(market).sealed)
    throw invalidInput(
      "the simulator studies live auctions, and a tender or a sale with rules is sealed. Use lotwise run",
    );
  const during = (task: string): SimulationOptions => ({
    ...settings,
    trials: options.trials ?? TRIALS.one,
    onProgress: (done, all) => showProgress(() => `${task}: ${done.toLocaleString("en")} of ${count(all, "draw")}`),
  });

  const found: Study = await simulate(market, during("simulating"));
  if (options.compare) found.comparison = await compareWith(market, during("comparing mechanisms"), found);
  const deviant =
    options.deviate === true ? found.bidders.toSorted((a, b) => b.share - a.share)[0]?.name : options.deviate;
  if (deviant !== undefined) found.deviations = await tryDeviations(market, deviant, during("trying strategies"));

  const name = market.name ?? "Auction";
  if (options.json) printJson(found);
  else print(...studyLines(name, found));
  const skipped = (found.comparison?.skipped ?? []).map((reason) => `left out ${reason}`);
  for (const warning of [...explainComplements(settings.mechanism, complementNames(market)), ...skipped])
    note(`warning: ${warning}`);
  if (options.csv) writeText(options.csv, studyCsv(found));
  if (options.html) writeText(options.html, (await import("../../server/study/report.js")).studyReport(name, found));
  if (options.transcript)
    writeText(
      options.transcript,
      JSON.stringify((await runAuction(market, { ...settings, private: true })).transcript),
    );
}

export function define(command: Command): void {
  withAuctionOptions(command)
    .summary("solve once and draw many times")
    .description(
      "Solves an auction once, with no sockets, draws it many times, and holds each bidder's mean against her guarantee. With --seeds, name a type of market in place of the file: lotwise simulate gsvm --seeds 1-100",
    )
    .option("--trials <count>", "how many times to draw (default: 1000; with --seeds, 20)", wholeNumber(1, MOST_TRIALS))
    .option("--seeds <range>", "compare every mechanism and payment rule on generated markets, as in 1-100", seedRange)
    .option("--bidders <count>", "with --seeds: as for generate", wholeNumber(0, LIMITS.bidders))
    .option("--items <count>", "with --seeds: as for generate", wholeNumber(1, LIMITS.items))
    .option("--common <part>", "with --seeds: as for generate", fraction(1))
    .option("--basic", "bidders answer only what the protocol requires")
    .option("--compare", "also run every mechanism and rounding on this market")
    .option(
      "--deviate [bidder]",
      "also let one bidder try dishonest strategies (default: the one with the largest share)",
    )
    .option("--csv <out>", "write the figures as CSV")
    .option("--html <out>", "write a report with plots, in one file")
    .option("--transcript <out>", "write the transcript of one auction with these settings")
    .action(study);
}
