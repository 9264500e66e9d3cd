import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { range } from "../shared/bundles/bundles.js";
import { createdSchema } from "../shared/protocol/http.js";
import { PROTOCOL_VERSION, type ServerMessage, WS_PATH } from "../shared/protocol/messages.js";
import { withLocalPostgres } from "./local-postgres.js";
import { printTable, scratch, timed } from "./measure.js";
import { ask, metricsOf, type Served, serve, sizeIn, withinMinutes } from "./served.js";

const BIDDERS = 10_000;
const SEATS = 50;
const CHANGES_PER_SECOND = 500;
const TICK_MS = 10;
const ITEMS = range(10).map((item) => `Lot ${item}`);

/** A seat on a bare socket, so that this process spends little on each. */
class Bidder {
  readonly socket: WebSocket;
  readonly seated: Promise<void>;
  private awaited: { ready: boolean; resolve(): void; reject(error: Error): void } | undefined;

  constructor({ origin }: Served, auction: string, token: string | null, localAddress: string) {
    this.socket = new WebSocket(`${origin}${WS_PATH}?heartbeat=quick`, { localAddress });
    this.seated = this.shown(false);
    this.socket
      .on("open", () => this.send({ type: "hello", protocol: PROTOCOL_VERSION, auction, token }))
      .on("error", (error) => this.awaited?.reject(error))
      .on("close", () => this.awaited?.reject(new Error("a bidder was cut off")))
      .on("message", (data) => {
        const message: ServerMessage = JSON.parse(String(data));
        if (message.type === "error") this.awaited?.reject(new Error(message.message));
        if (message.type === "state" && message.state.role === "bidder" && message.state.ready === this.awaited?.ready)
          this.awaited.resolve();
      });
  }

  /** Resolves with the milliseconds until she is shown as ready, which is after that was saved. */
  async getReady(): Promise<number> {
    this.send({ type: "ready" });
    return 1000 * (await timed(() => this.shown(true))).seconds;
  }

  private send(message: object): void {
    this.socket.send(JSON.stringify(message));
  }

  private shown(ready: boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      this.awaited = { ready, resolve, reject };
    });
  }
}

async function measure(name: string, server: Served, count: number): Promise<(string | number)[]> {
  const megabytes = async (): Promise<number> =>
    Math.round((await metricsOf(server))("process_resident_memory_bytes") / 1e6);
  const empty = await megabytes();
  const bidders: Bidder[] = [];
  while (bidders.length < count) {
    const seats = range(Math.min(SEATS, count - bidders.length)).map((seat) => ({ name: `Bidder ${seat}` }));
    const answer = await ask(server, "POST", "auctions", { auction: { items: ITEMS, bidders: seats } });
    const created = createdSchema.parse(JSON.parse(answer));
    // Four loopback addresses, since one has an allowance of 5,000 new sockets.
    const from = `127.0.0.${1 + Math.floor((4 * bidders.length) / count)}`;
    const room = created.seats.map(({ token }) => new Bidder(server, created.id, token, from));
    await Promise.all(room.map(({ seated }) => seated));
    bidders.push(...room);
  }

  const began = performance.now();
  const pending: Promise<number>[] = [];
  while (pending.length < count) {
    const due = Math.min(count, ((performance.now() - began) / 1000) * CHANGES_PER_SECOND);
    while (pending.length < due) pending.push(bidders[pending.length].getReady());
    await sleep(TICK_MS);
  }
  const delays = (await Promise.all(pending)).sort((a, b) => a - b);
  if ((await metricsOf(server))("lotwise_bidders") !== count) throw new Error("not every bidder stayed connected");
  const full = await megabytes();
  await server.stop();
  for (const { socket } of bidders) socket.terminate();
  return [name, empty, full, ...[0.5, 0.99, 1].map((share) => delays[Math.ceil(share * count) - 1].toFixed(1))];
}

export async function benchConnections(args: string[]): Promise<void> {
  const count = sizeIn(args, BIDDERS);
  await withinMinutes(10, () =>
    withLocalPostgres(async (postgres) =>
      printTable(
        `${count.toLocaleString("en")} bidders on one server, in lobbies of ${SEATS}; ${CHANGES_PER_SECOND} a second say that they are ready, and wait until that is saved`,
        ["Store", "Resident MB, empty", "With all connected", "Delay p50, ms", "p99", "Longest"],
        [
          await measure("SQLite", await serve(["--data", join(scratch, "connections")]), count),
          await measure("PostgreSQL", await serve(["--database", await postgres.newDatabase()]), count),
        ],
      ),
    ),
  );
}
