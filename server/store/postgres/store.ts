import { LotwiseError } from "../../../shared/basics/errors.js";
import type { Summary } from "../../../shared/protocol/views.js";
import { type Extras, type Page, pageOf, type Selection, type Store, type StoredEntry } from "../store.js";
import { isStorable, Postgres, readFailure } from "./database.js";
import { migrate } from "./migrations.js";
import type { Pool } from "./pool.js";
import { UNFINISHED } from "./rows.js";
import { summaryIn } from "./summaries.js";
import { Writer } from "./writer.js";

/** Reads any auction, and writes those that its server owns. */
export class PostgresStore implements Store {
  readonly reads: Pool;
  private readonly writes: Pool;
  private readonly photos: Pool;
  private writer: Writer | undefined;

  private constructor(readonly database: Postgres) {
    this.reads = database.pool(3);
    this.writes = database.pool(1);
    this.photos = database.pool(2);
  }

  static async open(url: string, silenceMs?: number): Promise<PostgresStore> {
    const database = new Postgres(url, silenceMs);
    try {
      await migrate(database);
    } catch (error) {
      await database.close();
      throw error;
    }
    return new PostgresStore(database);
  }

  get healthy(): boolean {
    const { writer, database } = this;
    return Boolean(writer?.working && writer.stalledMs < 2 * database.silenceMs);
  }

  /** From now on it writes in the name of this enrolled server, until a write fails. */
  writeAs(server: string, onFailure: (cause: string) => void): void {
    this.writer = new Writer(this.writes, server, onFailure);
  }

  /** Resolves once the writes made so far are settled. */
  async stopWriting(refusal: LotwiseError): Promise<void> {
    await this.writer?.end(refusal);
  }

  /** As `stopWriting`, but the write under way is not waited for. */
  abandonWrites(refusal: LotwiseError): void {
    void this.stopWriting(refusal);
    this.writes.interrupt("this server's lease was lost");
  }

  async append(auction: string, entry: StoredEntry, summary?: Summary, extras?: Extras): Promise<void> {
    return this.currentWriter().append(auction, entry, summary, extras);
  }

  async putPhoto(auction: string, id: string, bytes: Uint8Array | null): Promise<void> {
    return this.currentWriter().putPhoto(auction, id, bytes);
  }

  async erase(auction: string): Promise<void> {
    return this.currentWriter().erase(auction);
  }

  async read(auction: string, without: readonly string[] = []): Promise<unknown[]> {
    if (!isStorable(auction)) return [];
    const rows = await this.select<{ entry: string }>(
      "SELECT entry FROM lotwise_journal WHERE auction = $1 AND type <> ALL ($2) ORDER BY position",
      [auction, without],
    );
    return rows.map(({ entry }) => JSON.parse(entry));
  }

  async list(selection?: Selection): Promise<Summary[]> {
    const rows = await (typeof selection === "object"
      ? this.summaries("series = $2", null, selection.series)
      : this.summaries(selection ? UNFINISHED : "true", null));
    return rows.map(({ summary }) => summary);
  }

  async page(limit: number, before = Number.MAX_SAFE_INTEGER): Promise<Page> {
    return pageOf(await this.summaries("position < $2", limit + 1, before), limit);
  }

  async photo(auction: string, id: string): Promise<Uint8Array | undefined> {
    if (!isStorable(auction, id)) return undefined;
    const [row] = await this.select<{ bytes: Buffer }>(
      "SELECT bytes FROM lotwise_photos WHERE auction = $1 AND id = $2",
      [auction, id],
      this.photos,
    );
    return row && new Uint8Array(row.bytes);
  }

  /** The lobby that has this join code, whichever server owns it. */
  async redeem(code: string): Promise<{ auction: string; token: string } | undefined> {
    if (!isStorable(code)) return undefined;
    const [found] = await this.select<{ auction: string; token: string }>(
      "SELECT id AS auction, join_token AS token FROM lotwise_auctions WHERE join_code = $1",
      [code],
    );
    return found;
  }

  async close(): Promise<void> {
    await this.stopWriting(new LotwiseError("storage-failed", "the server could not save, as it is shutting down"));
    await this.database.close();
  }

  private currentWriter(): Writer {
    if (!this.writer) throw new LotwiseError("storage-failed", "the server could not save, as it is still starting");
    return this.writer;
  }

  private select<Row>(sql: string, values: unknown[], pool = this.reads): Promise<Row[]> {
    return pool.query<Row>(sql, values).catch(readFailure);
  }

  private async summaries(
    condition: string,
    limit: number | null,
    ...values: unknown[]
  ): Promise<{ position: number; summary: Summary }[]> {
    const rows = await this.select<{ position: string; summary: string }>(
      `SELECT position, summary FROM lotwise_auctions WHERE ${condition} ORDER BY position DESC LIMIT $1`,
      [limit, ...values],
    );
    return rows.map((row) => ({
      position: Number(row.position),
      summary: summaryIn(row.summary),
    }));
  }
}
