import { resolve } from "node:path";
import Database from "libsql";
import { messageOf } from "../../shared/errors.js";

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
