import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { FrontDoor } from "../../../server/transport/front-door.js";
import { BIN, launch, lotwise, scratchFolder } from "../../support/commands.js";
import { serverForTest } from "../../support/live.js";

function send(port, path) {
  const socket = connect(Number(port), "127.0.0.1").on("error", () => undefined);
  onTestFinished(() => void socket.destroy());
  socket.write(`GET ${path} HTTP/1.1\r\nHost: lotwise\r\n\r\n`);
  return { socket, reply: once(socket, "data").then(String) };
}

test("an idle connection is kept for longer than a balancer's minute, or as the flag says", async () => {
  expect(await send(new URL((await serverForTest()).origin).port, "/livez").reply).toMatch("Keep-Alive: timeout=75");
  const flags = ["serve", "--port", "0", "--data", scratchFolder(), "--keep-alive-seconds"];
  const [, port] = await launch(process.execPath, [BIN, ...flags, "620"]).printed(/listening on \S+:(\d+)\n/);
  expect(await send(port, "/livez").reply).toMatch("Keep-Alive: timeout=620");
  expect((await lotwise(...flags, "4")).stderr).toMatch(/from 5 to 7200/);
});

test("idle connections make room for new ones, and a request under way keeps its own", async () => {
  const held = [];
  const app = ({ url }, response) => (url === "/held" ? held.push(response) : response.end());
  const door = new FrontDoor({ gate: { refusal: () => undefined }, app }, { connections: 10 });
  onTestFinished(() => door.close());
  const { port } = await door.listen(0, "127.0.0.1");
  const waiting = send(port, "/held");
  await vi.waitFor(() => expect(held).toHaveLength(1), 60_000);
  const closed = [];
  for (let count = 0; count < 7; count++) {
    const { socket, reply } = send(port, "/");
    await reply;
    closed.push(once(socket, "close"));
  }
  expect(await send(port, "/").reply).toMatch("200 OK");
  await Promise.all(closed);
  held[0].end();
  expect(await waiting.reply).toMatch("200 OK");
});
