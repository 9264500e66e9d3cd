import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { holdBotAuction } from "../cli/bot-auction.js";
import { startServer } from "../server/server.js";
import { largest } from "../shared/bundles/bundles.js";
import type { Market } from "../shared/protocol/market.js";
import type { AuctionResult } from "../shared/protocol/result.js";
import { settingsSchema } from "../shared/protocol/settings.js";
import { timed } from "./measure.js";

/** Holds a lottery as `lotwise run` does, through a relay that counts each bot's bytes and delays all that it sends. */
export async function relayedLottery(
  market: Market,
  delayMs = 0,
): Promise<{ seconds: number; rounds: number; mostBytes: number }> {
  const traffic: number[] = [];
  const { value: rounds, seconds } = await timed(async () => {
    const server = await startServer({ botsOnly: true });
    const relay = createServer({ noDelay: true }, (bot) => {
      const upstream = connect({ port: Number(new URL(server.origin).port), host: "127.0.0.1", noDelay: true });
      const seat = traffic.push(0) - 1;
      for (const socket of [bot, upstream]) {
        socket.on("data", (data) => {
          traffic[seat] += data.length;
        });
        socket.on("error", () => undefined);
      }
      upstream.pipe(bot);
      bot.on("data", (data) => (delayMs > 0 ? setTimeout(() => upstream.write(data), delayMs) : upstream.write(data)));
    });
    await once(relay.listen(0, "127.0.0.1"), "listening");
    const origin = `http://127.0.0.1:${(relay.address() as AddressInfo).port}`;
    const { result } = await holdBotAuction<AuctionResult>({ ...server, origin }, market, {
      settings: settingsSchema.parse({}),
      seed: "1",
    });
    await server.close();
    relay.close();
    return result.rounds;
  });
  return { seconds, rounds, mostBytes: largest(traffic) };
}
