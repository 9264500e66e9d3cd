import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished } from "vitest";
import { Postgres } from "../../../../server/store/postgres/database.js";
import { photoPath } from "../../../../shared/protocol/links.js";
import { lineTo } from "../../../support/database-line.js";
import { HARBOUR, openAuction, openSale } from "../../../support/live.js";
import { throughPgBouncer, withPgBouncer } from "../../../support/pgbouncer.js";
import {
  enrolledStore,
  eventually,
  holding,
  journalOf,
  newDatabase,
  serversOn,
  sql,
  waitsIn,
  withPostgres,
} from "../../../support/postgres.js";

const LOBBY = { phase: "lobby" };
const SILENCE_MS = 1000;
const readiness = async ({ origin }) => (await fetch(`${origin}/readyz`)).status;
const typesIn = async (url) => (await journalOf(url, "a")).map(({ type }) => type);

function poolOn(url, timeoutMs = undefined) {
  const database = new Postgres(url, SILENCE_MS);
  onTestFinished(() => database.close());
  return database.pool(1, timeoutMs);
}

/** Names a synchronous standby that does not exist. Returns what does without it again. */
async function loseStandby(url) {
  const name = async (standby) => {
    await sql(url, `ALTER SYSTEM SET synchronous_standby_names = '${standby}'`);
    await sql(url, "SELECT pg_reload_conf()");
    await eventually(async () =>
      expect(await sql(url, "SHOW synchronous_standby_names")).toEqual([{ synchronous_standby_names: standby }]),
    );
    // The checkpointer is what tells the backends.
    await sql(url, "CHECKPOINT");
  };
  onTestFinished(() => name(""));
  await name("missing");
  return () => name("");
}

describe.each([
  ["directly", withPostgres, async (url) => url],
  ["through PgBouncer", withPgBouncer, throughPgBouncer],
])("%s", (_, it, reach) => {
  it("every entry's commit waits for the disk, whatever the database's defaults, and a sale ends well", async () => {
    const url = await newDatabase();
    for (const setting of ["synchronous_commit = off", "default_transaction_isolation = serializable"])
      await sql(url, `ALTER DATABASE ${url.split("/").at(-1)} SET ${setting}`);
    const [server] = await serversOn(await reach(url), 1);
    await sql(
      url,
      `ALTER TABLE lotwise_journal ADD under text
       DEFAULT current_setting('synchronous_commit') || ', ' || current_setting('transaction_isolation')`,
    );
    await (await openAuction(server, HARBOUR, {}, [0, 1, 2, 3, 4])).expectUndisturbed([]);
    expect(await sql(url, "SELECT DISTINCT under FROM lotwise_journal")).toEqual([{ under: "on, read committed" }]);
  });

  it("a commit that no standby confirms fails with that cause, and leaves no backend waiting", async () => {
    const url = await newDatabase();
    await sql(url, "CREATE TABLE written (a int)");
    const pool = poolOn(await reach(url), 2 * SILENCE_MS);
    await loseStandby(url);
    await expect(pool.query("INSERT INTO written VALUES (1)")).rejects.toThrow(/waiting for a synchronous standby/);
    await eventually(async () => expect(await waitsIn(url)).toEqual([]));
  });

  it("a write that waits for a lock is not taken for dead, but the server is unready meanwhile", async () => {
    const url = await newDatabase();
    const { store, failures } = await enrolledStore(await reach(url), "only", 600, SILENCE_MS);
    await store.append("a", { type: "first" }, LOBBY);
    const letGo = await holding(url, "SELECT FROM lotwise_auctions FOR UPDATE");
    const slow = store.append("a", { type: "slow" });
    await eventually(() => expect(store.healthy).toBe(false));
    await letGo();
    await slow;
    expect([await typesIn(url), store.healthy, failures]).toEqual([["first", "slow"], true, []]);
  });
});

withPostgres("a commit whose wait for the standby someone else cancels is not acknowledged", async () => {
  const url = await newDatabase();
  await sql(url, `ALTER DATABASE ${url.split("/").at(-1)} SET client_min_messages = error`);
  const { store } = await enrolledStore(url, "only");
  await loseStandby(url);
  const refusal = store.append("a", { type: "first" }, LOBBY).catch((error) => error);
  await eventually(async () => expect(await waitsIn(url)).toEqual(["SyncRep"]));
  await sql(url, "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'");
  expect((await refusal).message).toMatch(/no synchronous standby confirmed .* may not have been saved/);
});

withPostgres(
  "without its standby a server refuses commands, then goes on, and stops with nothing waiting",
  async () => {
    const url = await newDatabase();
    const [server] = await serversOn(url, 1, { leaseSeconds: 4 });
    const sale = await openSale(server);
    const restore = await loseStandby(url);
    expect([(await sale.host("POST", "/seats", { name: "Eve" })).status, await readiness(server)]).toEqual([503, 503]);
    await restore();
    await eventually(async () => expect((await sale.host("POST", "/tokens/screen")).status).toBe(200));
    await loseStandby(url);
    await eventually(async () => expect(await waitsIn(url)).toContain("SyncRep"));
    await server.close();
    expect(await waitsIn(url)).toEqual([]);
  },
);

withPostgres("the database ends a statement by itself, and a shorter limit of its own stands", async () => {
  const url = await newDatabase();
  const limitAt = async (address) => (await poolOn(address).query("SHOW statement_timeout"))[0].statement_timeout;
  const addresses = [url, `${url}?statement_timeout=7000`, `${url}?statement_timeout=700000`];
  expect(await Promise.all(addresses.map(limitAt))).toEqual(["1min", "7s", "1min"]);
});

withPostgres(
  "a connection that was dropped while idle costs no write; one dropped in use names the silence",
  async () => {
    const url = await newDatabase();
    const line = await lineTo(url);
    const { store, failures } = await enrolledStore(line.url, "only", 600, SILENCE_MS);
    await store.append("a", { type: "first" }, LOBBY);
    line.dropAll();
    // A connection that has only just replied is not tested before use.
    await sleep(300);
    const [, entries] = await Promise.all([store.append("a", { type: "second" }), store.read("a")]);
    expect([entries[0], failures]).toEqual([{ type: "first" }, []]);

    await sleep(300);
    line.dropAt = "doubtful";
    await expect(store.append("a", { type: "doubtful" })).rejects.toThrow(/was silent .* may not have been saved/);
    expect([await typesIn(url), store.healthy]).toEqual([["first", "second"], false]);
  },
);

withPostgres(
  "a slow statement whose connection is dropped is given up once the database has done with it",
  async () => {
    const url = await newDatabase();
    await sql(url, "CREATE TABLE locked (a int)");
    const [line, letGo] = [await lineTo(url), await holding(url, "LOCK locked")];
    const refusal = poolOn(line.url)
      .query("SELECT FROM locked")
      .catch((error) => error);
    await eventually(async () => expect(await waitsIn(url)).toEqual(["relation"]));
    line.dropAll();
    await letGo();
    expect((await refusal).message).toMatch(/was silent/);
  },
);

withPostgres("reads that are held up delay no write, no lease and no other kind of read", async () => {
  const url = await newDatabase();
  const [server] = await serversOn(url, 1);
  const sale = await openSale(server);
  const { photo } = (await sale.host("POST", "/lots/0/photo", "GIF89a and so on")).json;
  const { store } = server.auctioneer.services;
  const letGo = await holding(url, "LOCK lotwise_allowances");
  const stuck = Array.from({ length: 20 }, () => store.reads.query("SELECT FROM lotwise_allowances"));
  await eventually(async () => expect(await waitsIn(url)).toHaveLength(3));
  const leaseUntil = async () => (await sql(url, "SELECT lease_until FROM lotwise_servers"))[0].lease_until.getTime();
  const before = await leaseUntil();
  expect((await sale.host("POST", "/seats", { name: "Eve" })).status).toBe(200);
  const crowd = Array.from({ length: 200 }, (_, at) =>
    fetch(server.origin + photoPath(sale.id, at % 2 ? photo : `x${at}`)),
  );
  expect((await Promise.all(crowd)).map(({ status }) => status)).toEqual(crowd.map((_, at) => (at % 2 ? 200 : 404)));
  await eventually(async () => expect(await leaseUntil()).toBeGreaterThan(before));
  await letGo();
  expect(await Promise.all(stuck)).toHaveLength(20);
});
