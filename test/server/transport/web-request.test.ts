import { once } from "node:events";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { HARBOUR, serverForTest } from "../../support/live.js";

const H2C = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "AAMAAABkAAQCAAAAAAIAAAAA" };

async function offeringH2c() {
  const server = await serverForTest();
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  return async (method, path, headers = {}, pieces = []) => {
    const sent = request(server.origin + path, {
      method,
      agent,
      headers: { ...H2C, authorization: `Bearer ${server.operatorToken}`, ...headers },
    });
    if (headers.expect) await once(sent, "continue");
    for (const piece of pieces) sent.write(piece);
    const [response] = await once(sent.end(), "response");
    return { status: response.statusCode, text: await text(response), reused: sent.reusedSocket };
  };
}

test("a request that offers h2c is served as any other, and its connection stays usable", async () => {
  const ask = await offeringH2c();
  expect(await ask("GET", "/healthz")).toMatchObject({ status: 200, text: expect.stringContaining('"ok"') });
  expect(await ask("GET", "/")).toMatchObject({ status: 200, reused: true });
  expect(await ask("GET", "/socket.io/?EIO=4&transport=polling")).toMatchObject({ status: 200, reused: true });
  expect(await ask("GET", "/healthz", { origin: "http://elsewhere.test" })).toMatchObject({ status: 403 });
  expect(await ask("GET", "/ws")).toMatchObject({ status: 404, text: expect.stringContaining("not-found") });
});

test.each([
  ["with a length", (body) => ({ "content-length": Buffer.byteLength(body) })],
  ["in chunks", () => ({})],
  ["after 100 Continue", () => ({ expect: "100-continue" })],
])("its body is read whole, small or large, when sent %s", async (_, headersFor) => {
  const ask = await offeringH2c();
  for (const padding of [0, 300_000]) {
    const body = " ".repeat(padding) + JSON.stringify({ auction: HARBOUR });
    const created = await ask("POST", "/api/v1/auctions", headersFor(body), [body.slice(0, 10), body.slice(10)]);
    expect(created.status, created.text).toBe(200);
    expect(JSON.parse(created.text).seats).toHaveLength(HARBOUR.bidders.length);
  }
});
