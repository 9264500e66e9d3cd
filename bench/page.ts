import { join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { range } from "../shared/bundles/bundles.js";
import type { Created } from "../shared/protocol/http.js";
import { linkTo } from "../shared/protocol/links.js";
import { median, printTable, scratch, type Timed, timed } from "./measure.js";
import { ask, serve } from "./served.js";

const LOTS = 150;
const RUNS = 9;

/** From an empty cache until she can type. Resolves with the page's height. */
async function load(browser: Browser, link: string): Promise<Timed<number>> {
  const page = await browser.newPage({ viewport: { width: 360, height: 740 } });
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
  const { seconds } = await timed(async () => {
    await page.goto(link, { waitUntil: "commit" });
    await page.waitForFunction(() => document.querySelector(".lot-amount input") !== null);
  });
  const value = await page.evaluate<number>("document.documentElement.scrollHeight");
  await page.close();
  return { value, seconds };
}

/** `programs` are the commands of other builds, to measure in turns with this one. */
export async function benchPage(programs: readonly string[]): Promise<void> {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM_PATH ?? "/usr/bin/chromium",
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"],
  });
  const items = range(LOTS).map((at) => ({
    name: `Painting ${at + 1}`,
    description: "Oil on canvas, framed.",
    reserve: 5,
  }));
  const body = { auction: { currency: "EUR", items, bidders: [{ name: "Ann" }] }, settings: { purpose: "sale" } };
  const builds = await Promise.all(
    [undefined, ...programs].map(async (program, at) => {
      const server = await serve(["--data", join(scratch, `page-${at}`)], program);
      const { id, seats }: Created = JSON.parse(await ask(server, "POST", "auctions", body));
      const link = linkTo("bid", { origin: server.origin, auction: id, token: seats[0].token ?? "" });
      return { name: program ?? "this build", server, link, runs: [] as Timed<number>[] };
    }),
  );
  for (let run = 0; run < RUNS; run++) for (const { link, runs } of builds) runs.push(await load(browser, link));
  await Promise.all([browser.close(), ...builds.map(({ server }) => server.stop())]);
  printTable(
    `The bidder's page with ${LOTS} lots, on a processor slowed fourfold`,
    ["Build", "Seconds", "Height on a phone, px"],
    builds.map(({ name, runs }) => [name, median(runs).seconds.toFixed(2), median(runs).value]),
  );
}
