import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { LotwiseError, messageOf } from "../../shared/errors.js";
import { type Summary, summarySchema } from "../../shared/protocol/views.js";
import { causeOf, connect, databaseFile, isLocked, LOCK_WAIT_MS } from "./connection.js";
import { inTransaction, migrate } from "./migrations.js";
import type { Store, StoredEntry } from "./store.js";

interface Write {
  run(): void;
  settle(failure?: LotwiseError): void;
}

/** Pages in the write-ahead log, and how many of them the database file has too; -1 if it could not begin. */
interface Checkpoint {
  log: number;
  checkpointed: number;
}

const LOCK_RETRY_MS = 20;

/** Tries `work` again while another program has the database locked, up to the limit. */
async function outwaitLock<T>(work: () => T): Promise<T> {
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

/** The system releases SQLite's file lock however the process ends, so no stale lock is ever left behind. */
function lockFolder(folder: string): Database.Database {
  const lock = new Database(join(folder, "lotwise.lock"), { timeout: 0 });
  try {
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return lock;
  } catch (error) {
    lock.close();
    if (!isLocked(error)) throw error;
    throw new Error("another Lotwise server is using it. Stop that one, or give this one another --data folder");
  }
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
    "summarise" | "append" | "read" | "list" | "putPhoto" | "dropPhoto" | "photo",
    Database.Statement<unknown[]>
  >;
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
      this.lock = lock = lockFolder(folder);
      const database = connect(databaseFile(folder));
      database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
      migrate(database);
      // SQLite would wait on the thread that serves every auction, so from here on this class does the waiting.
      database.exec("PRAGMA busy_timeout = 0");
      this.database = database;
      this.statements = {
        summarise: database.prepare(
          "INSERT INTO auctions (id, summary) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET summary = excluded.summary",
        ),
        append: database.prepare("INSERT INTO journal (auction, type, entry) VALUES (?, ?, ?)"),
        read: database.prepare(
          "SELECT entry FROM journal WHERE auction = ? AND type NOT IN (SELECT value FROM json_each(?)) ORDER BY position",
        ),
        list: database.prepare("SELECT summary FROM auctions ORDER BY position DESC"),
        putPhoto: database.prepare(
          "INSERT INTO photos (auction, id, bytes) SELECT id, ?, ? FROM auctions WHERE id = ?",
        ),
        dropPhoto: database.prepare("DELETE FROM photos WHERE auction = ? AND id = ?"),
        photo: database.prepare("SELECT bytes FROM photos WHERE auction = ? AND id = ?"),
      };
    } catch (error) {
      lock?.close();
      throw new LotwiseError("storage-failed", `cannot use the data folder ${folder}: ${causeOf(error)}`);
    }
  }

  append(auction: string, entry: StoredEntry, summary?: Summary): Promise<void> {
    return this.write(() => {
      if (summary) this.statements.summarise.run(auction, JSON.stringify(summary));
      this.statements.append.run(auction, entry.type, JSON.stringify(entry));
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
    await this.write(() => {
      for (const rows of ["photos WHERE auction", "journal WHERE auction", "auctions WHERE id"])
        this.database.prepare(`DELETE FROM ${rows} = ?`).run([auction]);
    });
    try {
      // Deleted rows linger in free pages and in the write-ahead log, until both files are written anew.
      await outwaitLock(() => this.database.exec("VACUUM"));
      await outwaitLock(() => this.checkpoint());
    } catch (error) {
      this.warn(
        `Auction ${auction} is deleted, but traces of it may stay in ${this.folder} until the next deletion: ${causeOf(error)}`,
      );
    }
  }

  async read(auction: string, without: readonly string[] = []): Promise<unknown[]> {
    return this.reading(() =>
      (this.statements.read.all(auction, JSON.stringify(without)) as { entry: string }[]).map(({ entry }) =>
        JSON.parse(entry),
      ),
    );
  }

  async list(): Promise<Summary[]> {
    return this.reading(() =>
      (this.statements.list.all() as { summary: string }[]).map(({ summary }) =>
        summarySchema.parse(JSON.parse(summary)),
      ),
    );
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<void> {
    await this.flushed;
    try {
      await outwaitLock(() => this.checkpoint());
    } catch (error) {
      const file = databaseFile(this.folder);
      const cause = isLocked(error) ? "another program is using the database" : messageOf(error);
      this.warn(
        `Do not copy ${file} alone: part of it is still in ${file}-wal (${cause}). ` +
          'Nothing is lost while the two stay together, and "lotwise backup" makes a whole copy.',
      );
    }
    this.database.close();
    this.lock.exec("ROLLBACK");
    this.lock.close();
  }

  /** Leaves everything in the one file, for whoever copies it. A reader of an earlier state holds part of it back. */
  private checkpoint(): void {
    const [{ log, checkpointed }] = this.database.prepare("PRAGMA wal_checkpoint(TRUNCATE)").all() as Checkpoint[];
    if (log < 0 || checkpointed < log) throw new Error("database is busy");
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
