import { setImmediate as nextTurn } from "node:timers/promises";
import type Database from "libsql";
import { causeOf, databaseFile, emptyLog, outwaitLock } from "./connection.js";
import { inTransaction } from "./migrations.js";
import { Scrubber } from "./scrubber.js";

const ROWS_AT_ONCE = 500;
const BYTES_AT_ONCE = 2_000_000;

/**
 * Removes the auctions named in `erasures`, and then every trace of them, in steps between which other writes go on.
 * A name stays in that table until all is done, so what a crash or a failure leaves is taken up again.
 */
export class Eraser {
  private readonly scrubber: Scrubber;
  private running: Promise<void> = Promise.resolve();

  constructor(
    private readonly database: Database.Database,
    private readonly folder: string,
    private readonly warn: (message: string) => void,
  ) {
    this.scrubber = new Scrubber(database, `${databaseFile(folder)}-wal`);
  }

  /** Resolves once the erasures begun so far are over. */
  get settled(): Promise<void> {
    return this.running;
  }

  /** Writes the file anew if it has pages that were freed without being zeroed. That stops all else, so it is for the start. */
  rewriteIfDue(): void {
    const { database } = this;
    if (!this.rewriteIsDue()) return;
    try {
      // The copy would otherwise be made in memory.
      database.exec("PRAGMA temp_store = FILE; PRAGMA auto_vacuum = NONE; VACUUM; PRAGMA temp_store = DEFAULT");
      emptyLog(database);
      database.exec("DELETE FROM chores WHERE name = 'rewrite'");
    } catch (error) {
      this.warn(
        `Deleted auctions may leave traces in ${this.folder}, as its database could not be written anew (${causeOf(error)}). ` +
          "That needs free disk of twice the file's size, and is tried again at the next start.",
      );
    }
  }

  /** Erasures that begin while it runs share the next run. It never fails, since the auctions are gone either way. */
  finish(): Promise<void> {
    this.running = this.running.then(async () => {
      let auctions: string[] = [];
      try {
        auctions = await outwaitLock(
          () => this.database.prepare("SELECT auction FROM erasures").pluck().all() as string[],
        );
        if (auctions.length > 0) await this.erase(auctions);
      } catch (error) {
        this.warn(
          `Auction ${auctions.join(", ")} is deleted, but traces of it may stay in ${this.folder} until the next deletion or start: ${causeOf(error)}`,
        );
      }
    });
    return this.running;
  }

  private async erase(auctions: readonly string[]): Promise<void> {
    for (const auction of auctions) while (await this.step(() => this.removeSome(auction))) await nextTurn();
    if (!this.scrubber.possible) await this.run("INSERT OR IGNORE INTO chores VALUES ('rewrite')");
    if (this.rewriteIsDue()) throw new Error("the database must be written anew, which the next start does");
    await this.scrubber.scrub();
    await this.run("DELETE FROM erasures WHERE auction IN (SELECT value FROM json_each(?))", JSON.stringify(auctions));
  }

  /** Whether more is left. Zeroing costs as much as writing, and an auction's photos can fill a gigabyte. */
  private removeSome(auction: string): boolean {
    const { database } = this;
    for (const [table, content] of Object.entries({ photos: "bytes", journal: "entry" })) {
      const sizes = `SELECT rowid, octet_length(${content}) FROM ${table} WHERE auction = ? LIMIT ${ROWS_AT_ONCE}`;
      const rows = database.prepare(sizes).raw().all([auction]) as [number, number][];
      const remove = database.prepare(`DELETE FROM ${table} WHERE rowid = ?`);
      let bytes = 0;
      for (const [row, size] of rows) {
        remove.run([row]);
        bytes += size;
        if (bytes >= BYTES_AT_ONCE) break;
      }
      if (rows.length > 0) return true;
    }
    database.prepare("DELETE FROM auctions WHERE id = ?").run([auction]);
    return false;
  }

  private rewriteIsDue(): boolean {
    return this.database.prepare("SELECT name FROM chores WHERE name = 'rewrite'").all().length > 0;
  }

  private async run(statement: string, ...values: string[]): Promise<void> {
    await this.step(() => this.database.prepare(statement).run(values));
  }

  private step<T>(work: () => T): Promise<T> {
    return outwaitLock(() => inTransaction(this.database, work));
  }
}
