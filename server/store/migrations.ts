import type Database from "libsql";
import { LotwiseError } from "../../shared/basics/errors.js";
import { pragma } from "./connection.js";

/** Step n takes a database from schema version n to n + 1. A released step is never edited. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE auctions (
     position INTEGER PRIMARY KEY,
     id TEXT NOT NULL UNIQUE,
     summary TEXT NOT NULL
   );
   CREATE TABLE journal (
     position INTEGER PRIMARY KEY,
     auction TEXT NOT NULL REFERENCES auctions (id),
     type TEXT NOT NULL,
     entry TEXT NOT NULL
   );
   CREATE INDEX journal_by_auction ON journal (auction, position, type);`,
  // The journal also has new types of entry, which a Lotwise that knows only version 1 would misread.
  `CREATE TABLE photos (
     auction TEXT NOT NULL,
     id TEXT NOT NULL,
     bytes BLOB NOT NULL,
     PRIMARY KEY (auction, id)
   );
   CREATE INDEX auctions_unfinished ON auctions (position)
     WHERE json_extract(summary, '$.phase') NOT IN ('finished', 'cancelled');
   CREATE INDEX auctions_by_series ON auctions (coalesce(json_extract(summary, '$.series'), id));`,
  // Earlier versions freed pages without zeroing them: see eraser.ts.
  `ALTER TABLE auctions ADD COLUMN format INTEGER NOT NULL DEFAULT 2;
   CREATE INDEX auctions_with_mail ON auctions (position) WHERE json_extract(summary, '$.mailWaiting');
   CREATE TABLE erasures (auction TEXT PRIMARY KEY);
   CREATE TABLE chores (name TEXT PRIMARY KEY);
   INSERT INTO chores SELECT 'rewrite' FROM auctions LIMIT 1;`,
];

/** Ends a condition on an auction's id. An auction is gone for every reader once its erasure has begun. */
export const NOT_ERASED = "NOT IN (SELECT auction FROM erasures)";

/** Runs `work` in a transaction. SQLite has already rolled back after some failures, a full disk among them. */
export function inTransaction<T>(database: Database.Database, work: () => T): T {
  database.exec("BEGIN IMMEDIATE");
  try {
    const result = work();
    database.exec("COMMIT");
    return result;
  } finally {
    if (database.inTransaction) database.exec("ROLLBACK");
  }
}

/** The auctions of a database of any version, as SQL, less those that are being erased. */
export function auctionsIn(database: Database.Database): string {
  return pragma(database, "user_version") < 3 ? "auctions" : `auctions WHERE id ${NOT_ERASED}`;
}

/** Refuses a database that a later Lotwise has written. */
export function versionOf(database: Database.Database, migrations = MIGRATIONS): number {
  const version = pragma(database, "user_version");
  if (version > migrations.length) {
    throw new LotwiseError(
      "storage-failed",
      `it has schema version ${version}, and this Lotwise knows up to ${migrations.length}. Upgrade Lotwise`,
    );
  }
  return version;
}

export function migrate(database: Database.Database, migrations = MIGRATIONS): void {
  const version = versionOf(database, migrations);
  migrations.slice(version).forEach((step, at) => {
    inTransaction(database, () => {
      if (step) database.exec(step);
      database.exec(`PRAGMA user_version = ${version + at + 1}`);
    });
  });
}
