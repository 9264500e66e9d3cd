import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, jsonOf, launch, lotwise, scratchFile } from "../../support/commands.js";
import { call, handleOn, serverForTest } from "../../support/live.js";

const FILE = "examples/cleaning-tender.json";
const TENDER = JSON.parse(readFileSync(FILE, "utf8"));

test("the manual's tender prints what the manual shows, and its transcript verifies", async () => {
  const transcript = scratchFile("t.json");
  const { stdout } = await lotwise("run", FILE, "--transcript", transcript);
  expect(stdout).toContain(/```text\n([^`]+)```/.exec(readFileSync("docs/tenders.md", "utf8"))[1]);
  expect(stdout).toMatch(/Keep Birch +3,800/);
  expect((await lotwise("verify", transcript)).stdout).toContain("checks out");
});

test("check reads the offers and the rules back in words", async () => {
  const { stdout } = await lotwise("check", FILE);
  expect(stdout).toMatch(/at most 2 suppliers/i);
  expect(stdout).toMatch(/North and South[^\n]*1,200/);
});

test("--rules narrows a table of quotes, and rules that clash are named", async () => {
  const quotes = scratchFile("q.csv", "Item,Ash,Birch\nNorth,10,12\nSouth,20,15\n");
  const under = (...rules) => ["run", quotes, "--buy", "--rules", scratchFile("r.json", rules)];
  const one = { name: "One", count: "winners", most: 1 };
  expect((await jsonOf("run", quotes, "--buy")).cost).toBe(25);
  expect((await jsonOf(...under(one))).cost).toBe(27);
  expect(await lotwise(...under(one, { name: "Small", count: "units", per: "bidder", most: 1 }))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/One.*Small/s),
  });
});

test("--role takes a column out of the suppliers", async () => {
  const quotes = scratchFile("q.csv", "Item,Ash,Birch\nNorth,10,12\nSouth,20,15\n");
  const { cost, bidders } = await jsonOf("run", quotes, "--buy", "--role", "Birch=ignore");
  expect([cost, bidders.map(({ name }) => name)]).toEqual([30, ["Ash"]]);
});

test("bot hands in an offer, whose acknowledgement agrees with the record", async () => {
  const server = await serverForTest();
  const bidders = TENDER.bidders.with(0, { name: "Ash" });
  const created = await call(server, server.operatorToken, "POST", "/auctions", {
    auction: { ...TENDER, bidders },
  });
  const tender = handleOn(server, TENDER, created.json);
  const proof = scratchFile("proof.json");
  const bot = launch(process.execPath, [BIN, "bot", tender.link(0), FILE, "--acknowledgement", proof]);
  await bot.printed(/Saved by the server/);
  await tender.host("POST", "/start");
  expect((await bot.exit)[0], bot.output()).toBe(0);
  expect(bot.output()).toMatch(/1,840\.00.*The receipt checks out/s);
  const transcript = scratchFile("t.json", (await tender.host("GET", "/transcript")).text);
  expect(await lotwise("verify", transcript, "--receipt", proof)).toMatchObject({ status: 0 });
});
