import { type Command, Option } from "commander";
import { type BidOptions, bid, type SeatStatus } from "../../client/bidder/bid.js";
import { submitOffer } from "../../client/bidder/submit-offer.js";
import { count, counted, listOf } from "../../shared/basics/text.js";
import { readOfferWith, readValuationWith, type ValuationOptions } from "../../shared/files/reader.js";
import type { HeavyReaders } from "../../shared/files/source.js";
import { rulesOf, takesSealedSeats } from "../../shared/mechanisms/registry.js";
import { money, owesOf } from "../../shared/money/money.js";
import type { ValuationSpec } from "../../shared/protocol/market.js";
import type { Offer } from "../../shared/protocol/offer.js";
import { explainFreeze } from "../../shared/words/explain.js";
import { explainAward, TENDER_PAYMENTS } from "../../shared/words/tender.js";
import { type KeptFiles, keepReceipt, seatNews } from "../bot-news.js";
import { checkOutputs, heavyReadersFor, readBytes } from "../files.js";
import { type ReadFlags, readOptionsOf, withReadOptions } from "../read-options.js";
import { note, print, printJson, wrap } from "../terminal.js";

interface BotOptions extends ReadFlags, KeptFiles, Pick<BidOptions, "transport" | "basic" | "lodge"> {
  json?: boolean;
}

/** Her file, which can be read once the auction's lots are known. */
type OwnFile = (status: SeatStatus) => [HeavyReaders, Uint8Array, ValuationOptions & { currency?: string }];

/** Only the announcement tells a tender from a sale, and a tender needs a client of another kind. */
class IsTender extends Error {}

async function offerFrom(seatUrl: string, file: OwnFile, options: BotOptions): Promise<void> {
  const offerFor = (status: SeatStatus): Offer => {
    const { offer, warnings } = readOfferWith(...file(status));
    for (const warning of warnings) note(`warning: ${warning}`);
    const { name, settings } = status.auction;
    note(
      `Offering ${count(offer.bids.length, "bid")} as ${status.name} in the tender ${name}. ${TENDER_PAYMENTS[settings.payment ?? "vcg"].does}`,
    );
    return offer;
  };
  const outcome = await submitOffer(seatUrl, offerFor, { transport: options.transport, ...seatNews(options, true) });
  if (options.json) printJson(outcome);
  else if (!outcome.cancelled) print(...explainAward(outcome.receipt).flatMap((line) => wrap(line)));
  else if (!outcome.next) print("The buyer cancelled the tender. Nothing was awarded.");
  else
    print(
      `The buyer has seen the offers and called another round. To take part, put ${outcome.next} in your link, after /bid/.`,
    );
  if (!outcome.cancelled) keepReceipt(options, outcome);
}

async function bidFrom(seatUrl: string, file: OwnFile, options: BotOptions): Promise<void> {
  const { transport, basic, lodge = false } = options;
  const takeSeat = (status: SeatStatus): ValuationSpec => {
    const { name, settings } = status.auction;
    const { words, cautions } = rulesOf(settings);
    const [readers, content, own] = file(status);
    const { valuation, warnings } = readValuationWith(readers, content, {
      ...own,
      lodged: lodge && takesSealedSeats(settings),
    });
    for (const warning of warnings) note(`warning: ${warning}`);
    note(`Seated as ${status.name} in ${name} (${settings.mechanism}). ${words.costs}`);
    const { general, offline, screen } = cautions(settings);
    for (const caution of [general, !lodge && offline, screen]) if (caution) note(caution);
    return valuation;
  };
  const outcome = await bid(seatUrl, takeSeat, {
    ...{ transport, basic, lodge },
    ...seatNews(options, lodge),
    onWarning: (message) => note(`warning: ${message}`),
    onTender: () => {
      throw new IsTender();
    },
  });
  if (outcome.cancelled) {
    if (options.json) printJson(outcome);
    else print("The host cancelled the auction. Nothing was won, and nothing is owed.");
    return;
  }

  const { result, receipt } = outcome;
  for (const freeze of result.frozen) note(`warning: ${explainFreeze(result.name, freeze, result.noShow)}`);
  if (options.json) printJson(outcome);
  else
    print(
      ...wrap(
        `${result.name} wins ${listOf(counted(result.items), Infinity) || "nothing"} and pays ${money(owesOf(result, receipt), receipt.currency)}.`,
      ),
      ...wrap(rulesOf(receipt).explainPayment(receipt)),
    );
  keepReceipt(options, outcome);
}

async function bot(seatUrl: string, fileName: string, options: BotOptions): Promise<void> {
  checkOutputs([options.receipt, options.acknowledgement], fileName);
  const content = await readBytes(fileName);
  const readers = await heavyReadersFor(content);
  const file: OwnFile = ({ name: bidder, auction: { items, currency, settings } }) => [
    readers,
    content,
    { ...readOptionsOf(options), fileName, bidder, items, currency, mechanism: settings.mechanism },
  ];
  await bidFrom(seatUrl, file, options).catch((error: unknown) => {
    if (!(error instanceof IsTender)) throw error;
    return offerFrom(seatUrl, file, options);
  });
}

export function define(command: Command): void {
  command
    .summary("bid or offer from a file, on any machine")
    .description(
      "Takes one seat and bids truthfully. The valuation stays on this machine, and only answers are sent, unless it is lodged. In a tender it hands in the offer.",
    )
    .argument("<seat-url>", "the seat's link, in quotes")
    .argument("<file>", "a valuation or an offer as JSON, a bid sheet, or an auction file that holds this bidder")
    .option("--lodge", "hand the valuation to the server, as a sealed sale requires")
    .option("--receipt <out>", "write the receipt, for lotwise verify")
    .option("--acknowledgement <out>", "in a sealed auction, write the proof of what was handed in")
    .option("--basic", "answer only what the protocol requires: it reveals less, and takes more rounds")
    .addOption(new Option("--transport <name>", "how to connect").choices(["socket.io", "ws"]).default("socket.io"))
    .option("--json", "write one JSON document to standard output");
  withReadOptions(command).action(bot);
}
