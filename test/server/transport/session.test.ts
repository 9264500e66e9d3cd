import { expect, test } from "vitest";
import { bid } from "../../../client/bidder/index.js";
import { generateMarket } from "../../../server/index.js";
import { marketOf } from "../../support/arbitraries.js";
import { trueValue } from "../../support/brute-force.js";
import { execute } from "../../support/commands.js";
import { call, HARBOUR, openAuction, rawSocket, serverForTest } from "../../support/live.js";

const DUEL = marketOf(
  ["A", "B"],
  [
    { type: "additive", values: { A: 9, B: 2 } },
    { type: "additive", values: { A: 4, B: 6 } },
  ],
);

test.each(["lottery", "exact", "allocate"])(
  "%s runs with socket.io, ws, basic and server-side bots together",
  async (mechanism) => {
    const auction = await openAuction(await serverForTest(), HARBOUR, { mechanism }, [3, 4]);
    const outcomes = [auction.bot(0, { transport: "socket.io" }), auction.bot(1), auction.bot(2, { basic: true })];
    const result = await auction.expectUndisturbed(outcomes);
    expect((await Promise.all(outcomes)).map((outcome) => outcome.result)).toEqual(result.bidders.slice(0, 3));
  },
);

test("one server holds many auctions at once", async () => {
  const server = await serverForTest();
  const hold = async (seed) => {
    const auction = await openAuction(
      server,
      generateMarket({ type: "mixed", bidders: 4, items: 7, seed }),
      { mechanism: seed % 2 ? "lottery" : "exact" },
      [0],
    );
    await auction.expectUndisturbed(auction.others());
  };
  await Promise.all([1, 2, 3, 4, 5, 6].map(hold));
  expect(
    (await call(server, server.operatorToken, "GET", "/auctions")).json.auctions.map(({ phase }) => phase),
  ).toEqual(Array(6).fill("finished"));
});

test.each([{ mechanism: "exact" }, { mechanism: "lottery", k: 1 }])(
  "the example bot, which imports only ws, wins items under %j",
  async (settings) => {
    const auction = await openAuction(await serverForTest(), DUEL, settings, [1]);
    const { stdout, stderr } = await execute(process.execPath, [
      "examples/minimal-bot.mjs",
      auction.link(0),
      '{"A": 9, "B": 2}',
    ]);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toMatchObject({ items: ["A"], value: 9, payment: 4 });
  },
);

test("the example bot settles a lottery truthfully", async () => {
  const auction = await openAuction(await serverForTest(), DUEL, {}, [1]);
  const result = JSON.parse(
    (await execute(process.execPath, ["examples/minimal-bot.mjs", auction.link(0), '{"A": 9, "B": 2}'])).stdout,
  );
  expect(result).toMatchObject({ share: 4.5, vcgPayment: 2, payment: 4 * result.items.length, frozen: [] });
});

test("the SDK bids from a user's own function", async () => {
  const auction = await openAuction(await serverForTest(), HARBOUR, {}, [1, 2, 3, 4]);
  await auction.expectUndisturbed([
    bid(auction.link(0), { value: (bundle) => trueValue(HARBOUR.bidders[0].valuation, bundle) }),
  ]);
});

test("the SDK names what is wrong with a link or a valuation", async () => {
  const auction = await openAuction(await serverForTest(), DUEL);
  const { valuation } = DUEL.bidders[0];
  await expect(bid(auction.link(0).split("#")[0], valuation)).rejects.toThrow(/link is incomplete/);
  await expect(bid(`${auction.link(0)}x`, valuation)).rejects.toMatchObject({ code: "unauthorized" });
  await expect(bid(auction.link(0), { type: "additive", values: { C: 1 } })).rejects.toThrow(/no item "C"/);
});

test("another protocol version is refused by name", async () => {
  const client = await rawSocket(await serverForTest());
  client.send({ type: "hello", protocol: 4, anything: true });
  expect(await client.next("error")).toMatchObject({ code: "unsupported-protocol", fatal: true });
});

test("the schemas, the health route and the pages are served, with security headers", async () => {
  const server = await serverForTest();
  expect((await call(server, "", "GET", "/schemas")).json).toMatchObject({
    protocol: 3,
    demandAnswer: {
      required: ["items", "value"],
      properties: { items: { type: "array", items: { type: "integer" } } },
    },
  });
  expect(await (await fetch(`${server.origin}/healthz`)).json()).toEqual({ status: "ok", openAuctions: 0 });
  const { headers, status } = await fetch(`${server.origin}/bid/any`);
  expect(status).toBe(200);
  expect(Object.fromEntries(headers)).toMatchObject({
    "content-security-policy": expect.stringContaining("default-src 'self'"),
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
  });
});

test("duplicate and stale answers get a reply and change nothing; a new socket gets the open queries", async () => {
  const auction = await openAuction(await serverForTest(), DUEL, { mechanism: "exact" });
  await auction.host("POST", "/start");
  const first = await auction.enter(auction.seats[0].token);
  const { round, queries } = await first.next("queries");

  const second = await auction.enter(auction.seats[0].token);
  expect(await first.next("error")).toMatchObject({ code: "replaced", fatal: true });
  await first.closed;
  expect(await second.next("queries")).toMatchObject({ round, queries });

  const statuses = [];
  for (const [number, value] of [
    [round, 11],
    [round, 500],
    [round + 7, 500],
  ]) {
    second.send({ type: "answers", round: number, answers: [{ items: [1, 0], value }] });
    statuses.push((await second.next("ack")).status);
  }
  expect(statuses).toEqual(["saved", "duplicate", "stale"]);
  await auction.expectUndisturbed(auction.others());
});
