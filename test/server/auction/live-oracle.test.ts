import { describe, expect, onTestFinished, test, vi } from "vitest";
import { generateMarket, runAuction } from "../../../server/index.js";
import { startServer } from "../../../server/server.js";
import { SolverPool } from "../../../server/solver/pool.js";
import { MemoryStore } from "../../../server/store/memory.js";
import { settingsSchema } from "../../../shared/protocol/settings.js";
import { marketOf } from "../../support/arbitraries.js";
import { call, HARBOUR, openAuction, serverForTest } from "../../support/live.js";
import { additive } from "../../support/strategies.js";

const RIVALS = [1, 2, 3, 4];
const frozenOf = ({ bidders }) =>
  bidders.map(({ frozen }) => frozen.map(({ stage, reason }) => `${stage} ${reason}`).join());

/** One outside seat against the server's own bots, which no clock hurries. */
async function againstBots(settings, market = HARBOUR) {
  const auction = await openAuction(await serverForTest(), market, settings, RIVALS);
  const client = await auction.enter(auction.seats[0].token);
  client.send({ type: "ready" });
  return { auction, client };
}

test("a silent bidder is frozen after her deadline and grace, and the result says so", async () => {
  const { auction, client } = await againstBots({ answerSeconds: 0.02, graceSeconds: 0.02 });
  expect(frozenOf(await auction.finished())).toEqual(["bidding deadline", "", "", "", ""]);
  expect(client.received.filter(({ type }) => type === "queries")).toHaveLength(1);
});

test("a bidder who keeps answering invalidly is told why, and then frozen", async () => {
  const { auction, client } = await againstBots({});
  const { round } = await client.next("queries");
  const faults = [
    [[], /1 answers were due/],
    [[{ items: [99], value: 1 }], /item 99 is not among/],
    [[{ items: [0, 0], value: 1 }], /twice/],
    [[{ items: [], value: 1 }], /empty bundle is worth 0/],
    [[{ items: [0], value: 1e15 }], /above this auction's maxBid of 1000000000/],
  ];
  for (const [answers, cause] of faults) {
    client.send({ type: "answers", round, answers });
    expect(await client.next("error")).toMatchObject({ code: "invalid-answer", message: expect.stringMatching(cause) });
  }
  expect(frozenOf(await auction.finished())[0]).toBe("bidding invalid-answers");
});

test("an endless bidder is frozen at the bid limit, and is still asked in settlement", async () => {
  const auction = await openAuction(await serverForTest(), HARBOUR, { bidLimit: 2 }, RIVALS);
  let bids = 0;
  const kinds = new Set();
  const review = ({ query, answer }) => {
    kinds.add(query.kind);
    bids++;
    const items = [0, 1, 2, 3, 4, 5, 6, 7].filter((item) => item !== bids % 8);
    return query.kind === "demand" ? { items, value: 1000 + 500 * bids } : answer;
  };
  await auction.meddled(0, { review, basic: true });
  expect(frozenOf(await auction.finished())[0]).toBe("bidding bid-limit");
  expect([...kinds]).toEqual(["demand", "gain"]);
});

test("a flooding client is cut off, while her auction and another go on", async () => {
  const server = await serverForTest();
  const [flooded, other] = [
    await openAuction(server, HARBOUR, {}, RIVALS),
    await openAuction(server, HARBOUR, {}, RIVALS),
  ];
  const flooder = await flooded.enter(flooded.seats[0].token);
  await flooder.state();
  const bystander = other.bot(0);
  for (let sent = 0; sent < 2000; sent++) flooder.send({ type: "answers", round: 99, answers: [] });
  expect(await flooder.next("error")).toMatchObject({ code: "too-fast" });
  await flooder.closed;
  await other.expectUndisturbed([bystander]);
  await flooded.expectUndisturbed([flooded.bot(0)]);
});

describe("on a clock that the test moves", () => {
  /** Takes up the auction in `store`, if there is one. */
  async function underFakeClock(settings, store = new MemoryStore()) {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    onTestFinished(() => vi.useRealTimers());
    const [earlier] = await store.list();
    const server = await startServer({ botsOnly: true, store });
    onTestFinished(() => server.close());
    const market = { items: [{ name: "A", reserve: 0 }], bidders: [{ name: "Ann" }, additive("Bo", { A: 3 })] };
    const { id } =
      earlier ??
      (await server.auctioneer.create(
        market,
        settingsSchema.parse({ answerSeconds: 10, graceSeconds: 5, ...settings }),
      ));
    const { auction } = await server.auctioneer.access(id, server.operatorToken);
    let hear = () => undefined;
    const heard = (type) =>
      new Promise((resolve) => {
        hear = (message) => message.type === type && resolve(message);
      });
    const asked = heard("queries");
    auction.audience.admit({ role: { kind: "bidder", seatId: 0 }, peer: { send: (message) => hear(message) } });
    if (!earlier) await auction.start();
    const frozenAfter = async (seconds) => {
      vi.advanceTimersByTime(1000 * seconds);
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
      return auction.state.record.freezes.map(({ reason }) => reason).join();
    };
    return { auction, first: await asked, heard, frozenAfter };
  }

  test("she has the deadline and the whole grace", async () => {
    const { first, frozenAfter } = await underFakeClock({});
    expect(first.remainingMs).toBe(10_000);
    expect([await frozenAfter(14.9), await frozenAfter(0.2)]).toEqual(["", "deadline"]);
  });

  test("a pause stops the clock, and an extension sets it back", async () => {
    const { auction, frozenAfter } = await underFakeClock({});
    await frozenAfter(10);
    await auction.pause();
    expect(await frozenAfter(1000)).toBe("");
    await auction.resume();
    auction.extend(60);
    expect([await frozenAfter(64.9), await frozenAfter(0.2)]).toEqual(["", "deadline"]);
  });

  const bidAfter = async ({ auction, heard, frozenAfter }, { round }, seconds) => {
    await frozenAfter(seconds);
    const again = heard("queries");
    await auction.answer(0, round, [{ items: [0], value: 5 }]);
    return again;
  };

  test("time within the deadline costs no patience", async () => {
    const clock = await underFakeClock({ mechanism: "exact", patienceSeconds: 5 });
    await bidAfter(clock, clock.first, 9.9);
    expect([await clock.frozenAfter(14.9), await clock.frozenAfter(0.2)]).toEqual(["", "deadline"]);
  });

  test("grace does, also over a restart", async () => {
    const store = new MemoryStore();
    const before = await underFakeClock({ mechanism: "exact", patienceSeconds: 6 }, store);
    await bidAfter(before, before.first, 14);
    before.auction.stop();
    const { frozenAfter } = await underFakeClock({}, store);
    expect([await frozenAfter(11.9), await frozenAfter(0.2)]).toEqual(["", "patience"]);
  });

  test("invalid answers are counted over a restart", async () => {
    const store = new MemoryStore();
    const frozen = [];
    for (const mistakes of [4, 1]) {
      const { auction, first, frozenAfter } = await underFakeClock({}, store);
      for (let made = 0; made < mistakes; made++) await expect(auction.answer(0, first.round, [])).rejects.toThrow();
      frozen.push(await frozenAfter(0));
      auction.stop();
    }
    expect(frozen).toEqual(["", "invalid-answers"]);
  });
});

describe("the host", () => {
  test("can go on without someone, whose bids stand", async () => {
    const { auction, client } = await againstBots({ mechanism: "exact" });
    client.send({
      type: "answers",
      round: (await client.next("queries")).round,
      answers: [{ items: [7], value: 5000 }],
    });
    await client.next("queries");
    expect((await auction.host("POST", "/seats/0/skip")).status).toBe(200);
    expect((await auction.finished()).bidders[0]).toMatchObject({
      items: ["Swinging mooring"],
      frozen: [{ stage: "bidding", reason: "host" }],
    });
  });

  test("can go on without someone in settlement, who then pays on her tentative bundle", async () => {
    const auction = await openAuction(
      await serverForTest(),
      marketOf(
        ["A"],
        [10, 6].map((A) => ({ type: "additive", values: { A } })),
      ),
      {},
      [1],
    );
    const { outcome, reached } = auction.stalling(0, ({ kind }) => kind === "gain");
    await reached;
    await auction.host("POST", "/seats/0/skip");
    expect(await outcome).toMatchObject({
      faults: [],
      result: { value: 5, payment: 3, frozen: [{ stage: "settling", reason: "host" }] },
    });
    await auction.finished();
  });

  test("can pause, so that no new round opens, and resume", async () => {
    const { auction, client } = await againstBots({});
    const { round } = await client.next("queries");
    await auction.host("POST", "/pause");
    expect((await client.next("queries")).remainingMs).toBeNull();
    const bot = auction.bot(0);
    expect(await auction.until(({ seats }) => !seats.some(({ awaited }) => awaited))).toMatchObject({
      round,
      hold: { kind: "paused" },
    });
    await auction.host("POST", "/resume");
    await auction.expectUndisturbed([bot]);
  });

  test("can cancel, and then nobody gets a result", async () => {
    const auction = await openAuction(await serverForTest(), HARBOUR);
    const bots = auction.others(0);
    await auction.until(({ seats }) => seats.slice(1).every(({ ready }) => ready));
    await auction.host("POST", "/start");
    await auction.host("POST", "/cancel");
    expect(await Promise.all(bots)).toEqual(Array(4).fill({ cancelled: true }));
    for (const [method, path] of [
      ["GET", "/transcript"],
      ["POST", "/resume"],
      ["POST", "/start"],
      ["POST", "/cancel"],
    ])
      expect((await auction.host(method, path)).status).toBe(409);
  });

  test("is shown the gap when the exact search runs out of time, and can go on", async () => {
    const pool = new SolverPool();
    let outOfTime = true;
    const solverFor = (...call) => {
      const solver = pool.solverFor(...call);
      return { ...solver, solveMip: (problem) => solver.solveMip(outOfTime ? { ...problem, deadline: 0 } : problem) };
    };
    const server = await serverForTest({ solvers: { solverFor, stopThreads: () => pool.stopThreads() } });
    const auction = await openAuction(
      server,
      generateMarket({ type: "regions", bidders: 14, items: 36 }),
      { mechanism: "exact" },
      [...Array(13).keys()],
    );
    const bot = auction.bot(13);
    const held = await auction.until(({ hold }) => hold);
    expect(held).toMatchObject({
      phase: "bidding",
      result: null,
      hold: { kind: "time-limit", message: expect.stringMatching(/a gap of [\d.]+%/) },
    });
    expect(held.progress.bound).toBeGreaterThan(held.progress.best);
    outOfTime = false;
    await auction.host("POST", "/resume");
    await auction.expectUndisturbed([bot]);
  });
});

test("nobody is told of a round or an answer before it is saved", async () => {
  const store = new MemoryStore();
  const saved = [];
  const append = store.append.bind(store);
  store.append = async (...call) => {
    // Long enough, in turns of the event loop, for a message sent too early to arrive.
    for (let turn = 0; turn < 30; turn++) await new Promise(setImmediate);
    await append(...call);
    saved.push(call[1].type);
  };
  const auction = await openAuction(await serverForTest({ store }), marketOf(["A"], [undefined]));
  const client = await auction.enter(auction.seats[0].token);
  client.send({ type: "ready" });
  const { round } = await client.next("queries");
  expect(saved.at(-1)).toBe("round");
  client.send({ type: "answers", round, answers: [{ items: [0], value: 5 }] });
  await client.next("ack");
  expect(saved).toContain("reply");
});

test("a valuation above the auction's ceiling is refused wherever a seat could get it", async () => {
  const server = await serverForTest();
  const rich = {
    ...HARBOUR,
    bidders: HARBOUR.bidders.with(0, { name: "Rich", valuation: { type: "additive", values: { Slipway: 5e9 } } }),
  };
  expect((await call(server, server.operatorToken, "POST", "/auctions", { auction: rich })).text).toMatch(
    /Rich.*maxBid/,
  );
  const auction = await openAuction(server, rich, { mechanism: "exact" }, RIVALS);
  await expect(auction.bot(0)).rejects.toThrow(/maxBid/);
  const lodger = await auction.enter(auction.seats[0].token);
  lodger.send({ type: "lodge", valuation: rich.bidders[0].valuation });
  expect((await lodger.next("error")).message).toMatch(/maxBid/);
  expect((await auction.host("POST", "/seats", { ...rich.bidders[0], name: "Richer" })).text).toMatch(/maxBid/);

  const poor = await openAuction(server, marketOf(["A"], [undefined]), { maxBid: 1 });
  for (const [path, body] of [["/bots", { count: 1 }], ["/deal", { type: "additive" }], ["/seats/0/bot"]])
    expect((await poor.host("POST", path, body)).text).toMatch(/random values do not fit.*maxBid/);

  await auction.host("POST", "/cancel");
  const rerun = await call(server, server.operatorToken, "POST", `/auctions/${auction.id}/rerun`, {
    settings: { maxBid: 1 },
  });
  expect(rerun.text).toMatch(/bidder .*maxBid/);
  await expect(runAuction(rich, { maxBid: 1e9 })).rejects.toThrow(/Rich.*maxBid/);
});
