import { type Command, Option } from "commander";
import { type BidOptions, bid, type SeatStatus } from "../../client/bidder/bid.js";
import { LotwiseError } from "../../shared/basics/errors.js";
import { counted, listOf } from "../../shared/basics/text.js";
import type { ReadOptions } from "../../shared/files/decode.js";
import { readValuationWith } from "../../shared/files/reader.js";
import { rulesOf } from "../../shared/mechanisms/registry.js";
import { money, owesOf } from "../../shared/money/money.js";
import type { ValuationSpec } from "../../shared/protocol/market.js";
import type { Phase } from "../../shared/protocol/views.js";
import { explainFreeze } from "../../shared/words/explain.js";
import { localTime } from "../../shared/words/notices.js";
import { checkOutputs, heavyReadersFor, readBytes, writeText } from "../files.js";
import { withReadOptions } from "../read-options.js";
import { note, print, printJson, wrap } from "../terminal.js";

interface BotOptions extends ReadOptions, Pick<BidOptions, "transport" | "basic"> {
  receipt?: string;
  json?: boolean;
}

const PHASE_NEWS: Partial<Record<Phase, string>> = {
  lobby: "Ready, and waiting for the start.",
  bidding: "Bidding.",
  drawing: "The bidding is over.",
  settling: "Settling.",
};

async function bot(seatUrl: string, file: string, options: BotOptions): Promise<void> {
  checkOutputs([options.receipt], file);
  const content = await readBytes(file);
  const readers = await heavyReadersFor(content);
  const takeSeat = ({ auction: { name: title, items, settings }, name }: SeatStatus): ValuationSpec => {
    const { mechanism } = settings;
    const { words, cautions } = rulesOf(settings);
    const { valuation, warnings } = readValuationWith(readers, content, {
      ...options,
      fileName: file,
      bidder: name,
      items,
      mechanism,
    });
    for (const warning of warnings) note(`warning: ${warning}`);
    note(`Seated as ${name} in ${title} (${mechanism}). ${words.costs}`);
    const { general, offline, screen } = cautions(settings);
    for (const caution of [general, offline, screen]) if (caution) note(caution);
    return valuation;
  };

  let phase: Phase | undefined;
  let closing: string | undefined;
  let lost = false;
  const outcome = await bid(seatUrl, takeSeat, {
    transport: options.transport,
    basic: options.basic,
    onStatus(status) {
      const news = status.phase !== phase && PHASE_NEWS[status.phase];
      phase = status.phase;
      if (news) note(news);
      const { closesAt } = status.auction.settings;
      if (closesAt && closesAt !== closing && phase === "lobby")
        note(
          `Bidding closes on ${localTime(closesAt)}. Keep this running: a seat that is not connected then is passed over.`,
        );
      closing = closesAt;
    },
    onConnection(connection) {
      if (lost !== (connection === "reconnecting"))
        note(lost ? "Connected again." : "The connection is lost; trying again.");
      lost = connection === "reconnecting";
    },
    onWarning: (message) => note(`warning: ${message}`),
  });
  if (outcome.cancelled) {
    if (options.json) printJson(outcome);
    else print("The host cancelled the auction. Nothing was won, and nothing is owed.");
    return;
  }

  const { result, receipt, faults } = outcome;
  for (const freeze of result.frozen) note(`warning: ${explainFreeze(result.name, freeze, result.noShow)}`);
  if (options.json) printJson(outcome);
  else
    print(
      ...wrap(
        `${result.name} wins ${listOf(counted(result.items), Infinity) || "nothing"} and pays ${money(owesOf(result, receipt), receipt.currency)}.`,
      ),
      ...wrap(rulesOf(receipt).explainPayment(receipt)),
    );
  if (options.receipt) writeText(options.receipt, JSON.stringify(receipt));
  if (faults.length > 0)
    throw new LotwiseError("verification-failed", `the receipt does not check out: ${faults.join("; ")}`);
  note("The receipt checks out.");
}

export function define(command: Command): void {
  command
    .summary("bid from a valuation file, on any machine")
    .description("Takes one seat and bids truthfully. The valuation stays on this machine; only answers are sent.")
    .argument("<seat-url>", "the seat's link, in quotes")
    .argument("<valuation-file>", "a valuation as JSON, or an auction file that holds this bidder")
    .option("--receipt <out>", "write the receipt, for lotwise verify")
    .option("--basic", "answer only what the protocol requires: it reveals less, and takes more rounds")
    .addOption(new Option("--transport <name>", "how to connect").choices(["socket.io", "ws"]).default("socket.io"))
    .option("--json", "write one JSON document to standard output");
  withReadOptions(command).action(bot);
}
