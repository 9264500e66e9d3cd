import { expect, test } from "vitest";
import { Gate } from "../../../server/transport/gate.js";
import { LOOPBACK, Proxies } from "../../../server/transport/proxies.js";
import { LIMITS } from "../../../shared/basics/limits.js";
import { call, serverForTest } from "../../support/live.js";

const from = (remoteAddress, forwarded) => ({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } });

test.each([
  ["10.0.0.1", "192.0.2.1", "192.0.2.1"],
  ["::ffff:10.0.0.1", "192.0.2.1:4711", "192.0.2.1"],
  ["::1", "[2001:db8::1]:4711", "2001:db8::1"],
  ["10.0.0.1", "192.0.2.9, 192.0.2.1, 10.0.0.2", "192.0.2.1"],
  ["192.0.2.1", "192.0.2.9", "192.0.2.1"],
  ["10.0.0.1", "192.0.2.9, nonsense", "10.0.0.1"],
  ["10.0.0.1", undefined, "10.0.0.1"],
])("from %s with X-Forwarded-For %s, the client is %s", (peer, forwarded, client) => {
  expect(new Proxies(["10.0.0.0/8", "::1"]).clientOf(from(peer, forwarded))).toBe(client);
});

test("one client behind a trusted proxy uses up only her own requests", () => {
  const gate = new Gate(undefined, new Proxies(LOOPBACK));
  while (!gate.refusal(from("127.0.0.1", "192.0.2.1")));
  for (let sent = 0; sent < 1000; sent++) expect(gate.refusal(from("127.0.0.1", "192.0.2.2"))).toBeUndefined();
});

test.each([
  [LOOPBACK, 404],
  [undefined, 429],
])("trusting %j, others get %i once one client has used up her wrong codes", async (trustedProxies, status) => {
  const server = await serverForTest({ trustedProxies });
  const guesses = async (client, count) => {
    const guess = () => call(server, "", "POST", "/join-code", { code: "wrong" }, { "x-forwarded-for": client });
    return Math.max(...(await Promise.all(Array.from({ length: count }, guess))).map((answer) => answer.status));
  };
  expect(await guesses("192.0.2.1", 2 * LIMITS.wrongCodesPerMinute)).toBe(429);
  expect(await guesses("192.0.2.2", 10)).toBe(status);
});
