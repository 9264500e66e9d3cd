import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { describe, expect, onTestFinished, test } from "vitest";
import { generateMarket } from "../../../server/index.js";
import { SqliteStore } from "../../../server/store/sqlite.js";
import { lotwise, scratchFolder, serveProcess } from "../../support/commands.js";
import { call, HARBOUR, openAuction } from "../../support/live.js";

test("a full disk halts the auction with the cause, and it ends well once there is room", async () => {
  const data = scratchFolder();
  const server = await serveProcess(data, { limit: "ulimit -f 200" });
  const auction = await openAuction(server, HARBOUR, {}, [1, 2, 3, 4]);
  const bot = auction.bot(0);
  expect((await auction.until(({ hold }) => hold)).hold).toMatchObject({
    kind: "fault",
    message: expect.stringMatching(/could not save .* disk full/),
  });
  const refused = await call(server, server.operatorToken, "POST", "/auctions", {
    auction: generateMarket({ type: "ranked", bidders: 50, items: 50 }),
  });
  expect(refused).toMatchObject({ status: 503, json: { error: { code: "storage-failed" } } });
  expect((await fetch(`${server.origin}/healthz`)).status).toBe(503);
  expect(await server.kill("SIGTERM")).toBe(0);
  await serveProcess(data, server);
  await auction.expectUndisturbed([bot]);
});

test("a second server on the same folder or port is refused, and the first is unharmed", async () => {
  const data = scratchFolder();
  const server = await serveProcess(data);
  expect(await lotwise("serve", "--data", data, "--port", "0")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/another Lotwise server is using it/),
  });
  expect(await lotwise("serve", "--data", scratchFolder(), "--port", String(server.port))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/is in use/),
  });
  await (await openAuction(server, HARBOUR, {}, [0, 1, 2, 3, 4])).expectUndisturbed([]);
});

test("a file that is not a database is left alone", () => {
  const data = scratchFolder();
  const junk = "not a database, but somebody's notes".repeat(40);
  writeFileSync(join(data, "lotwise.db"), junk);
  expect(() => new SqliteStore(data)).toThrow(/cannot use the data folder .* not a database/);
  expect(readFileSync(join(data, "lotwise.db"), "utf8")).toBe(junk);
});

function storeIn(data, warn = undefined) {
  const store = new SqliteStore(data, warn);
  onTestFinished(() => store.close());
  return store;
}

test("commits are synced through the drive's own cache", () => {
  const { database } = storeIn(scratchFolder());
  expect(["synchronous", "fullfsync"].flatMap((name) => database.prepare(`PRAGMA ${name}`).all())).toEqual([
    { synchronous: 2 },
    { fullfsync: 1 },
  ]);
});

describe("while another program", () => {
  const WRITES = "BEGIN IMMEDIATE";
  const READS = "BEGIN; CREATE TEMP TABLE seen AS SELECT * FROM journal";

  /** Returns what ends its transaction. */
  function outsider(data, does) {
    const database = new Database(join(data, "lotwise.db"));
    database.exec(does);
    onTestFinished(() => database.close());
    return () => database.exec("ROLLBACK");
  }

  async function storeWithEntry() {
    const [data, warnings] = [scratchFolder(), []];
    const store = storeIn(data, (warning) => warnings.push(warning));
    await store.append("a", { type: "first" }, {});
    return { data, store, warnings };
  }

  const typesIn = async (store) => (await store.read("a")).map(({ type }) => type);
  const copyOfFileAlone = (data) => {
    const copy = scratchFolder();
    cpSync(join(data, "lotwise.db"), join(copy, "lotwise.db"));
    return storeIn(copy);
  };

  test("has a short lock, writes wait in order, and the thread goes on serving", async () => {
    const { data, store } = await storeWithEntry();
    const letGo = outsider(data, WRITES);
    const saved = [];
    const writes = [];
    for (const type of ["second", "third"]) {
      writes.push(store.append("a", { type }).then(() => saved.push(type)));
      await new Promise(setImmediate);
    }
    expect([saved, await typesIn(store)]).toEqual([[], ["first"]]);
    letGo();
    await Promise.all(writes);
    expect([saved, await typesIn(store), store.healthy]).toEqual([
      ["second", "third"],
      ["first", "second", "third"],
      true,
    ]);
  });

  test("keeps its lock, the write is refused with that cause, and a later one is saved", async () => {
    const { data, store } = await storeWithEntry();
    const letGo = outsider(data, WRITES);
    const refusal = await store.append("a", { type: "lost" }).catch((error) => error);
    expect(refusal).toMatchObject({
      code: "storage-failed",
      message: expect.stringMatching(/another program has kept the database locked/),
    });
    expect(refusal.message).not.toMatch(/disk/);
    expect(store.healthy).toBe(false);
    letGo();
    await store.append("a", { type: "second" });
    expect([await typesIn(store), store.healthy]).toEqual([["first", "second"], true]);
  });

  test.each([WRITES, READS])(
    "holds on briefly (%s), a stop waits and leaves everything in the one file",
    async (does) => {
      const { data, store, warnings } = await storeWithEntry();
      const letGo = outsider(data, does);
      const stopped = Promise.all([store.append("a", { type: "second" }), store.close()]);
      await expect(store.append("a", { type: "late" })).rejects.toThrow(/shutting down/);
      await new Promise(setImmediate);
      letGo();
      await stopped;
      expect([await typesIn(copyOfFileAlone(data)), warnings]).toEqual([["first", "second"], []]);
    },
  );

  test("reads the latest state, a stop has nothing to warn of", async () => {
    const { data, store, warnings } = await storeWithEntry();
    outsider(data, READS);
    await store.close();
    expect([await typesIn(copyOfFileAlone(data)), warnings]).toEqual([["first"], []]);
  });

  test("keeps reading an earlier state, a stop warns against copying the file, and a backup is whole", async () => {
    const data = scratchFolder();
    const server = await serveProcess(data);
    outsider(data, READS);
    const auction = await openAuction(server, HARBOUR, {}, [0, 1, 2, 3, 4]);
    await auction.finished();
    expect(await server.kill("SIGTERM")).toBe(0);
    expect(server.output()).toMatch(/^Do not copy \S+lotwise.db alone.*another program.*lotwise backup/m);
    const copy = scratchFolder();
    expect(await lotwise("backup", join(copy, "lotwise.db"), "--data", data)).toMatchObject({ status: 0 });
    expect(await storeIn(copy).list()).toMatchObject([{ id: auction.id, phase: "finished" }]);
  });
});
