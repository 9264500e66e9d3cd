import { mkdirSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import type Database from "libsql";
import { LotwiseError, messageOf } from "../../shared/basics/errors.js";
import { type Summary, summarySchema } from "../../shared/protocol/views.js";
import { causeOf, checkpoint, connect, databaseFile, isLocked, lockFolder, outwaitLock, unlock } from "./connection.js";
import { Eraser } from "./eraser.js";
import { inTransaction, migrate, NOT_ERASED } from "./migrations.js";
import { type Extras, type Page, pageOf, type Selection, type Store, type StoredEntry } from "./store.js";

interface Write {
  run(): void;
  settle(failure?: LotwiseError): void;
}

function saveFailure(error: unknown): LotwiseError {
  const advice = isLocked(error) ? "Close that program." : "Is its disk full?";
  return new LotwiseError(
    "storage-failed",
    `the server could not save (${causeOf(error)}). ${advice} What was saved before is intact`,
  );
}

export class SqliteStore implements Store {
  healthy = true;
  private readonly lock: Database.Database;
  private readonly database: Database.Database;
  private readonly statements: Record<
    | "summarise"
    | "append"
    | "raiseFormat"
    | "read"
    | "page"
    | "unfinished"
    | "series"
    | "copyPhotos"
    | "putPhoto"
    | "dropPhoto"
    | "photo",
    Database.Statement<unknown[]>
  >;
  private readonly eraser: Eraser;
  private queue: Write[] = [];
  private flushed: Promise<void> = Promise.resolve();
  private closing: Promise<void> | undefined;

  /** `warn` is told if closing leaves a database file that must not be copied alone, or erasing leaves traces. */
  constructor(
    private readonly folder: string,
    private readonly warn: (message: string) => void = () => undefined,
  ) {
    let lock: Database.Database | undefined;
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      this.lock = lock = lockFolder(folder, "Stop that one, or give this one another --data folder");
      const database = connect(databaseFile(folder));
      database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
      migrate(database);
      this.eraser = new Eraser(database, folder, warn);
      this.eraser.rewriteIfDue();
      // SQLite would wait on the thread that serves every auction, so from here on this class does the waiting.
      database.exec("PRAGMA busy_timeout = 0");
      this.database = database;
      this.statements = {
        summarise: database.prepare(
          "INSERT INTO auctions (id, summary) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET summary = excluded.summary",
        ),
        append: database.prepare("INSERT INTO journal (auction, type, entry) VALUES (?, ?, ?)"),
        raiseFormat: database.prepare("UPDATE auctions SET format = ?1 WHERE id = ?2 AND format < ?1"),
        read: database.prepare(
          `SELECT entry FROM journal
           WHERE auction = ? AND auction ${NOT_ERASED} AND type NOT IN (SELECT value FROM json_each(?)) ORDER BY position`,
        ),
        page: database.prepare(
          `SELECT position, summary FROM auctions WHERE position < ? AND id ${NOT_ERASED} ORDER BY position DESC LIMIT ?`,
        ),
        // These two repeat their indexes' expressions, or SQLite would read every row.
        unfinished: database.prepare(
          `SELECT position, summary FROM auctions
           WHERE json_extract(summary, '$.phase') NOT IN ('finished', 'cancelled') AND id ${NOT_ERASED}
           UNION ALL
           SELECT position, summary FROM auctions WHERE json_extract(summary, '$.mailWaiting') AND id ${NOT_ERASED}
           ORDER BY position DESC`,
        ),
        series: database.prepare(
          `SELECT position, summary FROM auctions
           WHERE coalesce(json_extract(summary, '$.series'), id) = ? AND id ${NOT_ERASED} ORDER BY position DESC`,
        ),
        copyPhotos: database.prepare(
          "INSERT INTO photos (auction, id, bytes) SELECT ?, id, bytes FROM photos WHERE auction = ?",
        ),
        putPhoto: database.prepare(
          "INSERT INTO photos (auction, id, bytes) SELECT id, ?, ? FROM auctions WHERE id = ?",
        ),
        dropPhoto: database.prepare("DELETE FROM photos WHERE auction = ? AND id = ?"),
        photo: database.prepare(`SELECT bytes FROM photos WHERE auction = ? AND id = ? AND auction ${NOT_ERASED}`),
      };
    } catch (error) {
      lock?.close();
      throw new LotwiseError("storage-failed", `cannot use the data folder ${folder}: ${causeOf(error)}`);
    }
    void this.eraser.finish();
  }

  append(auction: string, entry: StoredEntry, summary?: Summary, { photosFrom, format }: Extras = {}): Promise<void> {
    return this.write(() => {
      if (summary) this.statements.summarise.run(auction, JSON.stringify(summary));
      this.statements.append.run(auction, entry.type, JSON.stringify(entry));
      if (format) this.statements.raiseFormat.run(format, auction);
      if (photosFrom) this.statements.copyPhotos.run(auction, photosFrom);
    });
  }

  putPhoto(auction: string, id: string, bytes: Uint8Array | null): Promise<void> {
    return this.write(() => {
      if (bytes) this.statements.putPhoto.run([id, Buffer.from(bytes), auction]);
      else this.statements.dropPhoto.run(auction, id);
    });
  }

  async photo(auction: string, id: string): Promise<Uint8Array | undefined> {
    const [row] = await this.reading(() => this.statements.photo.all(auction, id) as { bytes: ArrayBuffer }[]);
    return row && new Uint8Array(row.bytes);
  }

  async erase(auction: string): Promise<void> {
    await this.write(() => this.database.prepare("INSERT OR IGNORE INTO erasures VALUES (?)").run([auction]));
    await this.eraser.finish();
  }

  async read(auction: string, without: readonly string[] = []): Promise<unknown[]> {
    return this.reading(() =>
      (this.statements.read.all(auction, JSON.stringify(without)) as { entry: string }[]).map(({ entry }) =>
        JSON.parse(entry),
      ),
    );
  }

  async list(selection?: Selection): Promise<Summary[]> {
    const { page, unfinished, series } = this.statements;
    const rows = await (selection === "unfinished"
      ? this.summaries(unfinished, [])
      : selection
        ? this.summaries(series, [selection.series])
        : this.summaries(page, [Number.MAX_SAFE_INTEGER, -1]));
    return rows.map(({ summary }) => summary);
  }

  async page(limit: number, before = Number.MAX_SAFE_INTEGER): Promise<Page> {
    return pageOf(await this.summaries(this.statements.page, [before, limit + 1]), limit);
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<void> {
    await this.flushed;
    await this.eraser.settled;
    try {
      await outwaitLock(() => checkpoint(this.database));
    } catch (error) {
      const file = databaseFile(this.folder);
      const cause = isLocked(error) ? "another program is using the database" : messageOf(error);
      this.warn(
        `Do not copy ${file} alone: part of it is still in ${file}-wal (${cause}). ` +
          'Nothing is lost while the two stay together, and "lotwise backup" makes a whole copy.',
      );
    }
    this.database.close();
    unlock(this.lock);
  }

  private summaries(
    statement: Database.Statement<unknown[]>,
    values: unknown[],
  ): Promise<{ position: number; summary: Summary }[]> {
    return this.reading(() =>
      (statement.all(values) as { position: number; summary: string }[]).map(({ position, summary }) => ({
        position,
        summary: summarySchema.parse(JSON.parse(summary)),
      })),
    );
  }

  private async reading<T>(read: () => T): Promise<T> {
    try {
      return await outwaitLock(read);
    } catch (error) {
      throw new LotwiseError("storage-failed", `the server could not read its database: ${causeOf(error)}`);
    }
  }

  /** All writes of one turn of the event loop share a transaction, and so one sync to disk. */
  private write(run: () => void): Promise<void> {
    if (this.closing)
      return Promise.reject(new LotwiseError("storage-failed", "the server could not save, as it is shutting down"));
    return new Promise((resolve, reject) => {
      const settle = (failure?: LotwiseError): void => (failure ? reject(failure) : resolve());
      if (this.queue.push({ run, settle }) === 1) this.flushed = nextTurn().then(() => this.flush());
    });
  }

  /** Writes that come while it waits for a lock join the same transaction, in their order. */
  private async flush(): Promise<void> {
    try {
      await outwaitLock(() => {
        inTransaction(this.database, () => {
          for (const { run } of this.queue) run();
        });
        // At once, or a write that joined the queue after the commit would pass for saved.
        this.settleQueue();
      });
    } catch (error) {
      this.settleQueue(saveFailure(error));
    }
  }

  private settleQueue(failure?: LotwiseError): void {
    this.healthy = !failure;
    for (const { settle } of this.queue.splice(0)) settle(failure);
  }
}
