import { expect, test } from "vitest";
import { bid } from "../../../client/bidder/bid.js";
import { launch, lotwise, scratchFile } from "../../support/commands.js";
import { HARBOUR, openAuction, serverForTest } from "../../support/live.js";
import { openRelay } from "../../support/relay.js";

const valuationFile = (seat) => scratchFile("values.json", HARBOUR.bidders[seat].valuation);

test.each(["ignore", "mute"])("where the network will %s a WebSocket, lotwise bot polls, and exits", async (fate) => {
  const server = await serverForTest();
  const auction = await openAuction(server, HARBOUR, {}, [1, 2, 3, 4]);
  const relay = await openRelay(server, fate);
  expect(await lotwise("bot", relay.through(auction.link(0)), valuationFile(0))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("The receipt checks out"),
  });
  expect(relay.requests.slice(0, 2).map((request) => /transport=(\w+)/.exec(request)[1])).toEqual([
    "websocket",
    "polling",
  ]);
  await auction.expectUndisturbed([]);
});

test("a bidder who polls keeps her line when the move up to a WebSocket gets no reply either", async () => {
  const server = await serverForTest();
  const auction = await openAuction(server, HARBOUR, { autoStart: false }, [1, 2, 3, 4]);
  const relay = await openRelay(server, "ignore");
  const connections = [];
  const onConnection = (state) => connections.push(state);
  const outcome = bid(relay.through(auction.link(0)), HARBOUR.bidders[0].valuation, { onConnection });
  await expect.poll(() => relay.abandoned, { timeout: 60_000 }).toBe(2);
  await auction.host("POST", "/start");
  await auction.expectUndisturbed([outcome]);
  expect(connections).toEqual(["open"]);
});

test("after one lost handshake, polling moves up to a WebSocket", async () => {
  const server = await serverForTest();
  const auction = await openAuction(server, HARBOUR, { autoStart: false }, [1, 2, 3, 4]);
  const relay = await openRelay(server, "ignore");
  const outcome = bid(relay.through(auction.link(0)), HARBOUR.bidders[0].valuation);
  await expect.poll(() => relay.requests.length, { timeout: 60_000 }).toBe(1);
  relay.webSockets = "pass";
  await auction.until(({ seats }) => seats[0].ready);
  await auction.host("POST", "/start");
  await auction.expectUndisturbed([outcome]);
  expect(relay.requests.filter((request) => /transport=websocket.*sid=/.test(request))).toHaveLength(1);
});

const LEAVER = `
  import { bid } from "./dist/client/bidder/index.js";
  const [link, transport] = process.argv.slice(1);
  const leaving = new AbortController();
  process.once("SIGUSR2", () => leaving.abort());
  await bid(link, { type: "additive", values: {} }, { transport, signal: leaving.signal }).catch(() => console.log("left"));
`;

test.each([
  ["ws", "pass", "seated"],
  ["ws", "ignore", "connecting"],
  ["socket.io", "pass", "seated"],
  ["socket.io", "ignore", "seated"],
  ["socket.io", "ignore", "connecting"],
])("a program that leaves a dead line (%s, %s, %s) exits", async (transport, fate, stage) => {
  const server = await serverForTest();
  const auction = await openAuction(server, HARBOUR);
  const relay = await openRelay(server, fate);
  const program = launch(process.execPath, [
    "--input-type=module",
    "-e",
    LEAVER,
    relay.through(auction.link(0)),
    transport,
  ]);
  if (stage === "seated") await auction.until(({ seats }) => seats[0].ready);
  else await expect.poll(() => relay.requests.length, { timeout: 60_000 }).toBe(1);
  relay.dead = true;
  expect(await program.kill("SIGUSR2")).toBe(0);
  expect(program.output()).toBe("left\n");
});
