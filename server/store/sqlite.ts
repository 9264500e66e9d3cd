import { mkdirSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { LotwiseError, messageOf } from "../../shared/errors.js";
import { type Summary, summarySchema } from "../../shared/protocol/views.js";
import { inTransaction, migrate } from "./migrations.js";
import type { Store, StoredEntry } from "./store.js";

interface Write {
  auction: string;
  entry: StoredEntry;
  summary?: Summary;
  settle(failure?: LotwiseError): void;
}

/** The system releases SQLite's file lock however the process ends, so no stale lock is ever left behind. */
function lockFolder(folder: string): Database.Database {
  const lock = new Database(join(folder, "lotwise.lock"), { timeout: 0 });
  try {
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return lock;
  } catch (error) {
    lock.close();
    if (!/locked|busy/i.test(messageOf(error))) throw error;
    throw new Error("another Lotwise server is using it. Stop that one, or give this one another --data folder");
  }
}

export class SqliteStore implements Store {
  healthy = true;
  private readonly lock: Database.Database;
  private readonly database: Database.Database;
  private readonly statements: Record<"summarise" | "append" | "read" | "list", Database.Statement<unknown[]>>;
  private queue: Write[] = [];
  private closed = false;

  constructor(folder: string) {
    let lock: Database.Database | undefined;
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      this.lock = lock = lockFolder(folder);
      const database = new Database(join(folder, "lotwise.db"));
      database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
      migrate(database);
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
      };
    } catch (error) {
      lock?.close();
      throw new LotwiseError("storage-failed", `cannot use the data folder ${folder}: ${messageOf(error)}`);
    }
  }

  /** All writes of one turn of the event loop share a transaction, and so one sync to disk. */
  append(auction: string, entry: StoredEntry, summary?: Summary): Promise<void> {
    return new Promise((resolve, reject) => {
      const settle = (failure?: LotwiseError): void => (failure ? reject(failure) : resolve());
      if (this.queue.push({ auction, entry, summary, settle }) === 1) setImmediate(() => this.flush());
    });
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

  async close(): Promise<void> {
    if (this.closed) return;
    this.flush();
    this.closed = true;
    // Leaves everything in the one file, for whoever copies it. On a full disk the log simply stays.
    if (this.healthy) this.database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    this.database.close();
    this.lock.exec("ROLLBACK");
    this.lock.close();
  }

  private reading<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw new LotwiseError("storage-failed", `the server could not read its database: ${messageOf(error)}`);
    }
  }

  private flush(): void {
    const writes = this.queue;
    this.queue = [];
    if (writes.length === 0) return;
    let failure: LotwiseError | undefined;
    try {
      if (this.closed) throw new Error("it is shutting down");
      inTransaction(this.database, () => {
        for (const { auction, entry, summary } of writes) {
          if (summary) this.statements.summarise.run(auction, JSON.stringify(summary));
          this.statements.append.run(auction, entry.type, JSON.stringify(entry));
        }
      });
    } catch (error) {
      failure = new LotwiseError(
        "storage-failed",
        `the server could not save (${messageOf(error)}). Is its disk full? What was saved before is intact`,
      );
    }
    this.healthy = !failure;
    for (const { settle } of writes) settle(failure);
  }
}
