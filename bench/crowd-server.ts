import { monitorEventLoopDelay } from "node:perf_hooks";
import { startServer } from "../server/server.js";
import { SqliteStore } from "../server/store/sqlite.js";

export interface Vitals {
  delayP99Ms: number;
  delayMaxMs: number;
  heapMegabytes: number;
  rssMegabytes: number;
}

const server = await startServer({ store: new SqliteStore(process.argv[2]) });
const delay = monitorEventLoopDelay({ resolution: 1 });

process.on("message", (command) => {
  if (command === "begin") {
    delay.reset();
    delay.enable();
    return;
  }
  delay.disable();
  globalThis.gc?.();
  const { heapUsed, rss } = process.memoryUsage();
  process.send?.({
    delayP99Ms: delay.percentile(99) / 1e6,
    delayMaxMs: delay.max / 1e6,
    heapMegabytes: heapUsed / 1e6,
    rssMegabytes: rss / 1e6,
  } satisfies Vitals);
});
process.on("disconnect", () => void server.close());
process.send?.({ origin: server.origin, token: server.operatorToken });
