import { packageFile } from "../server/package-root.js";
import type { RunningServer } from "../server/server.js";
import { linkTo } from "../shared/protocol/links.js";
import { settingsSchema } from "../shared/protocol/settings.js";
import { holdBotAuction } from "./bot-auction.js";
import { readAuctionFile } from "./files.js";
import { resultLines } from "./result-table.js";
import { print } from "./terminal.js";

/** Holds the example auction between bots, then opens it again with a seat for whoever is watching. */
export async function showDemo(server: RunningServer): Promise<void> {
  const { auctioneer } = server;
  const { market } = await readAuctionFile(packageFile("examples/harbour-berths.json"), {});
  // Seeded: one draw in six sells nothing, which would be a puzzling first sight.
  const { result } = await holdBotAuction(server, market, { settings: settingsSchema.parse({}), seed: "2" });
  print(...resultLines(market.name ?? "Auction", result), "");

  const name = `${market.name}: demo with a free seat`;
  for (const old of await auctioneer.list()) {
    if (old.name === name && old.phase === "lobby")
      await (await auctioneer.access(old.id, server.operatorToken)).auction.cancel();
  }
  const settings = settingsSchema.parse({ mechanism: "exact", autoStart: true, answerSeconds: 600 });
  const { id, seats } = await auctioneer.create(
    { ...market, name, bidders: [...market.bidders, { name: "Guest" }] },
    settings,
  );
  const link = linkTo("bid", {
    origin: server.origins[0] ?? server.origin,
    auction: id,
    token: seats.at(-1)?.token ?? "",
  });
  print("Now bid against those bots yourself, under the exact mechanism. This seat is free:", `  ${link}`, "");
}
