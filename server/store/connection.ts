import { join, resolve } from "node:path";
import Database from "libsql";
import { messageOf } from "../../shared/basics/errors.js";

export const DEFAULT_FOLDER = "lotwise-data";
/** How long another program's hold on the database is waited out. */
export const LOCK_WAIT_MS = 5000;

export function databaseFile(folder: string): string {
  return resolve(folder, "lotwise.db");
}

export function connect(file: string): Database.Database {
  const database = new Database(file);
  // On macOS, only fullfsync gets a write past the drive's own cache.
  database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA fullfsync = ON`);
  return database;
}

export function isLocked(error: unknown): boolean {
  return /database is (locked|busy)/.test(messageOf(error));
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
  log: number;
  checkpointed: number;
}

/** Leaves everything in the one file, for whoever copies it. A reader of an earlier state holds part of it back. */
export function checkpoint(database: Database.Database): void {
  const [{ log, checkpointed }] = database.prepare("PRAGMA wal_checkpoint(TRUNCATE)").all() as Checkpoint[];
  if (log < 0 || checkpointed < log) throw new Error("database is busy");
}
