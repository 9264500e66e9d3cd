import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { bid } from "../../client/bidder/bid.js";
import { connectPlain } from "../../client/bidder/plain-socket.js";
import { Seat } from "../../client/bidder/seat.js";
import { runAuction, verifyTranscript } from "../../server/index.js";
import { startServer } from "../../server/server.js";
import { expectNear, optimumOf } from "./expectations.js";

export const HARBOUR = JSON.parse(readFileSync("examples/harbour-berths.json", "utf8"));

export async function serverForTest(options = {}) {
  const server = await startServer(options);
  onTestFinished(() => server.close());
  return server;
}

export async function call({ origin }, token, method, path, body = undefined, headers = {}) {
  const response = await fetch(`${origin}/api/v1${path}`, {
    method,
    headers: { connection: "close", ...(token && { authorization: `Bearer ${token}` }), ...headers },
    body: typeof body === "object" ? JSON.stringify(body) : body,
  });
  const text = await response.text();
  return {
    status: response.status,
    text,
    json: response.headers.get("content-type")?.includes("json") ? JSON.parse(text) : undefined,
  };
}

/** A bare socket that keeps all that it receives. */
export async function rawSocket({ origin }, options = {}) {
  const socket = new WebSocket(`${origin.replace("http", "ws")}/ws`, options);
  onTestFinished(() => socket.terminate());
  const received = [];
  const unread = [];
  const listeners = new Set();
  socket.on("error", () => undefined);
  socket.on("message", (data) => {
    received.push(JSON.parse(data));
    unread.push(received.at(-1));
    for (const listener of listeners) listener();
  });
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, "open");
  const take = (fits) =>
    new Promise((resolve) => {
      const look = () => {
        const at = unread.findIndex(fits);
        if (at < 0) return;
        listeners.delete(look);
        resolve(unread.splice(at, 1)[0]);
      };
      listeners.add(look);
      look();
    });
  return {
    socket,
    received,
    closed,
    take,
    send: (message) => socket.send(JSON.stringify(message)),
    next: (type) => take((message) => message.type === type),
    state: async (fits = () => true) =>
      (await take((message) => message.type === "state" && fits(message.state))).state,
  };
}

export function gate() {
  let open = () => undefined;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Creates an auction with an open seat for each bidder, except for those whose numbers are in `house`. */
export async function openAuction(server, market, settings = {}, house = []) {
  const bidders = market.bidders.map((bidder, seat) =>
    house.includes(seat) ? bidder : { name: bidder.name, email: bidder.email },
  );
  const created = await call(server.owner ?? server, server.operatorToken, "POST", "/auctions", {
    auction: { ...market, bidders },
    settings: { autoStart: true, ...settings },
  });
  expect(created.status, created.text).toBe(200);
  return handleOn(server, market, created.json, settings);
}

export function handleOn(server, market, { id, tokens, seats }, settings = {}) {
  const host = (method, path, body) => call(server, tokens.host, method, `/auctions/${id}${path}`, body);
  const link = (seat) => `${server.origin}/bid/${id}#${seats[seat].token}`;
  const enter = async (token, protocol = 3) => {
    const client = await rawSocket(server);
    client.send({ type: "hello", protocol, auction: id, token });
    return client;
  };
  const bot = (seat, options = {}) => {
    const leaving = new AbortController();
    onTestFinished(() => leaving.abort());
    const outcome = bid(link(seat), market.bidders[seat].valuation, {
      transport: "ws",
      signal: leaving.signal,
      ...options,
    });
    outcome.catch(() => undefined);
    return outcome;
  };

  /** A bot on the SDK's inner seat, whose connector and answers a test can meddle with. */
  const meddled = (seat, options = {}) =>
    new Promise((resolve, reject) => {
      let loaded = false;
      const own = new Seat(
        { origin: server.origin, auction: id, token: seats[seat].token },
        {
          connector: connectPlain,
          onFailure: reject,
          ...options,
          onState(_, view) {
            options.onView?.(view);
            if (!loaded) own.bidWith(market.bidders[seat].valuation);
            loaded = true;
            if (!view.receipt) return;
            own.close();
            resolve({ receipt: view.receipt, result: view.receipt.result, faults: own.audit(view.receipt) });
          },
        },
      );
      onTestFinished(() => own.close());
    });

  /** A bot that holds back her first answer to a query that `fits`, until she is released. */
  const stalling = (seat, fits, options = {}) => {
    const [reached, released] = [gate(), gate()];
    const review = async ({ query, answer }) => {
      if (await fits(query)) {
        reached.open();
        await released.opened;
      }
      return answer;
    };
    return { outcome: meddled(seat, { review, ...options }), reached: reached.opened, release: released.open };
  };

  /** Lodges a valuation and closes the tab. Resolves with her view. */
  const lodge = async (seat, valuation = market.bidders[seat].valuation, more = {}) => {
    const client = await enter(seats[seat].token);
    await client.state();
    client.send({ type: "lodge", valuation, ...more });
    const view = await client.state(({ lodged }) => lodged);
    client.socket.close();
    await client.closed;
    return view;
  };
  const viewOf = async (seat) => (await call(server, seats[seat].token, "GET", `/auctions/${id}`)).json.state;
  const rerun = async (again) => {
    const answer = await call(server, server.operatorToken, "POST", `/auctions/${id}/rerun`, { settings: again });
    expect(answer.status, answer.text).toBe(200);
    return handleOn(server, market, { id: answer.json.id, tokens, seats }, again);
  };

  const until = async (fits) => (await enter(tokens.host)).state(fits);
  const finished = async () => {
    const { result } = await until((state) => state.phase === "finished");
    await verifyTranscript((await host("GET", "/transcript")).json);
    return result;
  };
  const others = (...taken) =>
    [...seats.keys()].filter((seat) => seats[seat].token && !taken.includes(seat)).map((seat) => bot(seat));

  /** The auction ends, verifies, freezes nobody, and has the optimum of an undisturbed run. */
  const expectUndisturbed = async (outcomes) => {
    for (const { faults } of await Promise.all(outcomes)) expect(faults).toEqual([]);
    const result = await finished();
    expect(result.bidders.flatMap(({ frozen }) => frozen)).toEqual([]);
    expectNear(
      optimumOf(result),
      optimumOf((await runAuction(market, { mechanism: settings.mechanism })).result),
      1e-6,
    );
    return result;
  };
  return {
    id,
    tokens,
    seats,
    host,
    link,
    enter,
    lodge,
    viewOf,
    rerun,
    bot,
    meddled,
    stalling,
    others,
    until,
    finished,
    expectUndisturbed,
  };
}

/** A club's sale whose outcome can be worked out by hand. */
export const CLUB = {
  currency: "EUR",
  items: [
    { name: "Bike", reserve: 100 },
    { name: "Oars, pair", reserve: 10.1 },
    { name: "Kayak", reserve: 500 },
  ],
  bidders: [
    { name: "Ann", valuation: { type: "additive", values: { Bike: 300.5, "Oars, pair": 40 } } },
    { name: "Bo", valuation: { type: "additive", values: { Bike: 156.17 } } },
    { name: "Cy", valuation: { type: "additive", values: { Kayak: 450 } } },
    { name: "Di", valuation: { type: "additive", values: { Bike: 900 } } },
  ],
};

export const addressOf = (name) => `${name.toLowerCase()}@example.org`;
export const withAddresses = (market) => ({
  ...market,
  bidders: market.bidders.map((bidder) => ({ ...bidder, email: addressOf(bidder.name) })),
});

export const fromNow = (ms) => new Date(Date.now() + ms).toISOString();
export const WEEK_MS = 7 * 24 * 3600 * 1000;

/** Its deadlines are so long that a test which waited one out would fail. */
export const openSale = (server, market = CLUB, settings = {}) =>
  openAuction(server, market, {
    purpose: "sale",
    closesAt: fromNow(WEEK_MS),
    autoStart: false,
    answerSeconds: 3600,
    ...settings,
  });
