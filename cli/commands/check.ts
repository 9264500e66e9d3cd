import type { Command } from "commander";
import { type BidderCheck, checkMarket } from "../../server/study/check.js";
import type { Term } from "../../server/study/classify.js";
import type { ValuationClass } from "../../server/study/guarantees.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { count, listOf, percent, timesName } from "../../shared/basics/text.js";
import { FORMATS } from "../../shared/files/formats/index.js";
import type { Market } from "../../shared/protocol/market.js";
import { quantityOf } from "../../shared/protocol/market.js";
import { offerInWords } from "../../shared/words/offer.js";
import { lotsIn } from "../../shared/words/read-back.js";
import { ruleInWords } from "../../shared/words/rules.js";
import { readAuctionFile } from "../files.js";
import { type ReadFlags, withReadOptions, withTermsOptions } from "../read-options.js";
import { print, printJson, showProgress, wrap } from "../terminal.js";

/** Of one offer. */
const MOST_SENTENCES = 12;

const className = (name: ValuationClass): string => ({ xos: "XOS", none: "not subadditive" })[name as string] ?? name;
const figure = (value: number): string => String(Number(value.toPrecision(10)));

function sideOf(terms: readonly Term[]): string {
  const total = terms.reduce((before, { weight, value }) => before + weight * value, 0);
  return `${terms.map(({ weight, items }) => `${weight === 1 ? "" : `${figure(weight)}·`}w(${items.join(", ")})`).join(" + ")} = ${figure(total)}`;
}

function bidderLines(bidder: BidderCheck): string[] {
  const { name, type, basis, witness, guarantees, supportingPrices } = bidder;
  if (!type) return [`${name}: an open seat, with no valuation`];
  const tooLarge = `it has more than ${LIMITS.classifiedItems} units, too many to look at every bundle`;
  const verdict =
    bidder.class === null
      ? `class unknown; ${tooLarge}`
      : basis === "type"
        ? `at least ${className(bidder.class)}, by its type; ${tooLarge}`
        : className(bidder.class);
  const prices = Object.entries(supportingPrices ?? {}).map(([item, price]) => `${item} ${figure(price)}`);
  const details = [
    witness && `Not ${className(witness.misses)}: ${sideOf(witness.more)} is more than ${sideOf(witness.less)}.`,
    bidder.class === "xos" && prices.length > 0 && `Supporting prices of all its lots: ${prices.join(", ")}.`,
    guarantees.length > 0
      ? `The lottery's welfare guarantee holds. Under allocate she keeps, of her share: ${guarantees.map(({ rounding, fraction }) => `${percent(fraction)} (${rounding})`).join(", ")}.`
      : "Only the exact mechanism is known to guarantee her welfare.",
  ];
  return [...wrap(`${name} (${type}): ${verdict}`), ...details.flatMap((detail) => (detail ? wrap(detail, "  ") : []))];
}

function tenderLines(market: Market): string[] {
  const { items, bidders } = market;
  const offered = new Set(
    bidders.flatMap(({ offer }) => offer?.bids.flatMap((bid) => lotsIn(bid.items).map(([lot]) => lot)) ?? []),
  );
  const lacking = items.filter(({ name }) => !offered.has(name)).map(({ name }) => name);
  const supplierLines = ({ name, offer, handicap }: Market["bidders"][number]): string[] => {
    const words = offer ? offerInWords(offer) : ["An open seat, with no offer."];
    const shown =
      words.length > MOST_SENTENCES
        ? [...words.slice(0, MOST_SENTENCES - 1), `And ${count(words.length - MOST_SENTENCES + 1, "more sentence")}.`]
        : words;
    return [
      "",
      handicap ? `${name}, with a handicap of ${handicap}%:` : `${name}:`,
      ...shown.flatMap((each) => wrap(each, "  ")),
    ];
  };
  return [
    ...(lacking.length > 0 ? wrap(`Nobody offers ${listOf(lacking, 30)}.`) : []),
    ...bidders.flatMap(supplierLines),
  ];
}

async function check(file: string, options: ReadFlags & { json?: boolean }): Promise<void> {
  const { market, format, warnings } = await readAuctionFile(file, options);
  const { items, rules, side } = market;
  const isTender = side === "buy";
  const found = isTender
    ? { side, bidders: market.bidders }
    : await checkMarket(market, (done) =>
        showProgress(() => `checking bidder ${done + 1} of ${market.bidders.length}`),
      );
  if (options.json) return printJson({ format, items, warnings, rules, ...found });
  print(
    `${file} is a valid ${FORMATS.find(({ name }) => name === format)?.title} with ${count(items.length, "lot")} and ${count(market.bidders.length, isTender ? "supplier" : "bidder")}.`,
    ...wrap(
      `Lots: ${listOf(
        items.map((item) => timesName(item.name, quantityOf(item))),
        30,
      )}.`,
    ),
    ...(rules ?? []).flatMap((rule) => wrap(`Rule: ${ruleInWords(rule, market)}.`)),
    ...(market.scenarios ?? []).flatMap(({ name, rules }) =>
      wrap(`Scenario ${name}: ${rules.map((rule) => ruleInWords(rule, market)).join("; ")}.`),
    ),
    ...("lotteryRefusal" in found
      ? [
          ...(found.lotteryRefusal ? wrap(`It cannot run as a lottery: ${found.lotteryRefusal}.`) : []),
          ...found.bidders.flatMap((bidder) => ["", ...bidderLines(bidder)]),
        ]
      : tenderLines(market)),
  );
}

export function define(command: Command): void {
  command
    .summary("validate a file, and classify its valuations")
    .description(
      "Validates an auction file. Says of each valuation whether it is additive, submodular, XOS or subadditive, and so which guarantees hold. Reads a tender's offers and rules back in words.",
    )
    .argument("<file>", "an auction: JSON, CATS, SATS, or a table as CSV or .xlsx")
    .option("--json", "write one JSON document, with the supporting prices of XOS valuations");
  withReadOptions(withTermsOptions(command)).action(check);
}
