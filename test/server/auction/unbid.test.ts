import { expect, test } from "vitest";
import { CLUB, call, fromNow, openAuction, openSale, serverForTest, WEEK_MS } from "../../support/live.js";

test("the host sees which lots have no bids, and bidders only if she lets them", async () => {
  const server = await serverForTest();
  const sale = await openSale(server, CLUB, { sealed: true });
  const watcher = await sale.enter(sale.seats[3].token);
  const told = async (token) => (await call(server, token, "GET", `/auctions/${sale.id}`)).json.state.unbid;
  const roles = () =>
    Promise.all([sale.tokens.host, sale.tokens.join, sale.seats[0].token, sale.tokens.screen].map(told));
  await sale.lodge(1);
  expect(await roles()).toEqual([[1, 2], undefined, undefined, undefined]);

  await sale.host("POST", "/organiser", { showsUnbid: true });
  // Cy's bid is under the reserve. If that did not count, lowering the reserve would find its amount.
  await sale.lodge(2);
  expect(await roles()).toEqual([[1], [1], [1], undefined]);
  await watcher.state(({ unbid }) => String(unbid) === "1");
  expect(JSON.stringify(watcher.received)).not.toMatch(/156\.17|:450\b/);
});

test("a tender shows nothing of it", async () => {
  const server = await serverForTest();
  const market = { side: "buy", items: ["A", "B"], bidders: [{ name: "Ann" }] };
  const tender = await openAuction(server, market, { autoStart: false, closesAt: fromNow(WEEK_MS) });
  await tender.host("POST", "/organiser", { showsUnbid: true });
  expect([(await tender.until()).unbid, (await tender.viewOf(0)).unbid]).toEqual([undefined, undefined]);
});
