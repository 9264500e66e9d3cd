import type { Command } from "commander";
import { compareWith, tryDeviations } from "../../server/study/experiments.js";
import { MOST_TRIALS, type SimulationOptions, simulate } from "../../server/study/simulate.js";
import { labelOf, type Study, studyCsv, tablesOf } from "../../server/study/tables.js";
import { runAuction } from "../../server/study/trial.js";
import { randomHex } from "../../shared/draw/hash.js";
import { explainComplements } from "../../shared/explain.js";
import { complementNames } from "../../shared/files/market.js";
import { LIMITS } from "../../shared/limits.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { count, percent } from "../../shared/text.js";
import { checkOutputs, readAuctionFile, writeText } from "../files.js";
import { type AuctionOptions, settingsFrom, wholeNumber, withAuctionOptions } from "../options.js";
import { note, print, printJson, showProgress, tableLines, wrap } from "../terminal.js";

interface SimulateOptions extends AuctionOptions {
  trials: number;
  compare?: boolean;
  deviate?: string | true;
  csv?: string;
  html?: string;
  transcript?: string;
}

function studyLines(name: string, study: Study): string[] {
  const { thins, efficient, words } = rulesOf(study);
  const slots = thins ? `, k = ${study.k}, ${study.aborts} aborted (bound: ${percent(study.abortBound)})` : "";
  return [
    `${name} (${labelOf(study)}): ${count(study.trials, "draw")}${slots}`,
    ...tablesOf(study).flatMap(({ title, header, rows }) => ["", title, ...tableLines(header, rows)]),
    ...(efficient ? [] : ["", ...wrap(words.costs)]),
  ];
}

async function study(file: string, options: SimulateOptions): Promise<void> {
  const settings = {
    ...settingsFrom(options, options.compare),
    bidLimit: LIMITS.bidLimit,
    seed: options.seed ?? randomHex(16),
  };
  checkOutputs([options.csv, options.html, options.transcript], file);
  const { market } = await readAuctionFile(file, options);
  const during = (task: string): SimulationOptions => ({
    ...settings,
    trials: options.trials,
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
    writeText(options.transcript, JSON.stringify((await runAuction(market, settings)).transcript));
}

export function define(command: Command): void {
  withAuctionOptions(command)
    .summary("solve once and draw many times")
    .description(
      "Solves an auction once, with no sockets, draws it many times, and holds each bidder's mean against her guarantee.",
    )
    .option("--trials <count>", "how many times to draw", wholeNumber(1, MOST_TRIALS), 1000)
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
