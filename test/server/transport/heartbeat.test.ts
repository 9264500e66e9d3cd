import { once } from "node:events";
import { io } from "socket.io-client";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { bid } from "../../../client/bidder/bid.js";
import { connectPlain } from "../../../client/bidder/plain-socket.js";
import { SILENT_BEATS } from "../../../shared/protocol/heartbeat.js";
import { PING_SECONDS } from "../../../shared/protocol/messages.js";
import { gate, HARBOUR, openAuction, serverForTest } from "../../support/live.js";
import { openRelay } from "../../support/relay.js";

const LONGER_THAN_QUICK_MS = 1000 * PING_SECONDS * (SILENT_BEATS.quick + 0.5);

test("both ends notice a dead line on every transport, and only clients that asked are dropped early", async () => {
  const server = await serverForTest();
  const auction = await openAuction(server, HARBOUR, { autoStart: false });

  // Seats 3 and 4 connect as any program may, and then answer no ping, as if deep in a query.
  const busy = await auction.enter(auction.seats[3].token);
  await busy.state();
  busy.socket.pause();
  const busyIo = io(server.origin, { forceNew: true, reconnection: false, transports: ["websocket"] });
  onTestFinished(() => void busyIo.close());
  busyIo.emit(
    "message",
    JSON.stringify({ type: "hello", protocol: 1, auction: auction.id, token: auction.seats[4].token }),
  );
  await once(busyIo, "message");
  busyIo.io.engine.transport.ws.pause();

  const lines = [];
  for (const [seat, [transport, webSockets]] of [["ws"], ["socket.io"], ["socket.io", "ignore"]].entries()) {
    const [relay, lost] = [await openRelay(server, webSockets), gate()];
    const onConnection = (state) => state === "reconnecting" && lost.open();
    const outcome = bid(relay.through(auction.link(seat)), HARBOUR.bidders[seat].valuation, {
      transport,
      onConnection,
    });
    lines.push({ relay, lost, outcome });
  }
  await auction.until(({ seats }) => seats.slice(0, 3).every(({ ready }) => ready));
  for (const { relay } of lines) relay.dead = true;

  const { seats } = await auction.until((state) => state.seats.slice(0, 3).every(({ connected }) => !connected));
  expect(seats.slice(3).map(({ connected }) => connected)).toEqual([true, true]);
  await Promise.all(lines.map(({ lost }) => lost.opened));

  for (const { relay } of lines) relay.dead = false;
  await auction.host("POST", "/start");
  await auction.expectUndisturbed([...lines.map(({ outcome }) => outcome), ...auction.others(0, 1, 2)]);
});

test("bots that share the server's thread keep their lines while one of them blocks it", async () => {
  const auction = await openAuction(await serverForTest(), HARBOUR);
  const connections = [];
  const onConnection = (state) => connections.push(state);
  let blocked = false;
  const review = ({ answer }) => {
    if (!blocked) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LONGER_THAN_QUICK_MS);
    blocked = true;
    return answer;
  };
  await auction.expectUndisturbed([
    auction.meddled(0, { review, onConnection }),
    ...["ws", "ws", "socket.io", "socket.io"].map((transport, at) => auction.bot(at + 1, { transport, onConnection })),
  ]);
  expect(connections).toEqual(Array(5).fill("open"));
});

test("a plain socket pings a server that pings too seldom", async () => {
  const quiet = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(quiet, "listening");
  const heard = await new Promise((resolve) => {
    const events = { open: () => undefined, pinged: () => resolve("a reply"), close: resolve };
    const socket = connectPlain(`http://127.0.0.1:${quiet.address().port}`, events);
    onTestFinished(() => quiet.close(socket.close()));
  });
  expect(heard).toBe("a reply");
});
