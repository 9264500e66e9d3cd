import { expect } from "vitest";
import { connectPlain } from "../../../client/bidder/plain-socket.js";
import { connectSocketIo } from "../../../client/bidder/socket-io.js";
import { generateMarket, seededRandom } from "../../../server/index.js";
import { integerOptimum } from "../../support/brute-force.js";
import { OPERATOR } from "../../support/commands.js";
import { expectNear } from "../../support/expectations.js";
import { CLUB, call, fromNow, gate, HARBOUR, handleOn, openAuction, openSale } from "../../support/live.js";
import {
  eventually,
  journalOf,
  newDatabase,
  ownerOf,
  PASSWORD,
  postgres,
  serveOn,
  serversOn,
  sql,
  withPostgres,
} from "../../support/postgres.js";

const statusOf = async ({ origin }, path) => (await fetch(origin + path, { headers: { connection: "close" } })).status;
const countOf = (journal, type) => journal.filter((entry) => entry.type === type).length;

/** An answer's empty optional lists are not kept. */
const asSaved = (answers) =>
  answers.map(
    (answer) =>
      answer &&
      Object.fromEntries(Object.entries(answer).filter(([key, value]) => key === "items" || value?.length !== 0)),
  );

/** Three server processes, the faults that befall them, and a balancer that picks among them by the seed. */
async function threeServers(seed) {
  const url = await newDatabase();
  const start = () => serveOn(url, ["--lease-seconds", "3"]);
  const servers = await Promise.all([start(), start(), start()]);
  const everRun = [...servers];
  const random = seededRandom(seed, "balancer");
  const pick = () => servers[Math.floor(random() * servers.length)];
  const allReady = () =>
    eventually(async () => {
      for (const server of servers) expect(await statusOf(server, "/readyz")).toBe(200);
      expect(await sql(url, "SELECT FROM lotwise_servers")).toHaveLength(3);
    });
  const takenFrom = ({ origin }) =>
    eventually(async () => {
      const stranded = `SELECT FROM lotwise_auctions a LEFT JOIN lotwise_servers s ON s.id = a.owner
        WHERE unfinished AND coalesce(origin, $1) = $1`;
      expect(await sql(url, stranded, [origin])).toEqual([]);
    });
  const replace = async (victim, signal, status) => {
    servers.splice(servers.indexOf(victim), 1);
    expect(await victim.kill(signal)).toBe(status);
    const [fresh] = await Promise.all([start(), takenFrom(victim)]);
    servers.push(fresh);
    everRun.push(fresh);
  };
  const faults = {
    "kill -9": (victim) => replace(victim, "SIGKILL", null),
    SIGTERM: (victim) => replace(victim, "SIGTERM", 0),
    async SIGSTOP(victim, meanwhile) {
      servers.splice(servers.indexOf(victim), 1);
      victim.signal("SIGSTOP");
      await takenFrom(victim);
      // The answers that were held back now reach both the new owner and, when it wakes, the old one.
      meanwhile();
      victim.signal("SIGCONT");
      await victim.printed(/database back/);
      servers.push(victim);
    },
    async "a crash of the database"(_, meanwhile) {
      await (await postgres()).stop("crash");
      meanwhile();
      await postgres();
    },
  };
  const strike = async (fault, victim, meanwhile = () => undefined) => {
    await faults[fault](victim, meanwhile);
    await allReady();
  };
  const balancer = Object.defineProperty({ operatorToken: OPERATOR }, "origin", { get: () => pick().origin });
  return { url, servers, everRun, balancer, strike, faults: Object.keys(faults) };
}

/** Holds an auction among bots that come through the balancer. Seat 0 awaits `before` ahead of each answer. */
async function holdAuction({ url, balancer }, owner, market, mechanism, before, start = undefined) {
  const auction = handleOn(balancer, market, await openAuction(owner, market, { mechanism }), { mechanism });
  const acknowledged = [];
  const connectorOf = (seat) => (_, events) => {
    const sent = new Map();
    const socket = (seat % 3 === 1 ? connectSocketIo : connectPlain)(balancer.origin, {
      ...events,
      text(text) {
        const { type, round, status } = JSON.parse(text);
        if (type === "ack" && status === "saved") acknowledged.push({ seat, round, answers: sent.get(round) });
        events.text(text);
      },
    });
    const send = (text) => {
      const message = JSON.parse(text);
      if (message.type === "answers") sent.set(message.round, message.answers);
      socket.send(message.type === "hello" ? JSON.stringify({ ...message, acks: true }) : text);
    };
    return { ...socket, send };
  };
  const review = async ({ query, answer }) => {
    await before(query);
    return answer;
  };
  const outcomes = market.bidders.map(async (_, seat) => {
    if (seat === 0) await start;
    return auction.meddled(seat, { connector: connectorOf(seat), ...(seat === 0 && { review }) });
  });

  const expectWhole = async () => {
    // Each receipt's check includes that its bidder was only ever shown one solution hash.
    const result = await auction.expectUndisturbed(outcomes);
    if (mechanism === "exact") expectNear(result.objective, integerOptimum(market));
    const journal = await journalOf(url, auction.id);
    expect(["started", "fixed", "finished"].map((type) => countOf(journal, type))).toEqual([1, 1, 1]);
    const { rounds } = (await auction.host("GET", "/transcript")).json;
    expect(acknowledged.length).toBeGreaterThan(market.bidders.length);
    for (const { seat, round, answers } of acknowledged)
      expect(rounds[round - 1].replies.find((reply) => reply.seat === seat)?.answers).toEqual(asSaved(answers));
  };
  return { ...auction, outcomes, expectWhole };
}

const smallMarket = (seed) => generateMarket({ type: "xos", bidders: 3, items: 4, seed });

withPostgres("auctions in every phase outlive a kill, a stop, a database crash and a handover", async () => {
  const cluster = await threeServers(1);
  for (const [round, fault] of cluster.faults.entries()) {
    const victim = cluster.servers[round % 3];
    const released = gate();
    const stalledAt = async (phase, market, mechanism, kind) => {
      const reached = gate();
      const before = (query) => query.kind === kind && (reached.open() ?? released.opened);
      const auction = await holdAuction(cluster, victim, market, mechanism, before, !kind && released.opened);
      await (kind ? reached.opened : auction.until(({ seats }) => seats.slice(1).every(({ ready }) => ready)));
      expect([(await auction.until()).phase, await ownerOf(cluster.url, auction.id)]).toEqual([phase, victim.origin]);
      return auction;
    };
    const auctions = await Promise.all([
      stalledAt("lobby", smallMarket(round), "exact"),
      stalledAt("bidding", smallMarket(round + 10), "exact", "demand"),
      stalledAt("drawing", smallMarket(round + 20), "lottery", "nonce"),
      stalledAt("settling", HARBOUR, "lottery", "gain"),
    ]);
    await cluster.strike(fault, victim, released.open);
    released.open();
    for (const auction of auctions) await auction.expectWhole();
  }
  for (const { output } of cluster.everRun) expect(output()).not.toMatch(new RegExp(`${PASSWORD}|unforeseen|Warning`));
});

withPostgres("auctions in full flight outlive seeded faults", async () => {
  const cluster = await threeServers(2);
  const random = seededRandom(2, "faults");
  const below = (count) => Math.floor(random() * count);
  for (const fault of ["kill -9", "SIGSTOP", "a crash of the database", "kill -9"]) {
    const victim = cluster.servers[below(3)];
    const [created, due] = [gate(), gate()];
    let answersLeft = 4 + below(16);
    const before = () => --answersLeft === 0 && due.open();
    const auctions = await Promise.all(
      ["lottery", "exact", "lottery"].map((mechanism) => {
        const market = generateMarket({ type: "xos", bidders: 4, items: 6, seed: below(1000) });
        return holdAuction(cluster, victim, market, mechanism, before, created.opened);
      }),
    );
    created.open();
    await due.opened;
    await cluster.strike(fault, victim);
    for (const auction of auctions) await auction.expectWhole();
  }
});

withPostgres("by default a hung owner's sale is taken within 15 s and closes once, and a command waits", async () => {
  const url = await newDatabase();
  const [owner, other] = await Promise.all([serveOn(url), serveOn(url)]);
  const [sale, later] = [await openSale(owner), handleOn(other, CLUB, await openSale(owner))];
  for (const seat of [0, 1]) await sale.lodge(seat);
  expect((await sale.host("POST", "/closing", { closesAt: fromNow(3000) })).status).toBe(200);
  await later.host("GET", "");
  owner.signal("SIGSTOP");
  const stoppedAt = performance.now();
  expect((await later.host("POST", "/seats", { name: "Eve" })).status).toBe(200);
  // Nobody asks for the sale, so only the other server's own search can find it.
  await eventually(async () => expect(await ownerOf(url, sale.id)).toBe(other.origin));
  // This is the lease's length and two of its beats, however fast the machine is.
  expect(performance.now() - stoppedAt).toBeLessThan(15_000);
  owner.signal("SIGCONT");
  await owner.printed(/database back/);
  expect((await sale.finished()).bidders[0]).toMatchObject({ items: ["Bike", "Oars, pair"], owes: 166.27 });
  expect(countOf(await journalOf(url, sale.id), "started")).toBe(1);
  expect(countOf(await journalOf(url, later.id), "seats")).toBe(1);
});

withPostgres("a server that stops frees its auctions before its sockets close, and no command fails", async () => {
  const url = await newDatabase();
  const [owner, other] = await serversOn(url, 2);
  const direct = await openSale(owner);
  const sale = handleOn(other, CLUB, direct);
  const client = await direct.enter(sale.seats[0].token);
  await client.state();
  const names = Array.from({ length: 30 }, (_, at) => `Guest ${at}`);
  const ownerAtClose = client.closed.then(() => ownerOf(url, sale.id));
  for (const name of names) {
    if (name === names[10]) setTimeout(owner.close);
    expect((await sale.host("POST", "/seats", { name })).status).toBe(200);
  }
  expect(await ownerAtClose).not.toBe(owner.origin);
  expect((await sale.until()).seats.slice(4).map(({ name }) => name)).toEqual(names);
});

withPostgres("without its database a server is alive but not ready, holds its auctions, and resumes them", async () => {
  const [server] = await serversOn(await newDatabase(), 1, { leaseSeconds: 4 });
  const auction = await openAuction(server, HARBOUR, {}, [1, 2, 3, 4]);
  const staller = auction.stalling(0, ({ kind }) => kind === "demand");
  await staller.reached;
  const host = await auction.enter(auction.tokens.host);
  await host.state();
  await (await postgres()).stop();
  expect((await host.state(({ hold }) => hold)).hold).toEqual({
    kind: "fault",
    message: expect.stringMatching(/lost its database .* go on by themselves/),
  });
  staller.release();
  const statuses = () => Promise.all(["/livez", "/readyz", "/healthz"].map((path) => statusOf(server, path)));
  expect(await statuses()).toEqual([200, 503, 503]);
  expect((await auction.host("POST", "/pause")).json.error.code).toBe("storage-failed");
  expect((await call(server, OPERATOR, "GET", "/auctions")).status).toBe(503);
  // Once the lease is over, another server may have the auction, so its audience is sent to look for it.
  expect(await host.next("error")).toMatchObject({ code: "storage-failed", fatal: false });
  await host.closed;
  await postgres();
  await auction.expectUndisturbed([staller.outcome]);
  expect(await statuses()).toEqual([200, 200, 200]);
});
