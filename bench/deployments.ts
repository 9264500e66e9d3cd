import { join } from "node:path";
import { runAuction } from "../server/study/trial.js";
import { range, sum } from "../shared/bundles/bundles.js";
import { generateMarket } from "../shared/markets/generate.js";
import { hold } from "./crowd.js";
import { withLocalPostgres } from "./local-postgres.js";
import { insistSameOptimum, median, type Optimum, optimumOf, printTable, scratch, timed } from "./measure.js";
import { metricsOf, OPERATOR, type Served, serve, sizeIn, withinMinutes } from "./served.js";

const AUCTIONS = 100;
const WAVES = 3;

const cpuSeconds = async (server: Served): Promise<number> => (await metricsOf(server))("process_cpu_seconds_total");

export async function benchDeployments(args: string[]): Promise<void> {
  const count = sizeIn(args, AUCTIONS);
  const markets = range(count).map((seed) => generateMarket({ type: "mixed", bidders: 5, items: 10, seed }));
  const expected: Optimum[] = [];
  for (const market of markets) expected.push(optimumOf((await runAuction(market, { solver: "glpk" })).result));

  /** Auctions are created on the first server, which so owns them, and bidders connect to the last. */
  const measure = async (name: string, servers: Served[]): Promise<string[]> => {
    const [owner, entry] = [servers[0], servers[servers.length - 1]];
    const wave = async (): Promise<{ seconds: number }> => {
      const run = await timed(() =>
        Promise.all(markets.map((market) => hold({ origin: owner.origin, token: OPERATOR }, market, entry.origin))),
      );
      for (const [at, optimum] of run.value.entries()) insistSameOptimum(optimum, expected[at]);
      return run;
    };
    await wave();
    const before = await Promise.all(servers.map(cpuSeconds));
    const waves = [];
    for (const _ of range(WAVES)) waves.push(await wave());
    const used = (await Promise.all(servers.map(cpuSeconds))).map((seconds, at) => seconds - before[at]);
    await Promise.all(servers.map((server) => server.stop()));
    const perAuction = (seconds: number): string => ((1000 * seconds) / (WAVES * count)).toFixed(0);
    return [name, (count / median(waves).seconds).toFixed(1), perAuction(used[0]), perAuction(sum(used.slice(1)))];
  };

  await withinMinutes(10, () =>
    withLocalPostgres(async (postgres) => {
      const shared = ["--database", await postgres.newDatabase()];
      printTable(
        `Waves of ${count} lotteries of 5 × 10 at once, each checked against GLPK; the median of ${WAVES} after a first`,
        ["Set-up", "Auctions per second", "Owner's CPU ms per auction", "Other server's"],
        [
          await measure("SQLite", [await serve(["--data", join(scratch, "deployments")])]),
          await measure("PostgreSQL", [await serve(shared)]),
          await measure("PostgreSQL, through a non-owner", await Promise.all([serve(shared), serve(shared)])),
        ],
      );
    }),
  );
}
