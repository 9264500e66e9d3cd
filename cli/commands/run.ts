import type { Command } from "commander";
import { startServer } from "../../server/server.js";
import { invalidInput } from "../../shared/basics/errors.js";
import { isSealed } from "../../shared/model/seats.js";
import { isTender } from "../../shared/protocol/tender-result.js";
import { resultWarnings } from "../../shared/words/explain.js";
import { awardLines } from "../award-table.js";
import { holdBotAuction } from "../bot-auction.js";
import { checkOutputs, readAuctionFile, writeText } from "../files.js";
import { seconds } from "../flag-values.js";
import { type AuctionOptions, settingsFrom, withAuctionOptions, withListenOptions } from "../options.js";
import { withTermsOptions } from "../read-options.js";
import { resultLines } from "../result-table.js";
import { note, print, printJson } from "../terminal.js";

interface RunOptions extends AuctionOptions {
  transcript?: string;
  port: number;
  host: string;
  wait: number;
}

/** The exit status with which shells report Ctrl-C. */
const INTERRUPTED = 130;

async function run(file: string, options: RunOptions): Promise<void> {
  checkOutputs([options.transcript], file);
  const { market, warnings: fileWarnings } = await readAuctionFile(file, {
    ...options,
    mechanism: options.mechanism ?? "lottery",
  });
  const settings = settingsFrom(options, false, market);
  if (options.private && settings.sealed)
    throw invalidInput(
      "a tender, or a sale with rules, is sealed. Its bidders cannot answer live, so leave out --private",
    );
  if (market.bidders.length === 0)
    note('warning: this file has no bidders. To let people bid on its lots, start "lotwise serve" and load it there.');

  const botsOnly = market.bidders.every(isSealed);
  const server = await startServer({ port: options.port, host: options.host, botsOnly });
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once("SIGINT", interrupt);
  try {
    const { auction, result } = await holdBotAuction(server, market, {
      settings,
      live: options.private,
      seed: options.seed,
      waitSeconds: options.wait,
      interrupt: interruption.signal,
    });
    const warnings = isTender(result) ? [] : resultWarnings(result);
    if (options.json) printJson({ ...result, warnings: [...fileWarnings, ...warnings] });
    else if (isTender(result)) print(...awardLines(market.name ?? "Tender", result));
    else print(...resultLines(market.name ?? "Auction", result));
    for (const warning of warnings) note(`warning: ${warning}`);
    if (options.transcript) writeText(options.transcript, JSON.stringify(await server.auctioneer.transcript(auction)));
  } catch (error) {
    if (interruption.signal.aborted) process.exitCode = INTERRUPTED;
    throw error;
  } finally {
    process.off("SIGINT", interrupt);
    await server.close();
  }
}

export function define(command: Command): void {
  withAuctionOptions(command)
    .summary("hold one whole sale or tender from a file")
    .description(
      "Holds one whole auction: a real server on loopback, and a WebSocket bot for each bidder in the file. Under exact, and in a tender, the bidders hand in their bids instead. A bidder with none gets a link to her seat.",
    )
    .option("--private", "exact: bidders keep their valuations and answer live, as under the other mechanisms")
    .option("--transcript <out>", "write the transcript, for lotwise verify")
    .option("--wait <seconds>", "how long to wait for bidders who have no valuation in the file", seconds, 300);
  withListenOptions(withTermsOptions(command), 0).action(run);
}
