import { expect, test } from "vitest";
import { submitOffer } from "../../../client/bidder/index.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { scratchFolder } from "../../support/commands.js";
import { call, gate, handleOn, rawSocket, serverForTest } from "../../support/live.js";
import { newDatabase, serversOn, withPostgres } from "../../support/postgres.js";

const single = (lot, price) => ({ items: [lot], price });
const OFFERS = {
  Ash: { bids: [single("North", 100), single("South", 90)] },
  Birch: { bids: [single("North", 80), single("South", 120)] },
  Cedar: { bids: [{ items: ["North", "South"], price: 175 }] },
};
const ONE = { count: "winners", most: 1 };

async function openTender(server, more = {}, settings = {}) {
  const auction = {
    side: "buy",
    items: ["North", "South"],
    bidders: Object.keys(OFFERS).map((name) => ({ name })),
    ...more,
  };
  const created = await call(server, server.operatorToken, "POST", "/auctions", { auction, settings });
  expect(created.status, created.text).toBe(200);
  return onServer(server, created.json);
}

function onServer(server, created) {
  const tender = handleOn(server, {}, created);
  const until = async (fits) => (await tender.enter(created.tokens.host)).state(fits);
  /** Resolves once it is saved, with the outcome to come. */
  const offer = async (seat, own = Object.values(OFFERS)[seat]) => {
    const saved = gate();
    const outcome = submitOffer(tender.link(seat), own, { transport: "ws", onLodged: saved.open });
    return { acknowledgement: await Promise.race([saved.opened, outcome]), outcome };
  };
  const close = async () => {
    const offers = await Promise.all([0, 1, 2].map((seat) => offer(seat)));
    await tender.host("POST", "/start");
    return offers.map(({ outcome }) => outcome);
  };
  const held = async (kind) => (await until(({ hold }) => hold?.kind === kind)).hold;
  return {
    ...tender,
    created,
    until,
    offer,
    close,
    held,
    result: async () => (await until(({ result }) => result)).result,
  };
}

test("suppliers are told nothing of each other, the rules or the ceilings, and the buyer nothing of the offers", async () => {
  const server = await serverForTest();
  const items = [{ name: "North", ceiling: 7777 }, "South"];
  const bidders = [{ name: "Ash" }, { name: "Birch", handicap: 12.5 }, { name: "Cedar" }];
  const tender = await openTender(server, { items, bidders, rules: [{ ...ONE, name: "Hush" }] });
  const outcomes = [(await tender.offer(2)).outcome];
  expect((await tender.host("GET", "/offers")).json.error.message).toMatch(/sealed until the tender closes/);
  expect((await tender.host("GET", "")).json.state.seats.map(({ ready }) => ready)).toEqual([false, false, true]);
  expect(
    (await tender.host("POST", "/lots", { items: [{ name: "North", ceiling: 1 }, { name: "South" }] })).status,
  ).toBe(400);
  expect((await tender.host("POST", "/seats/2/offer", OFFERS.Ash)).json.error.message).toMatch(
    /has handed in a sealed offer/,
  );

  const ash = await rawSocket(server);
  ash.send({ type: "hello", protocol: 3, auction: tender.id, token: tender.seats[0].token, secret: "s".repeat(16) });
  ash.send({ type: "offer", offer: OFFERS.Ash });
  await ash.state(({ lodged }) => lodged);
  await tender.host("POST", "/start");
  await ash.state(({ receipt }) => receipt);
  expect(JSON.stringify(ash.received).replace(/[\da-f]{12,}/g, "")).not.toMatch(
    /Birch|Cedar|7777|12\.5[,}]|Hush|175[,}]/,
  );
  expect(await outcomes[0]).toMatchObject({ faults: [], result: { due: 175 } });
});

test("under review the buyer tries scenarios, and the one that she picks is awarded and told", async () => {
  const tender = await openTender(await serverForTest(), {}, { review: true });
  const outcomes = await tender.close();
  await tender.held("review");
  const costOf = async (rules) => (await tender.host("POST", "/proposal", { rules })).json.cost;
  expect([await costOf([]), await costOf([ONE]), await costOf([{ count: "winners", least: 3 }])]).toEqual([
    170,
    175,
    null,
  ]);
  const pick = (rules) => tender.host("POST", "/decision", { kind: "scenario", name: "Mine", rules });
  expect(await pick([{ count: "winners", least: 3 }])).toMatchObject({
    status: 409,
    json: { error: { code: "no-award" } },
  });
  await pick([ONE]);
  expect(await tender.result()).toMatchObject({ cost: 175, decisions: [{ kind: "scenario", name: "Mine" }] });
  for (const { faults, receipt } of await Promise.all(outcomes))
    expect([faults, receipt.binding.decisions]).toEqual([[], [{ kind: "scenario" }]]);
});

test("where no award is possible she sets a ceiling and drops rules, each named by its place in the terms", async () => {
  const rules = [
    { count: "winners", least: 3 },
    { count: "units", per: "bidder", most: 2 },
    { count: "winners", least: 2 },
    ONE,
  ];
  const tender = await openTender(await serverForTest(), { items: ["North", "South", "Moon"], rules });
  const outcomes = await tender.close();
  expect(await tender.held("no-award")).toMatchObject({ lots: ["Moon"], rules: [] });
  await tender.host("POST", "/decision", { kind: "ceiling", item: "Moon", ceiling: 5 });
  const seen = [];
  for (const rule of [2, 0]) {
    const { hold } = await tender.until(({ hold }) => hold?.rules?.length > 0 && !seen.includes(String(hold.rules)));
    seen.push(String(hold.rules));
    await tender.host("POST", "/decision", { kind: "rule-dropped", rule });
  }
  expect(seen).toEqual(["2,3", "0"]);
  expect(await tender.result()).toMatchObject({ cost: 180, unbought: { Moon: 1 } });
  const { faults, receipt } = await outcomes[0];
  expect([faults, receipt.binding.decisions.map(({ kind }) => kind)]).toEqual([
    [],
    ["ceiling", "rule-dropped", "rule-dropped"],
  ]);
});

test("in a second round suppliers know that the first was seen, and only confirmed offers count", async () => {
  const server = await serverForTest();
  const first = await openTender(server, {}, { review: true });
  const [outcome] = await first.close();
  await first.held("review");
  const { id } = (await first.host("POST", "/round", {})).json;
  expect(await outcome).toMatchObject({ cancelled: true });
  const second = onServer(server, { ...first.created, id });
  const { auction, state } = (await call(server, first.seats[1].token, "GET", `/auctions/${id}`)).json;
  expect([auction.round, state.lodged, state.earlierOffer]).toEqual([2, false, OFFERS.Birch]);
  await second.offer(0);
  await second.host("POST", "/start");
  await second.held("review");
  expect((await second.host("POST", "/proposal", {})).json.cost).toBe(190);
});

async function survives(start, restart) {
  const before = await openTender(
    start,
    { bidders: Object.entries(OFFERS).map(([name, offer]) => ({ name, offer })) },
    { review: true },
  );
  await before.host("POST", "/start");
  await before.held("review");
  await start.close();
  const after = onServer(await restart(), before.created);
  await after.held("review");
  await after.host("POST", "/decision", { kind: "scenario", name: "One", rules: [ONE] });
  expect((await after.result()).bidders.map(({ due }) => due)).toEqual([0, 0, 175]);
}

test("a tender under review outlives a restart", async () => {
  const data = scratchFolder();
  const serve = () => serverForTest({ store: new SqliteStore(data) });
  await survives(await serve(), serve);
});

withPostgres("and the loss of its server", async () => {
  const url = await newDatabase();
  await survives((await serversOn(url, 1))[0], async () => (await serversOn(url, 1))[0]);
});
