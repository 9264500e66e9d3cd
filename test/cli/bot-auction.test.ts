import { expect, test } from "vitest";
import { holdBotAuction } from "../../cli/bot-auction.js";
import { generateMarket } from "../../server/index.js";
import { settingsSchema } from "../../shared/protocol/settings.js";
import { BIN, launch, lotwise, scratchFile } from "../support/commands.js";
import { serverForTest } from "../support/live.js";

const MARKET = generateMarket({ type: "single-bids", bidders: 30, items: 16, seed: 2, common: 0.5 });

test("a time limit names the way on, and --accept-best ends in a result that verifies", async () => {
  const transcript = scratchFile("transcript.json");
  const run = ["run", scratchFile("market.json", MARKET), "--mechanism", "exact", "--time-limit", "1e-9"];
  expect(await lotwise(...run)).toMatchObject({ status: 1, stderr: expect.stringMatching(/--accept-best/) });
  const { stdout } = await lotwise(...run, "--accept-best", "--transcript", transcript);
  expect(stdout).toMatch(/Range if finished[\s\S]*The search stopped early/);
  expect((await lotwise("verify", transcript)).stdout).toMatch(/checks out[\s\S]*Each winner's range was recomputed/);
});

test("an interruption says how far the search got", async () => {
  const server = await serverForTest();
  const interruption = new AbortController();
  const { access } = server.auctioneer;
  server.auctioneer.access = async (...call) => {
    const found = await access.apply(server.auctioneer, call);
    const send = ({ state }) => state?.hold && interruption.abort();
    if (found.role.kind === "host") found.auction.audience.admit({ role: found.role, peer: { send, dismiss: send } });
    return found;
  };
  const settings = settingsSchema.parse({ mechanism: "exact", searchSeconds: 1e-9 });
  await expect(holdBotAuction(server, MARKET, { settings, interrupt: interruption.signal })).rejects.toThrow(
    /stopped in round \d+\. The best found is worth [\d,.]+ and none is worth more than .*: a gap of [\d.]+%/,
  );
});

test("Ctrl-C ends the command with that report, and the status 130", async () => {
  const running = launch(process.execPath, [
    BIN,
    "run",
    scratchFile("open.json", { items: ["A"], bidders: [{ name: "Ann" }] }),
  ]);
  await running.printed(/Waiting for Ann/);
  expect(await running.kill("SIGINT")).toBe(130);
  expect(running.output()).toMatch(/stopped before the bidding began\. Nothing was allocated or charged/);
});
