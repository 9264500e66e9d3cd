import Papa from "papaparse";
import { counted, timesName } from "../basics/text.js";
import { exactSum } from "../money/decimal.js";
import { decimalsOf, owesOf, totalOf, withoutNoise } from "../money/money.js";
import type { Debrief } from "../protocol/debrief.js";
import type { AuctionResult } from "../protocol/result.js";
import type { TenderResult } from "../protocol/tender-result.js";
import { attendanceOf, markedName } from "../words/explain.js";

/** CSV that a spreadsheet opens as it is: marked as UTF-8, with text that looks like a formula kept as text. */
export function toCsv(header: string[], rows: (string | number | null)[][]): string {
  return `\ufeff${Papa.unparse([header, ...rows], { escapeFormulae: /^[=+\-@\t\r]/ })}\r\n`;
}

/** With the currency's decimals, and no thousands marks, so that a spreadsheet takes it for a number. */
export function cash(value: number, currency?: string): string | number {
  // As text, a negative amount would be taken for a formula.
  return currency === undefined || value < 0 ? value : value.toFixed(decimalsOf(currency));
}

export const yes = (flag?: boolean): string => (flag ? "yes" : "");

export function resultCsv(result: AuctionResult): string {
  const { bidders, currency, objective } = result;
  const clean = (value: number): number => withoutNoise(value, objective);
  return toCsv(
    [
      ...["Bidder", "Items", "Value", "Payment", "Share", "VCG payment", "Frozen"],
      ...["Owes", "Currency", "For reserves", "For what others gave up", "Lost because", "Attendance", "Bot"],
      ...(result.gap === undefined ? [] : ["Least if the search had finished", "Most if the search had finished"]),
    ],
    bidders.map((bidder) => {
      const { name, items, value, payment, share, vcgPayment, frozen, split } = bidder;
      return [
        name,
        counted(items).join("; "),
        value === null ? null : clean(value),
        clean(payment),
        clean(share),
        // A lottery's average would read as a debt beside someone who pays nothing.
        payment === 0 && clean(vcgPayment) > 0 ? null : clean(vcgPayment),
        frozen.map(({ stage, reason }) => `${stage}: ${reason}`).join("; "),
        cash(owesOf(bidder, result), currency),
        currency ?? null,
        split ? cash(split.reserves, currency) : null,
        split ? cash(split.others, currency) : null,
        bidder.lost ?? null,
        attendanceOf(bidder),
        yes(bidder.bot),
        ...(result.gap === undefined ? [] : (bidder.paymentRange?.map(clean) ?? [null, null])),
      ];
    }),
  );
}

/** Who owes what for which lots. The last row, which names no bidder, is the total. */
export function owesCsv(result: AuctionResult): string {
  const { currency } = result;
  const billed = result.bidders
    .map((bidder) => ({ ...bidder, owes: owesOf(bidder, result) }))
    .filter(({ items, owes }) => items.length > 0 || owes > 0);
  const total = totalOf(
    billed.map(({ owes }) => owes),
    currency,
  );
  return toCsv(
    ["Bidder", "Lots", "Owes", "Currency"],
    [
      ...billed.map((bidder) => [
        markedName(bidder),
        counted(bidder.items).join("; "),
        cash(bidder.owes, currency),
        currency ?? null,
      ]),
      [null, "Total", cash(total, currency), currency ?? null],
    ],
  );
}

/** Who is due what for which lots of a tender. The last row, which names no supplier, is the total. */
export function awardCsv({ bidders, currency }: TenderResult): string {
  const total = exactSum(bidders.map(({ due }) => due));
  return toCsv(
    ["Supplier", "Lots", "Price", "Due", "Currency"],
    [
      ...bidders.map(({ name, award, price, due }) => [
        name,
        Object.entries(award)
          .map(([lot, units]) => timesName(lot, units))
          .join("; "),
        price,
        cash(due, currency),
        currency ?? null,
      ]),
      [null, "Total", null, cash(total, currency), currency ?? null],
    ],
  );
}

/** One row for each bidder in each run. */
export function debriefCsv({ runs }: Debrief): string {
  return toCsv(
    [
      ...["Run", "Mechanism", "Bidder", "Bot", "No-show", "Lots won", "True value", "Stated value", "Owes", "Profit"],
      ...["Highest bid on", "Highest bid", "Honest bid on those", "True welfare of the run", "Best possible welfare"],
      ...["Average profit", "Profit if honest", "That is an estimate"],
    ],
    runs.flatMap(({ mechanism, payment, bidders, trueWelfare, bestWelfare }, run) =>
      bidders.map(({ name, bot, noShow, items, trueValue, statedValue, owes, profit, topBid, ...play }) => [
        ...[
          run + 1,
          payment ? `${mechanism}, ${payment}` : mechanism,
          name,
          yes(bot),
          yes(noShow),
          counted(items).join("; "),
        ],
        ...[trueValue, statedValue, owes, profit],
        ...[counted(topBid?.items ?? []).join("; "), topBid?.stated ?? null, topBid?.honest ?? null],
        ...[trueWelfare, bestWelfare],
        ...[play.averageProfit ?? null, play.honestProfit, yes(play.honestEstimate)],
      ]),
    ),
  );
}
