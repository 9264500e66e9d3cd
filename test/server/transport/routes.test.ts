import { once } from "node:events";
import fc from "fast-check";
import { io } from "socket.io-client";
import { expect, onTestFinished, test } from "vitest";
import { connectPlain } from "../../../client/bidder/plain-socket.js";
import { SILENT } from "../../../server/auction/log.js";
import { ROUTES } from "../../../server/transport/routes/index.js";
import { Session } from "../../../server/transport/session.js";
import { clientMessageSchema } from "../../../shared/protocol/messages.js";
import { settingsSchema } from "../../../shared/protocol/settings.js";
import { forAll, marketOf } from "../../support/arbitraries.js";
import { call, HARBOUR, openAuction, rawSocket, serverForTest } from "../../support/live.js";
import { throughNonOwner, withPostgres } from "../../support/postgres.js";

const HOST = ["operator", "host"];
const ANYONE = ["none", "wrong", "stranger", "operator", "host", "bidder", "screen", "join"];
const WHO_MAY = {
  "GET /schemas": ANYONE,
  "POST /join-code": ANYONE,
  "DELETE /auctions/:id": HOST,
  "DELETE /auctions/:id/lots/:lot/photo": HOST,
  ...Object.fromEntries(
    ["seats/:seat/offer", "proposal", "decision", "round"].map((path) => [`POST /auctions/:id/${path}`, HOST]),
  ),
  "GET /auctions": ["operator"],
  "POST /auctions": ["operator"],
  "POST /auctions/:id/rerun": ["operator"],
  "GET /auctions/:id": [...HOST, "bidder", "screen", "join"],
  "POST /auctions/:id/join": ["join"],
  "POST /auctions/:id/link": ["join", "bidder"],
  "POST /demo": ["operator"],
  "DELETE /auctions/:id/logo": HOST,
  // The screen is let in only once the host shows the debrief.
  "GET /auctions/:id/standings": [...HOST, "bidder"],
  "POST /auctions/:id/again": ["bidder"],
  "POST /auctions/:id/email": ["bidder"],
  "POST /auctions/:id/stated": ["bidder"],
  "DELETE /auctions/:id/seats/:seat": HOST,
  ...Object.fromEntries(
    [
      "offers",
      "origins",
      "transcript",
      "result.csv",
      "owes.csv",
      "debrief",
      "debrief.csv",
      "accounts",
      "accounts.csv",
      "ledger.csv",
    ].map((path) => [`GET /auctions/:id/${path}`, HOST]),
  ),
  ...Object.fromEntries(
    "start pause resume accept extend cancel seats bots deal seats/:seat/bot seats/:seat/skip seats/:seat/token tokens/:role closing lots lots/:lot/photo links.csv organiser logo ledger letters letters.csv mail/remind mail/retry seats/:seat/email seats/:seat/mail seats/:seat/link debrief/screen"
      .split(" ")
      .map((path) => [`POST /auctions/:id/${path}`, HOST]),
  ),
};

function onEachSetUp(name, check) {
  test(name, () => check(serverForTest));
  withPostgres(`${name}, through a server that is not the owner`, () => check(throughNonOwner));
}

async function tokensOf(server, auction) {
  const stranger = (await openAuction(server, HARBOUR)).tokens.host;
  return {
    none: "",
    wrong: "x".repeat(24),
    stranger,
    operator: server.operatorToken,
    ...auction.tokens,
    bidder: auction.seats[0].token,
  };
}

onEachSetUp("every route admits just the tokens that it should", async (serve) => {
  const server = await serve();
  const admitted = {};
  for (const { method, path } of ROUTES) {
    const names = [];
    // An auction for each, since a route may delete it.
    for (const name of ANYONE) {
      const auction = await openAuction(server, HARBOUR);
      const concrete = path
        .replace(":id", auction.id)
        .replace(/:seat|:lot/, "1")
        .replace(":role", "none");
      const token = (await tokensOf(server, auction))[name];
      const asked = path === "/demo" ? (server.owner ?? server) : server;
      if (![401, 403].includes((await call(asked, token, method, concrete)).status)) names.push(name);
    }
    admitted[`${method} ${path}`] = new Set(names);
  }
  expect(admitted).toEqual(
    Object.fromEntries(Object.entries(WHO_MAY).map(([route, names]) => [route, new Set(names)])),
  );
});

onEachSetUp("every message but hello needs a seat's token", async (serve) => {
  const server = await serve();
  const auction = await openAuction(server, HARBOUR);
  const messages = [
    { type: "ready" },
    { type: "unready" },
    { type: "lodge", valuation: HARBOUR.bidders[0].valuation },
    { type: "offer", offer: { bids: [] } },
    { type: "seen", serial: 1 },
    { type: "answers", round: 1, answers: [] },
  ];
  expect(["hello", ...messages.map(({ type }) => type)]).toEqual(
    clientMessageSchema.options.map(({ shape }) => shape.type.value),
  );
  const { bidder: _, ...others } = await tokensOf(server, auction);
  for (const message of messages) {
    for (const [name, token] of Object.entries(others)) {
      const client = name === "none" ? await rawSocket(server) : await auction.enter(token);
      client.send(message);
      const outsider = ["none", "wrong", "stranger"].includes(name);
      expect((await client.next("error")).code, `${message.type} as ${name}`).toBe(
        outsider ? "unauthorized" : "forbidden",
      );
      if (outsider) expect(client.received).toHaveLength(1);
    }
  }
  expect((await auction.until()).seats.some(({ ready }) => ready)).toBe(false);
});

onEachSetUp("a replaced token stops working at once, and the new one works", async (serve) => {
  const auction = await openAuction(await serve(), HARBOUR);
  for (const [path, old] of [
    ["/seats/0/token", auction.seats[0].token],
    ["/tokens/screen", auction.tokens.screen],
    ["/tokens/host", auction.tokens.host],
  ]) {
    const holder = await auction.enter(old);
    const { role } = await holder.state();
    const { token } = (await auction.host("POST", path)).json;
    expect((await holder.next("error")).code).toBe("unauthorized");
    expect((await (await auction.enter(old)).next("error")).code).toBe("unauthorized");
    expect((await (await auction.enter(token)).state()).role).toBe(role);
  }
});

test("pages of other sites are refused on every transport, and a proxy's address is not", async () => {
  const server = await serverForTest({ publicOrigin: "https://auctions.test" });
  const from = async (origin) =>
    (await call(server, server.operatorToken, "GET", "/auctions", undefined, { origin })).status;
  expect([
    await from("https://other.test"),
    await from("null"),
    await from("https://auctions.test"),
    await from(server.origin),
  ]).toEqual([403, 403, 200, 200]);
  await expect(rawSocket(server, { origin: "https://other.test" })).rejects.toThrow(/403/);
  for (const transport of ["websocket", "polling"]) {
    const opens = async (origin) => {
      const socket = io(server.origin, {
        transports: [transport],
        extraHeaders: { origin },
        forceNew: true,
        reconnection: false,
      });
      onTestFinished(() => socket.close());
      return Promise.race([once(socket, "connect").then(() => true), once(socket, "connect_error").then(() => false)]);
    };
    expect([await opens("https://other.test"), await opens(server.origin)]).toEqual([false, true]);
  }
});

const numbersIn = (value) =>
  typeof value === "object" && value !== null
    ? Object.values(value).flatMap(numbersIn)
    : typeof value === "number"
      ? [value]
      : [];
const keysIn = (value) =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, child]) => [key, ...keysIn(child)])
    : [];

test.each(["lottery", "exact"])(
  "under %s, all that a bidder and a screen receive holds no rival's bid, and she sends no valuation",
  async (mechanism) => {
    const budgeted = (values, budget) => ({ type: "budget-additive", values, budget });
    const market = marketOf(
      ["A", "B", "C"],
      [
        budgeted({ A: 7311.5, B: 40.5 }, 90.25),
        budgeted({ A: 61.37, B: 55.19, C: 48.73 }, 101.11),
        budgeted({ A: 33.41, B: 71.93, C: 52.27 }, 97.67),
      ],
    );
    const auction = await openAuction(await serverForTest(), market, { mechanism });
    const screen = await auction.enter(auction.tokens.screen);
    const [received, sent] = [[], []];
    const connector = (origin, events) => {
      const socket = connectPlain(origin, {
        ...events,
        text: (text) => events.text(text, received.push(JSON.parse(text))),
      });
      return { ...socket, send: (text) => socket.send(text, sent.push(text)) };
    };
    const result = await auction.expectUndisturbed([auction.meddled(0, { connector }), ...auction.others(0)]);
    await screen.state(({ phase }) => phase === "finished");

    const { rounds } = (await auction.host("GET", "/transcript")).json;
    const rivalBids = numbersIn(
      rounds.flatMap(({ replies }) => replies.filter(({ seat }) => seat > 0).map(({ answers }) => answers)),
    ).filter((number) => !Number.isInteger(number));
    expect(rivalBids.length).toBeGreaterThan(8);
    // Prices are what she may see, and her own payment is a price too.
    const withoutPrices = (messages) =>
      JSON.parse(
        JSON.stringify(messages, (key, value) =>
          ["prices", "payment", "vcgPayment", "owes", "split"].includes(key) ? undefined : value,
        ),
      );
    const leaked = (messages, secrets) =>
      numbersIn(withoutPrices(messages)).filter((number) => secrets.includes(number));
    expect(leaked(received, rivalBids)).toEqual([]);
    expect(JSON.stringify(received)).not.toMatch(/bidder1|bidder2|saltKey/);
    expect(
      new Set(
        received
          .filter(({ type }) => type === "queries")
          .flatMap(keysIn)
          .filter((key) => Number.isNaN(Number(key))),
      ),
    ).toSatisfy((keys) =>
      [...keys].every((key) =>
        "type round remainingMs queries kind prices more floor limit solutionHash item won pending"
          .split(" ")
          .includes(key),
      ),
    );
    expect(leaked(screen.received, [...rivalBids, result.objective])).toEqual([]);
    expect(keysIn(screen.received).filter((key) => /payment|value|share|receipt/i.test(key))).toEqual([]);
    expect(sent.join()).not.toMatch(/7311|budget|values/);
  },
);

onEachSetUp("seeded malformed frames and requests get refusals, and never an unforeseen error", async (serve) => {
  const unforeseen = [];
  const server = await serve({ log: { ...SILENT, error: (fields) => unforeseen.push(fields) } });
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 3 }),
    fc.constantFrom(-1, 1e99, "__proto__", [[]], { type: "sum", parts: [{}] }),
  );
  const type = fc.constantFrom("hello", "ready", "unready", "lodge", "offer", "answers", "constructor");
  const message = fc.record(
    { type, round: fc.oneof(fc.constant(1), junk), answers: fc.array(junk), interest: junk, valuation: junk },
    { requiredKeys: ["type"] },
  );
  const frame = fc.oneof(
    message.map(JSON.stringify),
    message.map(JSON.stringify),
    junk.map(JSON.stringify),
    fc.string(),
    fc.uint8Array(),
    fc.constant("[".repeat(50_000)),
  );

  await forAll(40, fc.array(frame, { minLength: 5, maxLength: 12 }), fc.boolean(), async (frames, started) => {
    const auction = await openAuction(server, HARBOUR);
    if (started) await auction.host("POST", "/start");
    const client = await auction.enter(auction.seats[0].token);
    await client.state();
    for (const each of frames) client.socket.send(each);
    client.send({ type: "answers", round: 777, answers: [] });
    await client.take(({ round }) => round === 777);
    await auction.host("POST", "/cancel");
  });

  const target = await openAuction(server, HARBOUR);
  const bodies = fc.oneof(
    frame,
    fc
      .record({ auction: junk, settings: junk, name: junk, count: junk, valuation: junk }, { requiredKeys: [] })
      .map(JSON.stringify),
  );
  await forAll(
    400,
    fc.constantFrom(...ROUTES.filter(({ method }) => method === "POST")),
    bodies,
    fc.constantFrom("0", "-1", "%zz", "1e3"),
    async ({ path, who }, body, seat) => {
      const concrete = path.replace(":id", target.id).replace(/:seat|:role|:lot/, seat);
      expect(
        (
          await call(
            path === "/demo" ? (server.owner ?? server) : server,
            who.includes("join")
              ? target.tokens.join
              : who[0] === "bidder"
                ? target.seats[0].token
                : server.operatorToken,
            "POST",
            concrete,
            String(body),
          )
        ).status,
      ).toBeLessThan(500);
    },
  );

  const broken = await rawSocket(server);
  broken.socket._socket.write(Buffer.from([0xff, 0xff, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
  await broken.closed;
  const viaIo = io(server.origin, { forceNew: true, reconnection: false });
  viaIo.emit("anything", { not: "text" });
  expect(JSON.parse((await once(viaIo, "message"))[0]).code).toBe("invalid-input");
  viaIo.close();

  expect(unforeseen).toEqual([]);
  await (await openAuction(server, HARBOUR, {}, [0, 1, 2, 3, 4])).expectUndisturbed([]);
});

onEachSetUp("a frame or a body past its limit is refused", async (serve) => {
  const server = await serve();
  const auction = await openAuction(server, HARBOUR);
  const client = await auction.enter(auction.seats[0].token);
  client.socket.send("x".repeat(9 * 2 ** 20));
  expect(await client.closed).toBe(1009);
  expect(
    (await call(server, auction.tokens.join, "POST", `/auctions/${auction.id}/join`, { name: "x".repeat(5000) }))
      .status,
  ).toBe(413);
  expect((await call(server, server.operatorToken, "POST", "/auctions", "[".repeat(99))).json.error.message).toMatch(
    /nested at most/,
  );
});

test("a reader who falls too far behind is dropped, not buffered for", () => {
  const calls = [];
  let backlog = 0;
  const session = new Session(
    {},
    { backlog: () => backlog, send: () => calls.push("send"), destroy: () => calls.push("destroy") },
  );
  for (backlog of [0, 17 * 2 ** 20, 0]) session.send({ type: "ack" });
  expect(calls).toEqual(["send", "destroy"]);
});

test("the list is paged on request, and whole otherwise", async () => {
  const server = await serverForTest();
  const list = (query) => call(server, server.operatorToken, "GET", `/auctions${query}`);
  const market = { items: [{ name: "A", reserve: 0 }], bidders: [] };
  const ids = [];
  while (ids.length < 520) ids.unshift((await server.auctioneer.create(market, settingsSchema.parse({}))).id);
  const idsIn = ({ auctions }) => auctions.map(({ id }) => id);
  const whole = (await list("?other=1")).json;
  expect([Object.keys(whole), idsIn(whole)]).toEqual([["auctions"], ids]);
  const first = (await list("?limit=400")).json;
  const second = (await list(`?cursor=${first.next}`)).json;
  const third = (await list(`?limit=20&cursor=${second.next}`)).json;
  expect([first, second, third].map(idsIn)).toEqual([ids.slice(0, 400), ids.slice(400, 500), ids.slice(500)]);
  expect(third.next).toBeNull();
  for (const query of ["?limit=0", "?limit=1001", "?limit=1.5", "?limit=1&limit=2", "?cursor=x", "?cursor=-1"])
    expect((await list(query)).json.error, query).toMatchObject({ message: expect.stringMatching(/limit|cursor/) });
});
