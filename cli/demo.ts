import { openDemo } from "../server/auction/demo.js";
import { packageFile } from "../server/package-root.js";
import type { RunningServer } from "../server/server.js";
import { money, totalShown } from "../shared/money/money.js";
import { linkTo } from "../shared/protocol/links.js";
import type { AuctionResult } from "../shared/protocol/result.js";
import { settingsSchema } from "../shared/protocol/settings.js";
import { VALUE_CREATED } from "../shared/words/explain.js";
import { holdBotAuction } from "./bot-auction.js";
import { readAuctionFile } from "./files.js";
import { resultLines } from "./result-table.js";
import { print, tableLines } from "./terminal.js";

function comparisonLines(exact: AuctionResult, lottery: AuctionResult): string[] {
  const row = (label: string, cell: (result: AuctionResult) => string): string[] => [label, cell(exact), cell(lottery)];
  return [
    ...tableLines(
      ["", "Exact", "Lottery"],
      [
        row("Lots sold", ({ bidders }) => String(bidders.flatMap(({ items }) => items).length)),
        row(VALUE_CREATED, ({ welfare, currency }) => money(welfare, currency)),
        row("Payments", totalShown),
      ],
    ),
    "",
    "Use exact to sell things. Use the lottery to teach or study how chance can stand in for a hard search.",
  ];
}

/** Holds the example auction between bots under two mechanisms, then opens it again with a seat for whoever is watching. */
export async function showDemo(server: RunningServer): Promise<void> {
  const { market } = await readAuctionFile(packageFile("examples/harbour-berths.json"), {});
  // Seeded: one draw in six sells nothing, which would be a puzzling first sight.
  const lottery = await holdBotAuction<AuctionResult>(server, market, {
    settings: settingsSchema.parse({}),
    seed: "2",
  });
  const exact = await holdBotAuction<AuctionResult>(server, market, {
    settings: settingsSchema.parse({ mechanism: "exact" }),
    live: true,
    seed: "2",
  });
  for (const { result } of [exact, lottery]) print(...resultLines(market.name ?? "Auction", result), "");
  print("The same lots and bidders, side by side:", "", ...comparisonLines(exact.result, lottery.result), "");

  // The server prints a new link at each start, so nobody will play an earlier one.
  for (const old of server.auctioneer.unfinished) if (old.state.created.demo) await old.erase();
  const link = linkTo("bid", { origin: server.origins[0] ?? server.origin, ...(await openDemo(server.auctioneer)) });
  print("Now bid against those bots yourself, as the rowing club. It takes a minute:", `  ${link}`, "");
}
