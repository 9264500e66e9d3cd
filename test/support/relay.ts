import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * A network between a client and the server, whose faults are silent: nothing is closed, and nothing is refused.
 * `webSockets` says what it does with one: "pass", "ignore" its handshake, or "mute" it once the handshake is through.
 */
export async function openRelay(server, webSockets = "pass") {
  const sockets = new Set();
  const relay = { webSockets, dead: false, requests: [], abandoned: 0 };
  const listener = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect({ port: Number(new URL(server.origin).port), host: "127.0.0.1", allowHalfOpen: true });
    let fate = "pass";
    const carry = (from, to, filter) => {
      sockets.add(from.on("error", () => undefined));
      from.on("data", (data) => {
        const passed = filter(data);
        if (relay.dead) fate = "ignore";
        if (fate !== "ignore") to.write(passed);
      });
      from.on("end", () => relay.dead || fate === "ignore" || to.end());
    };
    client.on("end", () => fate === "ignore" && relay.abandoned++);
    carry(client, upstream, (data) => {
      relay.requests.push(...(/^(?:GET|POST) \S+/.exec(data) ?? []));
      if (/upgrade: websocket/i.test(data)) fate = relay.webSockets;
      return data;
    });
    carry(upstream, client, (data) => {
      if (fate !== "mute") return data;
      client.write(data.subarray(0, data.indexOf("\r\n\r\n") + 4));
      fate = "ignore";
      return data;
    });
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    listener.close();
    for (const socket of sockets) socket.destroy();
  });
  const origin = `http://127.0.0.1:${listener.address().port}`;
  return Object.assign(relay, { origin, through: (url) => url.replace(server.origin, origin) });
}
