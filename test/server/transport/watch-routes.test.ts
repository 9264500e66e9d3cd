import { expect, test } from "vitest";
import { MemoryStore } from "../../../server/store/memory.js";
import { HARBOUR, openAuction, openSale, serverForTest } from "../../support/live.js";

const get = ({ origin }, path, token = "") =>
  fetch(origin + path, { headers: { connection: "close", ...(token && { authorization: `Bearer ${token}` }) } });

test("the metrics need the operator's token, count what happened, and name no auction", async () => {
  const store = new MemoryStore();
  const server = await serverForTest({ store });
  const done = await openAuction(server, HARBOUR, {}, [0, 1, 2, 3, 4]);
  await done.finished();
  const sale = await openSale(server);
  await (await sale.enter(sale.seats[0].token)).state();
  for (const token of ["", "wrong", sale.tokens.host]) expect((await get(server, "/metrics", token)).status).toBe(401);

  const response = await get(server, "/metrics", server.operatorToken);
  const text = await response.text();
  const entries = (await store.read(done.id)).length + (await store.read(sale.id)).length;
  expect(response.headers.get("content-type")).toMatch(/^text\/plain; version=0.0.4/);
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      "lotwise_ready 1",
      "lotwise_bidders 1",
      'lotwise_auctions{phase="lobby"} 1',
      'lotwise_auctions{phase="bidding"} 0',
      'lotwise_auctions_ended_total{phase="finished"} 1',
      `lotwise_save_seconds_count ${entries}`,
      'lotwise_request_seconds_count{method="POST",route="/api/v1/auctions",status="200"} 2',
      expect.stringMatching(/^process_resident_memory_bytes \d+$/),
    ]),
  );
  expect(text).not.toMatch(new RegExp(`${sale.id}|${done.id}|Harbour`));
});

test("a server whose store has failed is alive, and not ready", async () => {
  const store = new MemoryStore();
  const server = await serverForTest({ store });
  const statuses = () => Promise.all(["/livez", "/readyz"].map(async (path) => (await get(server, path)).status));
  expect(await statuses()).toEqual([200, 200]);
  store.healthy = false;
  expect(await statuses()).toEqual([200, 503]);
});
