import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { messageOf } from "../../shared/basics/errors.js";

export const DEFAULT_FOLDER = "lotwise-data";
/** How long another program's hold on the database is waited out. */
const LOCK_WAIT_MS = 5000;
const LOCK_RETRY_MS = 20;

export function databaseFile(folder: string): string {
  return resolve(folder, "lotwise.db");
}

export function connect(file: string): Database.Database {
  const database = new Database(file);
  // On macOS, only fullfsync gets a write past the drive's own cache.
  database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA fullfsync = ON`);
  // Erasing an auction relies on every page that was ever freed having been zeroed.
  database.exec("PRAGMA secure_delete = ON");
  return database;
}

export function pragma(database: Database.Database, name: string): number {
  return (database.prepare(`PRAGMA ${name}`).raw().all() as number[][])[0][0];
}

export function isLocked(error: unknown): boolean {
  return /database is (locked|busy)/.test(messageOf(error));
}

/** Tries `work` again while another program has the database locked, up to the limit. */
export async function outwaitLock<T>(work: () => T): Promise<T> {
  const until = performance.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (!isLocked(error) || performance.now() > until) throw error;
    }
    await sleep(LOCK_RETRY_MS);
  }
}

export function causeOf(error: unknown): string {
  return isLocked(error)
    ? `another program has kept the database locked for ${LOCK_WAIT_MS / 1000} seconds`
    : messageOf(error);
}

/** The system releases SQLite's file lock however the process ends, so no stale lock is ever left behind. */
export function lockFolder(folder: string, advice: string): Database.Database {
  const lock = new Database(join(folder, "lotwise.lock"), { timeout: 0 });
  try {
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return lock;
  } catch (error) {
    lock.close();
    if (!isLocked(error)) throw error;
    throw new Error(`another Lotwise server is using it. ${advice}`);
  }
}

export function unlock(lock: Database.Database): void {
  lock.exec("ROLLBACK");
  lock.close();
}

/** Pages in the write-ahead log, and how many of them the database file has too; -1 if it could not begin. */
interface Checkpoint {
  busy: number;
  log: number;
  checkpointed: number;
}

/** Leaves everything in the one file, for whoever copies it. A reader of an earlier state holds part of it back. */
export function checkpoint(database: Database.Database): { emptied: boolean } {
  const [{ busy, log, checkpointed }] = database.prepare("PRAGMA wal_checkpoint(TRUNCATE)").all() as Checkpoint[];
  if (log < 0 || checkpointed < log) throw new Error("database is busy");
  return { emptied: !busy };
}

/** Also leaves nothing in the log, which any reader of the log prevents. */
export function emptyLog(database: Database.Database): void {
  if (!checkpoint(database).emptied) throw new Error("database is busy");
}
