import { expect, onTestFinished, test } from "vitest";
import { connectPlain } from "../../../client/bidder/plain-socket.js";
import { Seat } from "../../../client/bidder/seat.js";
import { CLUB, gate, openAuction, openSale, serverForTest } from "../../support/live.js";

const kinds = ({ notices = [] }) => notices.map(({ news }) => news.kind);

test("lodged bids are hers alone to see, and stand until new ones are accepted", async () => {
  const sale = await openSale(await serverForTest());
  await sale.lodge(0);
  const watchers = await Promise.all(
    [sale.tokens.host, sale.tokens.screen, sale.seats[1].token].map((token) => sale.enter(token)),
  );
  for (const watcher of watchers) expect(JSON.stringify(await watcher.state())).not.toMatch(/300\.5/);
  const phone = await sale.enter(sale.seats[0].token);
  phone.send({ type: "lodge", valuation: { type: "additive", values: { Boat: 1 } } });
  await phone.next("error");
  expect((await phone.state()).lodgement.valuation).toEqual(CLUB.bidders[0].valuation);
  phone.send({ type: "lodge", valuation: CLUB.bidders[1].valuation, keep: true });
  expect((await phone.state()).lodgement).toEqual({ valuation: CLUB.bidders[1].valuation, keep: true });
});

test("bids follow their lots when names are swapped and lots move, lodged or not", async () => {
  const sale = await openSale(await serverForTest());
  for (const seat of [0, 2]) await sale.lodge(seat);
  const [warnings, warned] = [[], gate()];
  const bo = sale.bot(1, { onWarning: (warning) => warned.open(warnings.push(warning)) });
  await sale.until(({ seats }) => seats[1].ready);
  const items = [
    { name: "Tent" },
    { name: "Bike", was: "Kayak", reserve: 400 },
    { name: "Kayak", was: "Bike", reserve: 100 },
  ];
  expect((await sale.host("POST", "/lots", { items, revision: 0 })).json).toEqual({ revision: 1 });
  expect((await sale.host("POST", "/lots", { items, revision: 0 })).status).toBe(409);
  await warned.opened;
  expect(warnings).toEqual([expect.stringMatching(/"Bike" is now called "Kayak"/)]);
  const views = await Promise.all([0, 1, 2, 3].map(sale.viewOf));
  expect(views.map(kinds)).toEqual([["renamed", "removed"], ["renamed"], ["renamed", "reserve"], []]);
  expect(views[0].lodgement.valuation.values).toEqual({ Kayak: 300.5 });

  const ann = await sale.enter(sale.seats[0].token);
  ann.send({ type: "lodge", valuation: { type: "additive", values: { Bike: 1 } }, revision: 0 });
  expect((await ann.next("error")).message).toMatch(/not saved/);
  ann.send({ type: "seen", serial: views[0].notices[0].serial });
  await ann.state(({ notices }) => !notices);
  expect((await (await sale.enter(sale.seats[3].token, 1)).next("error")).message).toMatch(/edited/);

  await sale.until(({ seats }) => seats[1].ready);
  await sale.host("POST", "/start");
  expect((await bo).faults).toEqual([]);
  expect((await sale.finished()).bidders.slice(0, 3)).toMatchObject([
    { items: ["Kayak"], owes: 156.17 },
    { lost: "outbid" },
    { items: ["Bike"], owes: 400 },
  ]);
  expect((await sale.host("POST", "/lots", { items })).status).toBe(409);
});

test("someone who was ready and left is no longer ready, and hears of every edit to her lots", async () => {
  const sale = await openSale(await serverForTest());
  const client = await sale.enter(sale.seats[0].token);
  client.send({ type: "ready", interest: [2] });
  await client.state(({ ready }) => ready);
  await sale.host("POST", "/lots", { items: [{ name: "Canoe", was: "Kayak", reserve: 500 }] });
  await sale.host("POST", "/lots", { items: [{ name: "Canoe", reserve: 500, quantity: 2 }] });
  const view = await sale.viewOf(0);
  expect([view.ready, ...kinds(view)]).toEqual([false, "renamed", "quantity"]);
});

test("an edit that is unclear, or would change what amounts mean, is refused and changes nothing", async () => {
  const sale = await openSale(await serverForTest());
  await sale.lodge(0);
  for (const [body, cause] of [
    [{ currency: "JPY" }, /1 person has bid in EUR/],
    [{ items: [] }, /at least one item/],
    [{ items: [{ name: "A" }, { name: "A" }] }, /two items/],
    [{ items: [{ name: "A", was: "Bikes" }] }, /Did you mean "Bike"/],
    [
      {
        items: [
          { name: "A", was: "Bike" },
          { name: "B", was: "Bike" },
        ],
      },
      /both have been/,
    ],
  ])
    expect((await sale.host("POST", "/lots", body)).json.error.message).toMatch(cause);
  expect((await sale.host("POST", "/lots", { items: CLUB.items })).json).toEqual({ revision: 0 });
  await sale.host("POST", "/lots", { currency: "JPY", sameAmounts: true });
  expect(kinds(await sale.viewOf(0))).toEqual(["currency"]);
});

test("the server's bots follow an edit, and are marked in the result and on the screen", async () => {
  const auction = await openAuction(
    await serverForTest(),
    CLUB,
    { mechanism: "exact", autoStart: false },
    [0, 1, 2, 3],
  );
  await auction.host("POST", "/lots", { items: [{ name: "Tent" }, { name: "Tandem", was: "Bike" }] });
  await auction.host("POST", "/start");
  expect((await auction.finished()).bidders[3]).toMatchObject({ items: ["Tandem"], owes: 300.5, bot: true });
  const { result } = await (await auction.enter(auction.tokens.screen)).state();
  expect(result.winners).toEqual([{ name: "Di", items: ["Tandem"], bot: true }]);
});

test("a device that reconnects does not lodge its old bids over those saved elsewhere", async () => {
  const server = await serverForTest();
  const sale = await openSale(server);
  const [seated, saved, back] = [gate(), gate(), gate()];
  const sent = [];
  const connector = (origin, events) => {
    const socket = connectPlain(origin, events);
    return { ...socket, send: (text) => socket.send(text, sent.push(JSON.parse(text).type)) };
  };
  const onState = (_, { lodged }) => (sent.length > 2 ? back : lodged ? saved : seated).open();
  const seat = new Seat(
    { origin: server.origin, auction: sale.id, token: sale.seats[0].token },
    { connector, onState, onFailure: back.open },
  );
  onTestFinished(() => seat.close());
  await seated.opened;
  seat.lodge(CLUB.bidders[0].valuation);
  await saved.opened;
  seat.reconnect();
  await back.opened;
  expect(sent).toEqual(["hello", "lodge", "hello"]);
});
