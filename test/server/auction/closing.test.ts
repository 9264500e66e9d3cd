import { expect, onTestFinished, test, vi } from "vitest";
import { Closing } from "../../../server/auction/closing.js";
import { AuctionState } from "../../../server/auction/state.js";
import { verifyTranscript } from "../../../server/index.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { resultWarnings } from "../../../shared/words/explain.js";
import { scratchFolder } from "../../support/commands.js";
import { CLUB, call, fromNow, handleOn, openAuction, openSale, serverForTest, WEEK_MS } from "../../support/live.js";

function travel(ms) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + ms });
  onTestFinished(() => vi.useRealTimers());
}

test("a sale starts by itself, passes over who is not there, and tells everyone why", async () => {
  const sale = await openSale(await serverForTest());
  for (const seat of [0, 1, 2]) await sale.lodge(seat);
  const leaver = await sale.enter(sale.seats[3].token);
  leaver.send({ type: "ready" });
  await leaver.state(({ ready }) => ready);
  leaver.socket.close();
  const { seats } = await sale.until((view) => view.seats[3].absent);
  expect(seats.map(({ ready, absent }) => ready && absent)).toEqual([false, false, false, true]);

  const closesAt = fromNow(1000);
  expect((await sale.host("POST", "/closing", { closesAt })).status).toBe(200);
  const result = await sale.finished();
  expect(result.bidders).toMatchObject([
    { items: ["Bike", "Oars, pair"], owes: 166.27, split: { reserves: 110.1, others: 56.17 } },
    { lost: "outbid" },
    { lost: "under-reserve" },
    { lost: "no-bids", noShow: true, frozen: [{ stage: "bidding", reason: "absent" }] },
  ]);
  expect(result.alternatives).toEqual([
    { winner: "Ann", takers: [{ name: "Bo", items: ["Bike"] }], unsold: ["Oars, pair"] },
  ]);
  expect(resultWarnings(result)).toEqual([expect.stringMatching(/^Di .* No bid was ever received/)]);
  const views = await Promise.all([0, 1, 2, 3].map(sale.viewOf));
  expect(views[0].notices).toMatchObject([{ news: { kind: "closing", to: closesAt } }]);
  expect(JSON.stringify(views[0])).not.toMatch(/"Bo"|alternatives/);
  expect(views.map(({ receipt }) => rulesOf(receipt).explainPayment(receipt))).toEqual([
    expect.stringMatching(/You pay 166.27 EUR: 110.10 EUR in reserves .* and 56.17 EUR for what the other/),
    expect.stringMatching(/outbid/),
    expect.stringMatching(/higher than the reserve/),
    expect.stringMatching(/No bids were received/),
  ]);

  const csv = (await sale.host("GET", "/result.csv")).text.split("\r\n");
  expect(csv[1]).toBe('Ann,"Bike; Oars, pair",340.5,166.27,340.5,166.27,,166.27,EUR,110.10,56.17,,took part,');
  expect(csv[4]).toBe("Di,,0,0,0,0,bidding: absent,0.00,EUR,,,no-bids,no-show,");
  expect((await sale.host("GET", "/owes.csv")).text).toBe(
    'Bidder,Lots,Owes,Currency\r\nAnn,"Bike; Oars, pair",166.27,EUR\r\n,Total,166.27,EUR\r\n',
  );

  const { text } = await sale.host("GET", "/transcript");
  for (const [truth, lie] of [
    ['"outbid"', '"no-bids"'],
    ['"others":56.17', '"others":50'],
    ['"takers":[{"name":"Bo"', '"takers":[{"name":"Cy"'],
  ])
    await expect(verifyTranscript(JSON.parse(text.replace(truth, lie)))).rejects.toThrow(/is stated as/);
});

test.each(["lottery", "exact", "allocate"])("under %s, a sale to which nobody came ends at once", async (mechanism) => {
  const sale = await openSale(await serverForTest(), CLUB, { mechanism });
  await sale.host("POST", "/start");
  expect((await sale.finished()).bidders.map(({ noShow }) => noShow)).toEqual([true, true, true, true]);
});

test("after a restart that spans the closing time, a ready seat can come back but no bid can change", async () => {
  const data = scratchFolder();
  const first = await serverForTest({ store: new SqliteStore(data) });
  const before = await openSale(first);
  for (const seat of [0, 1]) await before.lodge(seat);
  const waiting = await before.enter(before.seats[3].token);
  waiting.send({ type: "ready" });
  await waiting.state(({ ready }) => ready);
  await first.close();

  travel(2 * WEEK_MS);
  const store = new SqliteStore(data);
  const sale = handleOn(await serverForTest({ store }), CLUB, before);
  const late = await sale.enter(sale.seats[1].token);
  late.send({ type: "lodge", valuation: { type: "additive", values: { Bike: 9999 } } });
  expect((await late.next("error")).message).toMatch(/closing time has passed/);
  expect((await sale.bot(3)).result).toMatchObject({ items: ["Bike"], owes: 300.5, frozen: [] });
  expect((await sale.finished()).bidders[2].noShow).toBe(true);
  expect((await store.read(sale.id)).filter(({ type }) => type === "started")).toHaveLength(1);
});

test.each([
  ["six weeks away", 6 * WEEK_MS, 6 * WEEK_MS],
  ["just passed, with a ready seat that never comes back", -1, 10_000],
])("a closing time %s comes when it should", async (_, closesInMs, startsInMs) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [began, starts] = [Date.now(), []];
  const seats = [{ id: 0, player: "person", profile: {} }];
  const state = new AuctionState({ settings: { closesAt: fromNow(closesInMs) }, seats, secrets: { saltKey: "" } });
  const closing = new Closing(
    state,
    () => false,
    async () => {
      if (!closing.due) return;
      starts.push(Date.now() - began);
      state.apply({ type: "started" });
    },
  );
  closing.allowReconnecting();
  closing.wind();
  // All but the last minute passes as it does for a machine that sleeps.
  vi.setSystemTime(began + Math.max(0, closesInMs - 60_000));
  await vi.advanceTimersByTimeAsync(120_000);
  expect(starts).toEqual([startsInMs]);
});

test("a closing time must be a moment to come, and protocol 1 is told that it cannot follow", async () => {
  const server = await serverForTest();
  const auction = await openAuction(server, { items: ["A"], bidders: [{ name: "Ann" }] }, { purpose: "share" });
  const old = await auction.enter(auction.seats[0].token, 1);
  expect((await old.next("auction")).auction.settings).toMatchObject({ purpose: "share", mechanism: "allocate" });
  for (const closesAt of ["2099-01-01T18:00:00", "2099-02-30T18:00Z", "2099-13-01T18:00Z", "Friday", fromNow(-1000)]) {
    expect((await auction.host("POST", "/closing", { closesAt })).status).toBe(400);
    const body = { auction: CLUB, settings: { closesAt } };
    expect((await call(server, server.operatorToken, "POST", "/auctions", body)).status).toBe(400);
  }
  await auction.host("POST", "/closing", { closesAt: "2099-01-01T18:00+02:00" });
  expect(await old.next("error")).toMatchObject({
    code: "unsupported-protocol",
    message: expect.stringMatching(/closing time/),
  });
});
