import { randomUUID } from "node:crypto";
import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type Database from "libsql";
import { invalidInput, LotwiseError } from "../../shared/basics/errors.js";
import { causeOf, connect, databaseFile } from "./connection.js";
import { auctionsIn } from "./migrations.js";

/** SQLite takes a file with one of these endings for a part of the database that it is named after. */
const SIDE_FILES = ["-wal", "-shm", "-journal"];

function using<T>(file: string, work: (database: Database.Database) => T): T {
  const database = connect(file);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

function firstValue(database: Database.Database, query: string): unknown {
  return (database.prepare(query).raw().all() as unknown[][])[0][0];
}

function checkTarget(target: string): void {
  if (existsSync(target))
    throw invalidInput(`${target} exists already, and a backup replaces nothing. Give a new name`);
  const leftover = SIDE_FILES.find((ending) => existsSync(target + ending));
  if (leftover) throw invalidInput(`${target}${leftover} belongs to another database, and would spoil this copy`);
  const ending = SIDE_FILES.find((side) => target.endsWith(side));
  if (ending) throw invalidInput(`${target}: SQLite keeps names that end in ${ending} for itself. Give another`);
}

function copyInto(source: string, copy: string): void {
  using(source, (database) => {
    if (firstValue(database, "SELECT count(*) FROM sqlite_master WHERE name IN ('auctions', 'journal')") !== 2)
      throw new Error("it is not a Lotwise database");
    // One snapshot. SQLite's backup API starts again at every write, and so never ends on a busy server.
    database.prepare("VACUUM INTO ?").run([copy]);
  });
}

function countAuctions(copy: string): number {
  return using(copy, (database) => {
    const verdict = firstValue(database, "PRAGMA integrity_check");
    if (verdict !== "ok") throw new Error(`the copy is damaged (${verdict})`);
    return firstValue(database, `SELECT count(*) FROM ${auctionsIn(database)}`) as number;
  });
}

function syncFolder(folder: string): void {
  // Windows cannot sync a folder.
  if (process.platform === "win32") return;
  const handle = openSync(folder, "r");
  try {
    fsyncSync(handle);
  } finally {
    closeSync(handle);
  }
}

/**
 * Copies the folder's database into one new file, whether or not a server is using it, and in the schema version that
 * it has. The file gets its name only once it is whole, checked and on disk.
 */
export function backUp(folder: string, target: string): { auctions: number; bytes: number } {
  const source = databaseFile(folder);
  if (!existsSync(source))
    throw invalidInput(`there is no database at ${source}. Name the server's folder with --data`);
  checkTarget(target);
  const partial = resolve(`${target}.${randomUUID().slice(0, 8)}.partial`);
  try {
    // It will hold bids and unrevealed secrets.
    const handle = openSync(partial, "wx", 0o600);
    let auctions: number;
    try {
      copyInto(source, partial);
      auctions = countAuctions(partial);
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
    renameSync(partial, target);
    syncFolder(dirname(partial));
    return { auctions, bytes: statSync(target).size };
  } catch (error) {
    for (const file of [partial, `${partial}-journal`]) if (existsSync(file)) rmSync(file);
    throw new LotwiseError("storage-failed", `cannot back up ${source} to ${target}: ${causeOf(error)}`);
  }
}
