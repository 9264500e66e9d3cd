import { expect, test } from "vitest";
import { bid } from "../../../client/bidder/index.js";
import { range } from "../../../shared/bundles/bundles.js";
import { CLUB, call, openSale, rawSocket, serverForTest } from "../../support/live.js";

const SECRET = "0123456789abcdef0123456789abcdef";

async function sealedSale(market = CLUB, settings = {}) {
  const server = await serverForTest();
  const sale = await openSale(server, market, { sealed: true, ...settings });
  const enter = async (seat, secret, token = sale.seats[seat].token) => {
    const client = await rawSocket(server);
    client.send({ type: "hello", protocol: 3, auction: sale.id, token, secret });
    return Object.assign(client, { first: await client.state() });
  };
  const lodge = async (seat, secret, valuation = market.bidders[seat].valuation) => {
    const client = await enter(seat, secret);
    client.send({ type: "lodge", valuation });
    return Object.assign(client, { saved: await client.state(({ lodgement }) => lodgement) });
  };
  return { server, ...sale, enter, lodge };
}

test("until the close, no token that the host has or can get reads a saved bid", async () => {
  const sale = await sealedSale();
  await sale.lodge(0, SECRET);
  expect((await sale.enter(0, SECRET)).first.lodgement.valuation).toEqual(CLUB.bidders[0].valuation);

  const listed = /#([\w-]+)/.exec((await sale.host("POST", "/links.csv", {})).text)[1];
  const sockets = [await sale.enter(0), await sale.enter(0, "f".repeat(32)), await sale.enter(0, undefined, listed)];
  const { token } = (await sale.host("POST", "/seats/0/token")).json;
  sockets.push(await sale.enter(0, undefined, token));
  for (const { first } of sockets) expect(first).toMatchObject({ concealed: true, lodged: true, interest: null });
  const routes = ["", "/transcript", "/result.csv", "/debrief", "/debrief.csv", "/offers"];
  const answers = await Promise.all([
    ...routes.map((path) => sale.host("GET", path)),
    call(sale.server, token, "GET", `/auctions/${sale.id}`),
  ]);
  expect(JSON.stringify([answers.map(({ text }) => text), sockets.map(({ received }) => received)])).not.toContain(
    "300.5",
  );
});

test("a link without her secret can replace her bids, but she is told and the record shows it", async () => {
  const sale = await sealedSale();
  const { acknowledgement } = (await sale.lodge(0, SECRET)).saved;
  await sale.lodge(0, "f".repeat(32), { type: "additive", values: { Bike: 101 } });
  const { concealed, lodgings } = (await sale.enter(0, SECRET)).first;
  expect([concealed, lodgings.map(({ by }) => by)]).toEqual([true, ["bidder", "link"]]);
  await sale.host("POST", "/start");
  await sale.finished();
  const transcript = (await sale.host("GET", "/transcript")).json;
  expect(transcript.terms.seats[0].lodgings).toMatchObject([{ digest: acknowledgement.digest }, { by: "link" }]);
});

test("once anyone has bid, a reserve can fall but not rise", async () => {
  const sale = await sealedSale();
  const edit = (reserve) => sale.host("POST", "/lots", { items: CLUB.items.with(0, { name: "Bike", reserve }) });
  expect((await edit(120)).status).toBe(200);
  await sale.lodge(1, SECRET);
  expect((await edit(121)).json.error.message).toMatch(/reserve of "Bike" cannot rise/);
  expect((await edit(90)).status).toBe(200);
});

test("only what was lodged counts, nobody is sent a price, and a bid of just the reserve buys", async () => {
  const sale = await sealedSale();
  const ann = await sale.lodge(0, SECRET, { type: "additive", values: { Bike: 300.5, "Oars, pair": 10.1 } });
  await sale.lodge(1, SECRET);
  const di = await sale.enter(3);
  di.send({ type: "ready" });
  expect((await di.next("error")).message).toMatch(/only bids that are lodged count/);
  await sale.host("POST", "/start");
  expect((await sale.finished()).bidders).toMatchObject([
    { items: ["Bike", "Oars, pair"], owes: 166.27 },
    { items: [] },
    { noShow: true },
    { noShow: true },
  ]);
  await ann.state(({ receipt }) => receipt);
  expect([...ann.received, ...di.received].filter(({ type }) => type === "queries")).toEqual([]);
});

test("20,000 bids fit through the socket, and their owner is not frozen", async () => {
  const items = range(200).map((lot) => `Lot ${lot}`);
  const bids = range(20_000).map((at) => ({ items: [items[at % 200]], value: 1 + Math.floor(at / 200) }));
  const bidders = [
    { name: "Ann", valuation: { type: "or", bids, mostUnits: 150 } },
    { name: "Bo", valuation: { type: "additive", values: { "Lot 0": 150 } } },
  ];
  const sale = await sealedSale({ items, bidders }, { autoStart: true });
  const outcomes = await Promise.all([0, 1].map((seat) => sale.bot(seat, { lodge: true })));
  expect(outcomes).toMatchObject([
    { faults: [], result: { value: 15_000, payment: 0, frozen: [] } },
    { faults: [], result: { items: ["Lot 0"], payment: 0 } },
  ]);
});

test("a bot hands over its valuation only if it may, and an older client is told the feature's name", async () => {
  const sale = await sealedSale();
  await expect(bid(sale.link(0), CLUB.bidders[0].valuation, { transport: "ws" })).rejects.toThrow(/--lodge/);
  const old = await rawSocket(sale.server);
  old.send({ type: "hello", protocol: 2, auction: sale.id, token: sale.seats[0].token });
  expect(await old.next("error")).toMatchObject({
    code: "unsupported-protocol",
    message: expect.stringMatching(/sealed bids/),
  });
});
