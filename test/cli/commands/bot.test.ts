import { expect, test } from "vitest";
import { BIN, launch, lotwise, scratchFile } from "../../support/commands.js";
import { CLUB, HARBOUR, openAuction, openSale, serverForTest } from "../../support/live.js";

test("run waits for an outside seat, which bot takes; her receipt agrees with the transcript", async () => {
  const [transcript, receipt] = [scratchFile("t.json"), scratchFile("r.json")];
  const file = scratchFile("m.json", { ...HARBOUR, bidders: [...HARBOUR.bidders, { name: "Guest" }] });
  const run = launch(process.execPath, [BIN, "run", file, "--mechanism", "exact", "--transcript", transcript]);
  const [link] = await run.printed(/http:\S+#\S{24}/);
  const bot = await lotwise("bot", link, "examples/valuation.json", "--receipt", receipt);
  expect(bot).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Guest wins .* and pays/),
    stderr: expect.stringContaining("The receipt checks out"),
  });
  expect((await run.exit)[0]).toBe(0);
  expect((await lotwise("verify", transcript, "--receipt", receipt)).stdout).toContain("It agrees with 1 receipt");
});

test("bot names the line of a lot that the auction does not have", async () => {
  const auction = await openAuction(await serverForTest(), HARBOUR);
  const file = scratchFile("v.json", '{ "type": "additive",\n  "values": { "Slipwya": 5 } }');
  expect(await lotwise("bot", auction.link(0), file)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/v.json: line 2, .*Did you mean "Slipway"/),
  });
});

test("in a sealed sale, bot sends nothing without --lodge, and what it lodges stands once it is stopped", async () => {
  const sale = await openSale(await serverForTest(), CLUB, { sealed: true });
  const args = ["bot", sale.link(0), scratchFile("v.json", CLUB.bidders[0].valuation)];
  expect(await lotwise(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining("lodge") });
  expect((await sale.viewOf(0)).lodged).toBe(false);
  const bot = launch(process.execPath, [BIN, ...args, "--lodge"]);
  await bot.printed(/Saved by the server/);
  await bot.kill();
  await sale.host("POST", "/start");
  expect((await sale.finished()).bidders[0]).toMatchObject({ items: ["Bike", "Oars, pair"], owes: 110.1 });
});
