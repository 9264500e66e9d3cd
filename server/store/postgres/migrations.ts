import { setTimeout as sleep } from "node:timers/promises";
import { LotwiseError, messageOf } from "../../../shared/basics/errors.js";
import type { Postgres } from "./database.js";
import type { Query } from "./pool.js";

/**
 * Step n takes a database from schema version n to n + 1. A released step is never edited, and a new one only adds,
 * since servers of the release before go on running during an upgrade.
 */
export const MIGRATIONS: readonly string[] = [
  // Entries and summaries are text: jsonb would reorder their keys, and refuses some strings.
  `CREATE TABLE lotwise_servers (
     id text PRIMARY KEY,
     origin text NOT NULL,
     secret text NOT NULL,
     operator_hash text NOT NULL,
     lease_until timestamptz NOT NULL
   );
   CREATE TABLE lotwise_auctions (
     position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
     id text PRIMARY KEY,
     owner text NOT NULL,
     unfinished boolean NOT NULL,
     series text NOT NULL,
     join_code text,
     join_token text,
     summary text NOT NULL
   );
   CREATE INDEX ON lotwise_auctions (position) WHERE unfinished;
   CREATE INDEX ON lotwise_auctions (series);
   CREATE INDEX ON lotwise_auctions (join_code) WHERE join_code IS NOT NULL;
   CREATE TABLE lotwise_journal (
     auction text NOT NULL REFERENCES lotwise_auctions ON DELETE CASCADE,
     position bigint GENERATED ALWAYS AS IDENTITY,
     type text NOT NULL,
     entry text NOT NULL,
     PRIMARY KEY (auction, position)
   );
   CREATE TABLE lotwise_photos (
     auction text NOT NULL REFERENCES lotwise_auctions ON DELETE CASCADE,
     id text NOT NULL,
     bytes bytea NOT NULL,
     PRIMARY KEY (auction, id)
   );
   CREATE UNLOGGED TABLE lotwise_allowances (
     key text PRIMARY KEY,
     balance float8 NOT NULL,
     checked_at timestamptz NOT NULL
   );`,
  // Servers of schema 1 know nothing of formats, so triggers keep them off. The tables are locked in the order in which
  // those servers' statements lock them.
  `ALTER TABLE lotwise_auctions
     ADD COLUMN format integer NOT NULL DEFAULT 2,
     ADD COLUMN unfinished_later boolean NOT NULL DEFAULT false;
   ALTER TABLE lotwise_servers ADD COLUMN format integer NOT NULL DEFAULT 2;
   CREATE INDEX ON lotwise_auctions (position) WHERE unfinished_later;

   -- They take a share of the rows marked unfinished, which must not fill up with auctions that they cannot have.
   CREATE FUNCTION lotwise_mark_later() RETURNS trigger LANGUAGE plpgsql AS $$
   BEGIN
     NEW.unfinished := false;
     NEW.unfinished_later := true;
     RETURN NEW;
   END $$;
   CREATE TRIGGER lotwise_mark_later BEFORE INSERT OR UPDATE ON lotwise_auctions
     FOR EACH ROW WHEN (NEW.unfinished AND NEW.format > 2) EXECUTE FUNCTION lotwise_mark_later();

   -- A claim by a server that is too old is passed over, since an error would cost it its lease. No server looks for
   -- auctions that are over, so such a one is given to a server that can read it, to which the claimant then turns.
   CREATE FUNCTION lotwise_check_owner() RETURNS trigger LANGUAGE plpgsql AS $$
   BEGIN
     IF EXISTS (SELECT FROM lotwise_servers WHERE id = NEW.owner AND format >= NEW.format) THEN RETURN NEW; END IF;
     IF NEW.unfinished_later THEN RETURN NULL; END IF;
     SELECT id INTO NEW.owner FROM lotwise_servers WHERE format >= NEW.format ORDER BY lease_until DESC LIMIT 1;
     IF FOUND THEN RETURN NEW; END IF;
     RETURN NULL;
   END $$;
   CREATE TRIGGER lotwise_check_owner BEFORE UPDATE OF owner ON lotwise_auctions
     FOR EACH ROW WHEN (NEW.format > 2) EXECUTE FUNCTION lotwise_check_owner();`,
];

/** Any number will do that other programs on the database are unlikely to lock. */
const MIGRATION_LOCK = 4650_4650_4650;
/** While a step waits for a table, so does every running server. It must outlast the second that autovacuum takes to yield. */
const TABLE_WAIT_MS = 1500;
const TRIES = 3;
const LOCK_NOT_AVAILABLE = "55P03";

/** Servers that start together take turns, and each sees what the one before it did. */
async function takeSteps(query: Query, migrations: readonly string[]): Promise<void> {
  await query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
  await query(`SET LOCAL lock_timeout = ${TABLE_WAIT_MS}`);
  const [{ server_encoding: encoding }] = await query<{ server_encoding: string }>("SHOW server_encoding");
  if (encoding !== "UTF8" && encoding !== "SQL_ASCII")
    throw new Error(`its encoding is ${encoding}, which cannot hold every name. Create it with ENCODING 'UTF8'`);
  await query("CREATE TABLE IF NOT EXISTS lotwise_migrations (version integer PRIMARY KEY)");
  const [{ version }] = await query<{ version: number }>(
    "SELECT coalesce(max(version), 0) AS version FROM lotwise_migrations",
  );
  if (version > migrations.length)
    throw new Error(
      `it has schema version ${version}, and this Lotwise knows up to ${migrations.length}. Upgrade Lotwise`,
    );
  for (let next = version + 1; next <= migrations.length; next++) {
    await query(migrations[next - 1]);
    await query("INSERT INTO lotwise_migrations VALUES ($1)", [next]);
  }
}

export async function migrate(database: Postgres, migrations = MIGRATIONS): Promise<void> {
  const pool = database.pool(1);
  try {
    for (let tries = 1; ; tries++) {
      try {
        return await pool.transaction((query) => takeSteps(query, migrations));
      } catch (error) {
        if ((error as { code?: string }).code !== LOCK_NOT_AVAILABLE) throw error;
        if (tries === TRIES)
          throw new Error(
            "its tables must be migrated, and a program such as pg_dump holds them. Start again when it ends",
          );
      }
      await sleep(TABLE_WAIT_MS);
    }
  } catch (error) {
    throw new LotwiseError("storage-failed", `cannot use the database ${database.name}: ${messageOf(error)}`);
  } finally {
    await pool.close();
  }
}
