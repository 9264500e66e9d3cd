import { expect, test } from "vitest";
import { CLUB, call, handleOn, openAuction, openSale, serverForTest } from "../../support/live.js";

test("the debrief sets a class's runs side by side, by true values", async () => {
  const server = await serverForTest();
  const body = { auction: CLUB, dealValues: true, settings: { mechanism: "exact", autoStart: true } };
  const first = handleOn(server, CLUB, (await call(server, server.operatorToken, "POST", "/auctions", body)).json);
  expect((await first.host("GET", "/debrief")).status).toBe(409);
  for (const seat of [0, 1, 2]) await first.lodge(seat, undefined, { keep: true });
  await first.lodge(3, { type: "additive", values: { Bike: 200 } });
  await first.finished();
  const second = await first.rerun(body.settings);
  expect((await second.until()).seats.map(({ player }) => player)).toEqual(["lodged", "lodged", "lodged", "person"]);
  await second.lodge(3);
  await second.finished();

  const { runs } = (await first.host("GET", "/debrief")).json;
  expect(runs).toMatchObject([
    { id: first.id, trueWelfare: 230.4, bestWelfare: 829.9, totalOwed: 210.1 },
    { id: second.id, trueWelfare: 829.9, bestWelfare: 829.9, totalOwed: 310.6 },
  ]);
  expect(runs.map(({ bidders }) => bidders[3])).toMatchObject([
    { profit: 0, honestProfit: 599.5, topBid: { items: ["Bike"], stated: 200, honest: 900 } },
    { trueValue: 900, statedValue: 900, profit: 599.5 },
  ]);
  expect((await second.host("GET", "/debrief.csv")).text).toContain(
    "2,exact,Di,,,Bike,900,900,300.5,599.5,Bike,900,900,829.9,829.9",
  );
});

test("a bidder is told her own line of the debrief, and the screen all of them once the host shows it", async () => {
  const server = await serverForTest();
  const body = { auction: CLUB, dealValues: true, settings: { mechanism: "exact", autoStart: true } };
  const run = handleOn(server, CLUB, (await call(server, server.operatorToken, "POST", "/auctions", body)).json);
  // Ann bids far too much for the bike, and wins it at Di's 900.
  await run.lodge(0, { type: "additive", values: { Bike: 1000, "Oars, pair": 40 } });
  for (const seat of [1, 2, 3]) await run.lodge(seat);
  await run.finished();
  const standings = (token) => call(server, token, "GET", `/auctions/${run.id}/standings`);
  expect((await standings(run.seats[0].token)).json).toEqual({
    currency: "EUR",
    people: [{ name: "Ann", profit: -569.6, honestProfit: 29.9 }],
  });
  expect((await standings(run.tokens.screen)).status).toBe(403);
  await run.host("POST", "/debrief/screen", { shown: true });
  const shown = await standings(run.tokens.screen);
  expect([shown.json.people.length, /trueValues|topBid/.test(shown.text)]).toEqual([4, false]);
});

test("each deal gives new values and strands no bot, and a latecomer to a rerun gets some", async () => {
  const server = await serverForTest();
  const auction = await openAuction(server, CLUB, { autoStart: false });
  const deal = (more) => auction.host("POST", "/deal", { type: "additive", ...more });
  auction.bot(1);
  await auction.until(({ seats }) => seats[1].ready);
  await auction.lodge(0);
  await deal({ keepReady: true });
  expect(await auction.viewOf(0)).toMatchObject({ lodged: true, dealt: null });
  const { dealt } = await auction.viewOf(2);
  await deal();
  expect((await auction.viewOf(2)).dealt).not.toEqual(dealt);
  expect(await auction.viewOf(0)).toMatchObject({ lodged: false, notices: [{ news: { kind: "dealt" } }] });
  await auction.until(({ seats }) => seats[1].ready);

  await auction.host("POST", "/cancel");
  const asSale = await call(server, server.operatorToken, "POST", `/auctions/${auction.id}/rerun`, {
    settings: { purpose: "sale" },
  });
  expect(asSale.text).toMatch(/real goods/);
  const again = await auction.rerun({});
  const { token } = (await again.host("POST", "/seats", { name: "Late" })).json;
  expect((await (await again.enter(token)).state()).dealt.type).toBe("additive");
});

test("a sale takes no random values", async () => {
  const sale = await openSale(await serverForTest());
  for (const [path, body] of [["/bots", { count: 1 }], ["/seats/0/bot"], ["/deal", { type: "xor" }]])
    expect((await sale.host("POST", path, body)).text).toMatch(/real goods/);
});
