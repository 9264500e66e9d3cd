import { expect, test } from "vitest";
import { generateMarket, runAuction, verifyTranscript } from "../../../server/index.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { scratchFolder } from "../../support/commands.js";
import { call, handleOn, openAuction, serverForTest } from "../../support/live.js";
import { xor } from "../../support/strategies.js";

const MARKET = generateMarket({ type: "single-bids", bidders: 30, items: 16, seed: 2, common: 0.5 });
const NO_TIME = { mechanism: "exact", searchSeconds: 1e-9 };
const outOfTime = ({ hold }) => hold?.kind === "time-limit";

test("sealed bidders who are accepted before the solver has found anything still win lots", async () => {
  const { result, transcript } = await runAuction(generateMarket({ type: "single-bids", bidders: 60, items: 30 }), {
    mechanism: "exact",
    searchSeconds: 1e-9,
    acceptBest: true,
  });
  expect(result.objective).toBeGreaterThan(0.5 * (result.bound ?? 0));
  await verifyTranscript(transcript);
});

test("the host accepts the best found, and every receipt states the gap", async () => {
  const auction = await openAuction(await serverForTest(), MARKET, NO_TIME);
  expect((await auction.host("POST", "/accept")).json.error.message).toMatch(/has not run out of time/);
  const bots = auction.others();
  const { progress } = await auction.until(outOfTime);
  expect((await auction.host("POST", "/accept")).status).toBe(200);
  const result = await auction.finished();
  expect(result.objective).toBeGreaterThan(progress.best - 1e-9);
  expect(result.gap).toBeGreaterThan(0);
  for (const { faults, receipt } of await Promise.all(bots)) expect([faults, receipt.gap]).toEqual([[], result.gap]);
  expect((await auction.host("GET", "/result.csv")).text).toMatch(/Least if the search had finished/);
  expect((await (await auction.enter(auction.tokens.screen)).state()).result.stoppedEarly).toBe(true);
});

test("what was found before a restart can be accepted after it", async () => {
  const data = scratchFolder();
  const first = await serverForTest({ store: new SqliteStore(data) });
  const auction = await openAuction(first, MARKET, NO_TIME, [...MARKET.bidders.keys()]);
  const { progress } = await auction.until(outOfTime);
  await first.close();
  const again = handleOn(await serverForTest({ store: new SqliteStore(data) }), MARKET, auction);
  await again.host("POST", "/accept");
  expect((await again.finished()).objective).toBeGreaterThan(progress.best - 1e-9);
});

test("core payments are found live, and a client of protocol 1 is told why it cannot take part", async () => {
  const market = {
    items: ["A", "B"],
    bidders: [xor("West", ["A", 8]), xor("East", ["B", 7]), xor("Whole", ["AB", 10])],
  };
  const server = await serverForTest();
  const auction = await openAuction(server, market, { mechanism: "exact", payment: "core" });
  const old = await auction.enter(auction.seats[0].token, 1);
  expect(await old.next("error")).toMatchObject({
    code: "unsupported-protocol",
    message: expect.stringMatching(/payment rule/),
  });
  const warnings = [];
  const bot = auction.bot(0, { onWarning: (warning) => warnings.push(warning) });
  const { bidders } = await auction.expectUndisturbed([bot, ...auction.others(0)]);
  expect(warnings).toEqual([expect.stringMatching(/best only under VCG/)]);
  expect(bidders.map(({ owes }) => owes)).toEqual([5.5, 4.5, 0]);
  const refused = await call(server, server.operatorToken, "POST", "/auctions", {
    auction: market,
    settings: { payment: "bid" },
  });
  expect([refused.status, refused.text]).toEqual([400, expect.stringMatching(/needs the mechanism exact/)]);
});
