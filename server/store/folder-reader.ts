import { existsSync } from "node:fs";
import type Database from "libsql";
import { invalidInput, LotwiseError } from "../../shared/basics/errors.js";
import { type Summary, summarySchema } from "../../shared/protocol/views.js";
import { causeOf, connect, databaseFile, lockFolder, unlock } from "./connection.js";
import { auctionsIn, versionOf } from "./migrations.js";
import { BASE_FORMAT } from "./store.js";

/** All that is stored of one auction. Entries are the JSON text that was saved. */
export interface StoredAuction {
  summary: Summary;
  format: number;
  entries: { type: string; entry: string }[];
  photos(): Iterable<{ id: string; bytes: Buffer }>;
}

/** Reads a data folder of any known version without migrating it, and keeps servers out of it meanwhile. */
export class FolderReader {
  private readonly lock: Database.Database;
  private readonly database: Database.Database;
  private readonly hasPhotos: boolean;

  constructor(private readonly folder: string) {
    const file = databaseFile(folder);
    if (!existsSync(file)) throw invalidInput(`there is no database at ${file}. Name the server's folder with --data`);
    let lock: Database.Database | undefined;
    try {
      this.lock = lock = lockFolder(folder, "Stop it first, or the copy would miss what it saves");
      this.database = connect(file);
      const version = versionOf(this.database);
      if (version === 0) throw new Error("it holds no Lotwise database");
      this.hasPhotos = version >= 2;
    } catch (error) {
      if (lock) unlock(lock);
      throw this.failure(error);
    }
  }

  /** Oldest first. */
  *auctions(): Generator<StoredAuction> {
    try {
      const rows = this.database.prepare(`SELECT * FROM ${auctionsIn(this.database)} ORDER BY position`).all();
      const journal = this.database.prepare("SELECT type, entry FROM journal WHERE auction = ? ORDER BY position");
      const photos = this.hasPhotos && this.database.prepare("SELECT id FROM photos WHERE auction = ?");
      for (const { id, summary, format = BASE_FORMAT } of rows as { id: string; summary: string; format?: number }[]) {
        const photoIds = (photos ? photos.all([id]) : []) as { id: string }[];
        yield {
          summary: summarySchema.parse(JSON.parse(summary)),
          format,
          entries: journal.all([id]) as StoredAuction["entries"],
          photos: () => this.photos(id, photoIds),
        };
      }
    } catch (error) {
      throw this.failure(error);
    }
  }

  close(): void {
    this.database.close();
    unlock(this.lock);
  }

  /** One at a time, since an auction's photos can fill a gigabyte. */
  private *photos(auction: string, ids: readonly { id: string }[]): Generator<{ id: string; bytes: Buffer }> {
    for (const { id } of ids) {
      const photo = this.database.prepare("SELECT bytes FROM photos WHERE auction = ? AND id = ?");
      const [{ bytes }] = photo.all([auction, id]) as { bytes: ArrayBuffer }[];
      yield { id, bytes: Buffer.from(bytes) };
    }
  }

  private failure(error: unknown): LotwiseError {
    return new LotwiseError("storage-failed", `cannot read the data folder ${this.folder}: ${causeOf(error)}`);
  }
}
