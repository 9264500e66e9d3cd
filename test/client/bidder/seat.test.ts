import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { bid } from "../../../client/bidder/index.js";
import { runAuction } from "../../../server/index.js";
import { marketOf } from "../../support/arbitraries.js";
import { openAuction, serverForTest } from "../../support/live.js";
import { additive } from "../../support/strategies.js";

const ITEMS = [..."ABCDEF"];
const flat = (value) => Object.fromEntries(ITEMS.map((item) => [item, value]));
const HERS = { type: "ranked", values: flat(100), weights: [1, 0.5, 0.25] };
const MARKET = { items: ITEMS, bidders: [{ name: "Vic", valuation: HERS }, additive("Bo", flat(10))] };

/** Records her answers as `forge` gives them, but puts to the real SDK only the queries that `relay` returns. */
async function faultsAgainst({ forge = () => undefined, relay = (query) => query }) {
  const play =
    ({ honest }) =>
    (query) =>
      forge(query, honest) ?? (query.kind === "nonce" ? { nonce: "mine" } : honest(query));
  const { transcript, receipts } = await runAuction(MARKET, { seed: 1, maxBid: 1e9, strategies: { Vic: play } });
  const { terms, opening, rounds } = transcript;
  const due = rounds
    .flatMap(({ replies }) => replies.filter(({ seat }) => seat === 0))
    .map(({ queries }) => queries.flatMap((query) => relay(query) ?? []))
    .filter((queries) => queries.length > 0);
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => server.close());
  await once(server, "listening");
  server.on("connection", (socket) => {
    const send = (message) => socket.send(JSON.stringify(message));
    const view = {
      role: "bidder",
      hold: null,
      next: null,
      name: "Vic",
      ready: true,
      interest: null,
      lodged: false,
      dealt: null,
      frozen: [],
      draw: null,
    };
    socket.on("message", (data) => {
      const { type, round = 0 } = JSON.parse(data);
      if (type === "hello") {
        const auction = { ...terms, id: "mock", seatCount: 2, abortBound: 0, commitment: opening.commitment };
        send({ type: "auction", protocol: 1, auction });
        send({ type: "state", state: { ...view, phase: "bidding", receipt: null } });
      }
      if (due[round]) send({ type: "queries", round: round + 1, remainingMs: 60_000, queries: due[round] });
      else send({ type: "state", state: { ...view, phase: "finished", receipt: receipts[0] } });
    });
  });
  return (
    await bid(`http://127.0.0.1:${server.address().port}/bid/mock#token`, HERS, { transport: "ws", nonce: "mine" })
  ).faults;
}

const never = (kind) => (query) => (query.kind === kind ? undefined : query);
const answering = (kind, answer) => (query) => (query.kind === kind ? answer : undefined);
const twisted = (query) => (query.kind === "gain" ? { ...query, won: [], pending: [] } : query);

test("an honest server's receipt has no fault", async () => expect(await faultsAgainst({})).toEqual([]));

test.each([
  [
    "never asks for her gains",
    { forge: answering("gain", { gain: 1e9 }), relay: never("gain") },
    /gain that was not asked for/,
  ],
  [
    "never asks, and records no gains",
    { forge: answering("gain", { gain: 0 }), relay: never("gain") },
    /gain that was not asked for/,
  ],
  [
    "asks with false lots",
    { forge: (query, honest) => (query.kind === "gain" ? honest(twisted(query)) : undefined), relay: twisted },
    /wrong lots/,
  ],
  ["records other gains", { forge: answering("gain", { gain: 1 }) }, /not the one that you stated/],
  [
    "never asks for her nonce",
    { forge: answering("nonce", { nonce: "ground" }), relay: never("nonce") },
    /nonce that was sent from here/,
  ],
  ["records another nonce", { forge: answering("nonce", { nonce: "ground" }) }, /nonce was left out/],
])("she notices a server that %s", async (_, server, fault) =>
  expect((await faultsAgainst(server)).join()).toMatch(fault),
);

test("a bot that comes only after the end finds no fault with answers that it did not give", async () => {
  const auction = await openAuction(await serverForTest(), MARKET, {}, [1]);
  await auction.bot(0);
  expect((await auction.bot(0)).faults).toEqual([]);
});

test("a bidder who overrules her valuation finds no fault when a later bid is reduced", async () => {
  const auction = await openAuction(await serverForTest(), MARKET, { mechanism: "exact" }, [1]);
  let asked = 0;
  const review = ({ answer, proxy }) => (asked++ === 0 ? proxy.bidOn([0]) : answer);
  const { faults, result } = await auction.meddled(0, { review });
  expect(result.reducedBids).toBeGreaterThan(0);
  expect(faults).toEqual([]);
});

test("a bidder with a package is warned of the lottery before she bids", async () => {
  const market = marketOf(["A", "B"], [{ type: "xor", bids: [{ items: ["A", "B"], value: 9 }] }]);
  const warnings = [];
  await (await openAuction(await serverForTest(), market)).bot(0, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringMatching(/lots that you did not win.*Exact/)]);
});
