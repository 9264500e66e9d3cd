import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { bid } from "../client/bidder/bid.js";
import { packageFile } from "../server/package-root.js";
import { runAuction } from "../server/study/trial.js";
import { range, sum } from "../shared/bundles/bundles.js";
import { generateMarket } from "../shared/markets/generate.js";
import { API_PATH, createdSchema } from "../shared/protocol/http.js";
import { linkTo } from "../shared/protocol/links.js";
import type { Market } from "../shared/protocol/market.js";
import type { Vitals } from "./crowd-server.js";
import { insistSameOptimum, type Optimum, optimumOf, printTable, scratch, timed } from "./measure.js";

const AUCTIONS = 200;
const WAVES = 6;

/** Creates an auction over HTTP and bids in it from five sockets. With no reserves, the shares add up to the optimum. */
export async function hold(
  { origin, token }: { origin: string; token: string },
  { items, bidders }: Market,
  biddersOrigin = origin,
): Promise<Optimum> {
  const response = await fetch(`${origin}${API_PATH}/auctions`, {
    method: "POST",
    headers: { authorization: `Bearer ${token}` },
    body: JSON.stringify({
      auction: { items, bidders: bidders.map(({ name }) => ({ name })) },
      settings: { autoStart: true },
    }),
  });
  const { id, seats } = createdSchema.parse(await response.json());
  const results = await Promise.all(
    bidders.map(async ({ valuation }, seat) => {
      const outcome =
        valuation &&
        (await bid(linkTo("bid", { origin: biddersOrigin, auction: id, token: seats[seat].token ?? "" }), valuation, {
          transport: "ws",
        }));
      if (!outcome || outcome.cancelled || outcome.faults.length > 0)
        throw new Error("an auction did not end with good receipts");
      return outcome.result;
    }),
  );
  return {
    objective: sum(results.map(({ share }) => share)),
    surpluses: results.map(({ share, vcgPayment }) => share - vcgPayment),
  };
}

export async function benchCrowd(): Promise<void> {
  const markets = range(AUCTIONS).map((seed) => generateMarket({ type: "mixed", bidders: 5, items: 10, seed }));
  const expected: Optimum[] = [];
  for (const market of markets) expected.push(optimumOf((await runAuction(market, { solver: "glpk" })).result));

  const child = fork(packageFile("dist/bench/crowd-server.js"), [join(scratch, "data")], { execArgv: ["--expose-gc"] });
  const [server] = await once(child, "message");
  const rows: (string | number)[][] = [];
  for (const wave of range(WAVES)) {
    child.send("begin");
    const { value, seconds } = await timed(() => Promise.all(markets.map((market) => hold(server, market))));
    for (const [at, optimum] of value.entries()) insistSameOptimum(optimum, expected[at]);
    child.send("report");
    const [vitals] = (await once(child, "message")) as [Vitals];
    rows.push([
      wave + 1,
      (AUCTIONS / seconds).toFixed(1),
      ...[vitals.delayP99Ms, vitals.delayMaxMs, vitals.heapMegabytes, vitals.rssMegabytes].map(Math.round),
    ]);
  }
  child.disconnect();
  await once(child, "exit");
  printTable(
    `Waves of ${AUCTIONS} stored lotteries of 5 × 10 at once, each checked against GLPK`,
    ["Wave", "Auctions per second", "Loop delay p99, ms", "Longest delay, ms", "Heap MB", "Resident MB"],
    rows,
  );
}
