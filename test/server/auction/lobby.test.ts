import { describe, expect, test } from "vitest";
import { marketOf } from "../../support/arbitraries.js";
import { call, HARBOUR, handleOn, openAuction, serverForTest } from "../../support/live.js";

const DUEL = marketOf(
  ["A", "B"],
  [
    { type: "additive", values: { A: 9, B: 2 } },
    { type: "additive", values: { A: 4, B: 6 } },
  ],
);

describe("the lobby", () => {
  const lobby = async (settings = {}) => {
    const server = await serverForTest();
    const auction = await openAuction(server, { items: HARBOUR.items, bidders: [] }, { autoStart: false, ...settings });
    const join = (name) => call(server, auction.tokens.join, "POST", `/auctions/${auction.id}/join`, { name });
    return { server, auction, join };
  };

  test("people join by name until the start, and k follows their number", async () => {
    const { auction, join } = await lobby();
    const statuses = (await Promise.all(["Ann", "ann", "Bo", ""].map(join))).map(({ status }) => status);
    expect(statuses.sort()).toEqual([200, 200, 400, 400]);
    await auction.host("POST", "/bots", { count: 2 });
    await auction.host("DELETE", "/seats/0");
    await auction.host("POST", "/seats/1/bot");
    expect((await auction.host("GET", "")).json.auction).toMatchObject({ seatCount: 3, k: 3 });
    await auction.host("POST", "/start");
    expect((await join("Late")).status).toBe(409);
    expect((await auction.finished()).bidders).toHaveLength(3);
  });

  test("values are dealt to those who are seated and to those who come later", async () => {
    const { auction, join } = await lobby();
    const early = (await join("Ann")).json;
    await auction.host("POST", "/deal", { type: "unit-demand" });
    const dealt = await Promise.all(
      [early, (await join("Bo")).json].map(async ({ token }) => (await (await auction.enter(token)).state()).dealt),
    );
    expect(dealt.map(({ type }) => type)).toEqual(["unit-demand", "unit-demand"]);
    expect(dealt[0]).not.toEqual(dealt[1]);
  });

  test("a rounding for two refuses a third seat", async () => {
    const { auction } = await lobby({ mechanism: "allocate", rounding: "two-player" });
    expect((await auction.host("POST", "/bots", { count: 3 })).text).toMatch(/for two bidders/);
  });
});

test("a bidder can lodge her valuation and leave; a rerun keeps the links but not what was lodged", async () => {
  const server = await serverForTest();
  const auction = await openAuction(server, DUEL);
  const lodger = await auction.enter(auction.seats[0].token);
  lodger.send({ type: "lodge", valuation: { type: "additive", values: { C: 1 } } });
  expect((await lodger.next("error")).message).toMatch(/no item "C"/);
  lodger.send({ type: "lodge", valuation: DUEL.bidders[0].valuation });
  await lodger.state(({ lodged }) => lodged);
  lodger.socket.close();
  await auction.expectUndisturbed([auction.bot(1)]);

  const settings = { mechanism: "exact", autoStart: true };
  const { id } = (await call(server, server.operatorToken, "POST", `/auctions/${auction.id}/rerun`, { settings })).json;
  expect((await auction.until()).next).toBe(id);
  const again = handleOn(server, DUEL, { ...auction, id }, settings);
  expect((await again.until()).seats.map(({ player }) => player)).toEqual(["person", "person"]);
  await again.expectUndisturbed(again.others());
});

test("an auction with 1,000 seats and 5,000 items can be created, and one past the limit cannot", async () => {
  const server = await serverForTest();
  const sized = (bidders, items) => ({
    auction: {
      items: Array.from({ length: items }, (_, at) => `i${at}`),
      bidders: Array.from({ length: bidders }, (_, at) => ({ name: `b${at}` })),
    },
  });
  const statuses = [];
  for (const body of [sized(1000, 5000), sized(2001, 1), sized(1, 10_001)])
    statuses.push((await call(server, server.operatorToken, "POST", "/auctions", body)).status);
  expect(statuses).toEqual([200, 413, 413]);
});
