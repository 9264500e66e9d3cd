import { expect, test } from "vitest";
import { marketOf } from "../../support/arbitraries.js";
import { call, handleOn, openAuction, serverForTest } from "../../support/live.js";

const TICKETS = marketOf(
  [{ name: "Ticket", quantity: 6, reserve: 2 }, "Bike"],
  [
    { type: "additive", values: { Ticket: [9, 9, 4], Bike: 20 } },
    {
      type: "or",
      budget: 40,
      bids: [
        { items: { Ticket: 4 }, value: 30 },
        { items: ["Bike"], value: 25 },
      ],
    },
    { type: "ranked", values: { Ticket: [8, 7] }, weights: [1, 0.5] },
  ],
);

test.each(["lottery", "exact", "allocate"])(
  "%s sells quantities live, to bots that list, bots that do not, and the server's own",
  async (mechanism) => {
    const auction = await openAuction(await serverForTest(), TICKETS, { mechanism }, [2]);
    const outcomes = [auction.bot(0, { basic: true }), auction.bot(1, { transport: "socket.io" })];
    await auction.expectUndisturbed(outcomes);
    expect((await outcomes[0]).receipt.version).toBe(2);
  },
);

test.each([
  [TICKETS, /has lots in quantity, which protocol 1 does not know/],
  [{ ...marketOf(["A"], [undefined]), currency: "EUR" }, /has a currency/],
])("a client of protocol 1 is told which feature it lacks (%#)", async (market, cause) => {
  const auction = await openAuction(await serverForTest(), market);
  expect(await (await auction.enter(auction.seats[0].token, 1)).next("error")).toMatchObject({
    code: "unsupported-protocol",
    fatal: true,
    message: expect.stringMatching(cause),
  });
});

test("in any other auction it is answered in its own version, unless its dealt values are new to it", async () => {
  const server = await serverForTest();
  const market = marketOf(
    ["A"],
    [
      { type: "additive", values: { A: 1 } },
      { type: "or", bids: [] },
    ],
  );
  const auction = handleOn(
    server,
    market,
    (await call(server, server.operatorToken, "POST", "/auctions", { auction: market, dealValues: true })).json,
  );
  expect((await (await auction.enter(auction.seats[0].token, 1)).next("auction")).protocol).toBe(1);
  expect((await (await auction.enter(auction.seats[1].token, 1)).next("error")).message).toMatch(/dealt values/);
});

test("more units than there are, or than she said that she can use, are refused", async () => {
  const auction = await openAuction(await serverForTest(), TICKETS, { mechanism: "exact" }, [1, 2]);
  const client = await auction.enter(auction.seats[0].token);
  client.send({ type: "ready", interest: [0], units: [7] });
  expect((await client.next("error")).message).toMatch(/from 1 to its quantity/);
  client.send({ type: "ready", interest: [0], units: [2] });
  client.send({
    type: "answers",
    round: (await client.next("queries")).round,
    answers: [{ items: [0, 0, 0], value: 9 }],
  });
  expect((await client.next("error")).message).toMatch(/3 times, and you can have at most 2/);
});
