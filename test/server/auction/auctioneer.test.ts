import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { connectPlain } from "../../../client/bidder/plain-socket.js";
import { connectSocketIo } from "../../../client/bidder/socket-io.js";
import { generateMarket, seededRandom, verifyTranscript } from "../../../server/index.js";
import { SolverPool } from "../../../server/solver/pool.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { marketOf } from "../../support/arbitraries.js";
import { scratchFolder, serveProcess } from "../../support/commands.js";
import { HARBOUR, openAuction, serverForTest } from "../../support/live.js";

const nth = (kind, count) => {
  let seen = 0;
  return (query) => query.kind === kind && ++seen === count;
};

describe("after kill -9", () => {
  test("in the lobby, seats and tokens are still there", async () => {
    const data = scratchFolder();
    const server = await serveProcess(data);
    const auction = await openAuction(server, HARBOUR, {}, [4]);
    const early = auction.others(0);
    await auction.until(({ seats }) => seats.slice(1).every(({ ready }) => ready));
    await server.kill();
    await serveProcess(data, server);
    await auction.expectUndisturbed([...early, auction.bot(0)]);
  });

  const duringPayments = (auction) => async () =>
    (await auction.host("GET", "")).json.state.progress?.task === "payments";
  const FRACTIONAL = generateMarket({ type: "xos", bidders: 6, items: 8, seed: 2 });

  test.each([
    ["lottery", "bidding", HARBOUR, () => nth("demand", 3)],
    ["lottery", "bidding", FRACTIONAL, duringPayments],
    ["lottery", "drawing", HARBOUR, () => nth("nonce", 1)],
    ["lottery", "settling", HARBOUR, () => nth("gain", 1)],
    ["lottery", "settling", HARBOUR, () => nth("gain", 2)],
    ["exact", "bidding", FRACTIONAL, () => nth("list", 1)],
    ["exact", "drawing", HARBOUR, () => nth("nonce", 1)],
    ["allocate", "drawing", HARBOUR, () => nth("nonce", 1)],
  ])(
    "under %s while %s (%#), bidders come back and the auction ends with the same optimum and the same draw",
    async (mechanism, phase, market, stopAt) => {
      const data = scratchFolder();
      const server = await serveProcess(data);
      const auction = await openAuction(server, market, { mechanism }, [4]);
      let shown = null;
      const onView = ({ draw }) => {
        shown = draw ?? shown;
      };
      const staller = auction.stalling(0, stopAt(auction), {
        onView,
        basic: market === FRACTIONAL && mechanism === "lottery",
      });
      const others = [auction.bot(1, { transport: "socket.io" }), ...auction.others(0, 1)];
      await staller.reached;
      expect((await auction.until()).phase).toBe(phase);
      await server.kill();
      const shownBefore = shown;
      await serveProcess(data, server);
      staller.release();

      // Each receipt's check includes that its bidder was only ever shown one solution hash.
      await auction.expectUndisturbed([staller.outcome, ...others]);
      if (phase !== "settling") return;
      const { reveals, won } = (await staller.outcome).receipt;
      expect(reveals.map(({ item }) => item).sort()).toEqual(shownBefore.tentative);
      expect(won).toEqual(expect.arrayContaining(shownBefore.won));
      expect(won.filter((item) => shownBefore.lost.includes(item))).toEqual([]);
    },
  );

  test("an acknowledged bid stands, though its round never closed and its bidder never returns", async () => {
    const data = scratchFolder();
    const server = await serveProcess(data);
    const auction = await openAuction(server, marketOf(["A"], [undefined, { type: "additive", values: { A: 6 } }]), {
      mechanism: "exact",
    });
    await auction.host("POST", "/start");
    const client = await auction.enter(auction.seats[0].token);
    client.send({ type: "answers", round: (await client.next("queries")).round, answers: [{ items: [0], value: 10 }] });
    await client.next("ack");
    await server.kill();
    await serveProcess(data, server);
    auction.bot(1);
    await auction.until(({ seats }) => seats[0].awaited);
    await auction.host("POST", "/seats/0/skip");
    expect((await auction.finished()).bidders[0]).toMatchObject({ items: ["A"], payment: 6 });
  });

  test("once finished, the result, the transcript and the receipts are unchanged", async () => {
    const data = scratchFolder();
    const server = await serveProcess(data);
    const auction = await openAuction(server, HARBOUR, {}, [1, 2, 3, 4]);
    const before = [await auction.bot(0), await auction.finished(), (await auction.host("GET", "/transcript")).text];
    await server.kill();
    await serveProcess(data, server);
    expect([await auction.bot(0), await auction.finished(), (await auction.host("GET", "/transcript")).text]).toEqual(
      before,
    );
  });
});

test("SIGTERM ends the server cleanly in mid-auction, a pause outlasts it, and no token is in its log or its database", async () => {
  const data = scratchFolder();
  const server = await serveProcess(data);
  const auction = await openAuction(server, HARBOUR, {}, [1, 2, 3, 4]);
  const staller = auction.stalling(0, nth("demand", 2));
  await staller.reached;
  await auction.host("POST", "/pause");
  await fetch(`${server.origin}/api/v1/auctions/${auction.tokens.host}?token=${auction.tokens.host}`);
  expect(await server.kill("SIGTERM")).toBe(0);

  const log = server
    .output()
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
  expect(log.map(({ msg }) => msg)).toEqual(
    expect.arrayContaining(["auction created", "phase changed", "request", "shutting down"]),
  );
  const written = server.output() + readFileSync(join(data, "lotwise.db"), "latin1");
  expect(written).toContain("Harbour berths");
  for (const token of [server.operatorToken, ...Object.values(auction.tokens), auction.seats[0].token])
    expect(written).not.toContain(token);

  await serveProcess(data, server);
  expect((await auction.until()).hold.kind).toBe("paused");
  staller.release();
  await auction.host("POST", "/resume");
  await auction.expectUndisturbed([staller.outcome]);
});

test("a crashed solver worker halts the auction with the cause, and the host can resume it", async () => {
  const solvers = new SolverPool();
  const auction = await openAuction(await serverForTest({ solvers }), HARBOUR, {}, [1, 2, 3, 4]);
  const staller = auction.stalling(0, () => solvers.threads.size > 0);
  await staller.reached;
  for (const thread of solvers.threads) await thread.worker.terminate();
  staller.release();
  expect((await auction.until(({ hold }) => hold)).hold).toEqual({
    kind: "fault",
    message: "the solver crashed: its thread ended",
  });
  await auction.host("POST", "/resume");
  await auction.expectUndisturbed([staller.outcome]);
});

test.each(["lottery", "exact", "allocate"])(
  "a %s transcript and receipt of version 1 still verify",
  async (mechanism) => {
    const { transcript, receipt } = JSON.parse(readFileSync(`test/fixtures/format-1/${mechanism}.json`, "utf8"));
    expect((await verifyTranscript(transcript, [receipt])).result).toEqual(transcript.result);
  },
);

/** Real sockets that drop, delay and repeat what the bidder sends, and are cut as she receives. */
function unreliable(connect, random, mishaps) {
  return (origin, events) => {
    const cut = () => {
      mishaps.cuts++;
      events.close("cut by the test");
    };
    const socket = connect(origin, { ...events, text: (text) => (random() < 0.06 ? cut() : events.text(text)) });
    const send = (text) => {
      const fate = random();
      if (!text.includes('"answers"') || fate > 0.6) return socket.send(text);
      if (fate < 0.08) return cut();
      mishaps.repeats++;
      if (fate < 0.3) socket.send(text);
      return setTimeout(() => socket.send(text), 30 * random());
    };
    return { ...socket, send };
  };
}

test.each([
  [1, "lottery"],
  [2, "lottery"],
  [3, "exact"],
  [4, "exact"],
])(
  "seeded disconnects, delays and duplicates (%i, %s) leave optimum and surpluses unchanged",
  async (seed, mechanism) => {
    const market = generateMarket({ type: "mixed", bidders: 6, items: 12, seed });
    const auction = await openAuction(await serverForTest({ store: new SqliteStore(scratchFolder()) }), market, {
      mechanism,
    });
    const mishaps = { cuts: 0, repeats: 0 };
    const connectorOf = (seat) =>
      unreliable(seat % 2 ? connectPlain : connectSocketIo, seededRandom(seed, `seat ${seat}`), mishaps);
    await auction.expectUndisturbed(
      market.bidders.map((_, seat) => auction.meddled(seat, { connector: connectorOf(seat) })),
    );
    expect(Math.min(mishaps.cuts, mishaps.repeats)).toBeGreaterThan(2);
  },
);
