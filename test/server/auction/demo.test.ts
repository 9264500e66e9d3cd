import { expect, test } from "vitest";
import { bid } from "../../../client/bidder/index.js";
import { call, openSale, serverForTest } from "../../support/live.js";

test("the demo's visitor sees the whole result, and gets one further run of each", async () => {
  const server = await serverForTest();
  const { auction, token } = (await call(server, server.operatorToken, "POST", "/demo")).json;
  const again = () => call(server, token, "POST", `/auctions/${auction}/again`, { mechanism: "lottery" });
  expect((await again()).status).toBe(409);
  const view = async () => (await call(server, token, "GET", `/auctions/${auction}`)).json.state;
  await bid(`${server.origin}/bid/${auction}#${token}`, (await view()).dealt, { transport: "ws" });
  expect((await view()).demo.result.bidders.at(-1).items).toContain("Boat shed");
  const ids = (await Promise.all([again(), again(), again()])).map(({ json }) => json.id);
  expect(new Set([...ids, (await again()).json.id]).size).toBe(1);
  expect((await call(server, token, "GET", `/auctions/${ids[0]}`)).json.auction).toMatchObject({
    demo: true,
    settings: { mechanism: "lottery" },
  });
});

test("no other bidder can do either", async () => {
  const server = await serverForTest();
  const sale = await openSale(server);
  await sale.host("POST", "/start");
  await sale.finished();
  expect((await sale.viewOf(0)).demo).toBeUndefined();
  expect(
    (await call(server, sale.seats[0].token, "POST", `/auctions/${sale.id}/again`, { mechanism: "exact" })).status,
  ).toBe(403);
});
