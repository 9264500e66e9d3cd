import pg from "pg";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { INITDB, LocalPostgres, sql } from "../../bench/local-postgres.js";
import { Roster } from "../../server/store/postgres/roster.js";
import { PostgresStore } from "../../server/store/postgres/store.js";
import { BIN, launch, OPERATOR } from "./commands.js";
import { serverForTest } from "./live.js";

export { PASSWORD, sql } from "../../bench/local-postgres.js";

/** Some of these start a dozen processes. */
const HUNG_MS = 300_000;

/** Makes a `test` that needs programs, given by name with their paths. Without one, it says so and is skipped. */
export function needing(programs) {
  const missing = Object.keys(programs).filter((name) => !programs[name]);
  return (name, check) => {
    if (missing.length === 0) return test(name, check, HUNG_MS);
    const cause = `${missing.join(" and ")} must be installed`;
    if (process.env.LOTWISE_TEST_ALL) return test(name, () => expect.fail(cause));
    process.stderr.write(`Skipped, as ${cause}: ${name}\n`);
    return test.skip(name, check);
  };
}

export const withPostgres = needing({ PostgreSQL: INITDB });

let instance = null;
afterAll(async () => (await instance)?.remove());

/** The test file's own instance. Only processes are made to crash, never the machine, so it need not sync. */
export async function postgres() {
  instance ??= LocalPostgres.create(["fsync=off"]);
  await (await instance).start();
  return instance;
}

export const newDatabase = async (options = "") => (await postgres()).newDatabase(options);

/** For what no event tells of, such as a row that another process writes. */
export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

/** A store that writes as the enrolled server `id`, and the causes of its failures. */
export async function enrolledStore(url, id, leaseSeconds = 600, silenceMs = 15_000) {
  const store = await PostgresStore.open(url, silenceMs);
  onTestFinished(() => store.close());
  const roster = new Roster(store.reads);
  await roster.enrol({ id, origin: "", secret: "", operatorHash: "" }, leaseSeconds);
  const failures = [];
  store.writeAs(id, (cause) => failures.push(cause));
  return { store, roster, failures };
}

/** Another program's transaction, which keeps the locks of `statement`. Returns what ends it. */
export async function holding(url, statement) {
  const client = new pg.Client(url).on("error", () => undefined);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN; ${statement}`);
  return () => client.query("ROLLBACK");
}

/** What each of the database's backends that wait for a lock or a standby is waiting for. */
export async function waitsIn(url) {
  const waiting = `SELECT wait_event FROM pg_stat_activity
    WHERE datname = current_database() AND (wait_event_type = 'Lock' OR wait_event = 'SyncRep')`;
  return (await sql(url, waiting)).map(({ wait_event }) => wait_event);
}

/** Servers in this process. Their leases are long, so that a busy machine moves no auction. */
export async function serversOn(database, count, options = {}) {
  const common = { database, operatorToken: OPERATOR, leaseSeconds: 60, ...options };
  return Promise.all(Array.from({ length: count }, () => serverForTest(common)));
}

/** A server that owns nothing: `openAuction` creates on its `owner`. */
export async function throughNonOwner(options = {}) {
  const url = await newDatabase();
  const [owner, other] = await serversOn(url, 2, options);
  const owners = "SELECT DISTINCT origin FROM lotwise_auctions a JOIN lotwise_servers s ON s.id = a.owner";
  onTestFinished(async () => expect(await sql(url, owners)).toEqual([{ origin: owner.origin }]));
  return { ...other, owner };
}

/** `lotwise serve` on PostgreSQL, as a process of its own. */
export async function serveOn(database, flags = [], port = 0) {
  const env = { ...process.env, LOTWISE_OPERATOR_TOKEN: OPERATOR, LOTWISE_DATABASE_URL: database };
  const running = launch(process.execPath, [BIN, "serve", "--port", String(port), ...flags], { env });
  const [, origin, chosen] = await running.printed(/is listening on (http:\S+:(\d+))\n/);
  const signal = (name) => void running.kill(name);
  return { ...running, signal, origin, port: Number(chosen), operatorToken: OPERATOR };
}

/** The origin of the auction's owner, if it has one. */
export async function ownerOf(database, id) {
  const text = "SELECT origin FROM lotwise_auctions a JOIN lotwise_servers s ON s.id = a.owner WHERE a.id = $1";
  return (await sql(database, text, [id]))[0]?.origin;
}

export async function journalOf(database, id) {
  const rows = await sql(database, "SELECT entry FROM lotwise_journal WHERE auction = $1 ORDER BY position", [id]);
  return rows.map(({ entry }) => JSON.parse(entry));
}
