import type { Command } from "commander";
import { type BidderCheck, checkMarket } from "../../server/study/check.js";
import type { Term } from "../../server/study/classify.js";
import type { ValuationClass } from "../../server/study/guarantees.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { count, listOf, percent, timesName } from "../../shared/basics/text.js";
import type { ReadOptions } from "../../shared/files/decode.js";
import { FORMATS } from "../../shared/files/formats/index.js";
import { quantityOf } from "../../shared/protocol/market.js";
import { readAuctionFile } from "../files.js";
import { withReadOptions } from "../read-options.js";
import { print, printJson, showProgress, wrap } from "../terminal.js";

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

async function check(file: string, options: ReadOptions & { json?: boolean }): Promise<void> {
  const { market, format, warnings } = await readAuctionFile(file, options);
  const { bidders, lotteryRefusal } = await checkMarket(market, (done) =>
    showProgress(() => `checking bidder ${done + 1} of ${market.bidders.length}`),
  );
  if (options.json) printJson({ format, items: market.items, warnings, lotteryRefusal, bidders });
  else {
    print(
      `${file} is a valid ${FORMATS.find(({ name }) => name === format)?.title} with ${count(market.items.length, "lot")} and ${count(bidders.length, "bidder")}.`,
      ...wrap(
        `Lots: ${listOf(
          market.items.map((item) => timesName(item.name, quantityOf(item))),
          30,
        )}.`,
      ),
      ...(lotteryRefusal ? wrap(`It cannot run as a lottery: ${lotteryRefusal}.`) : []),
      ...bidders.flatMap((bidder) => ["", ...bidderLines(bidder)]),
    );
  }
}

export function define(command: Command): void {
  command
    .summary("validate a file, and classify its valuations")
    .description(
      "Validates an auction file. Says of each valuation whether it is additive, submodular, XOS or subadditive, and so which guarantees hold.",
    )
    .argument("<file>", "an auction: JSON, CATS, SATS, or a table as CSV or .xlsx")
    .option("--json", "write one JSON document, with the supporting prices of XOS valuations");
  withReadOptions(command).action(check);
}
