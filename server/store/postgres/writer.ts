import { setImmediate as nextTurn } from "node:timers/promises";
import { LotwiseError, messageOf } from "../../../shared/basics/errors.js";
import type { Summary } from "../../../shared/protocol/views.js";
import { BASE_FORMAT, type Extras, type StoredEntry } from "../store.js";
import type { Pool } from "./pool.js";
import { BATCH_CHARACTERS, columnsOf, LISTING, listingRow } from "./rows.js";

interface Append extends Extras {
  type: string;
  text: string;
  summary?: Summary;
}

interface Statement {
  sql: string;
  values: unknown[];
}

interface Write<Change = Append | Statement> {
  auction: string;
  change: Change;
  settle(failure?: LotwiseError): void;
}

const isAppend = (write: Write): write is Write<Append> => "text" in write.change;

const IS_ENROLLED = "EXISTS (SELECT FROM lotwise_servers WHERE id = $1)";
/**
 * The fence: those of the auctions $2 that the server $1 owns. The lock makes a takeover wait for this write or come
 * before it, so whoever takes over reads a journal to which the old owner can add nothing.
 */
const OWNED = `SELECT id FROM lotwise_auctions WHERE id = ANY ($2) AND owner = $1 AND ${IS_ENROLLED} FOR NO KEY UPDATE`;

const APPEND = `
  WITH listing AS (
    SELECT * FROM unnest($3::text[], $4::boolean[], $5::text[], $6::text[], $7::text[], $8::text[], $9::integer[], $10::text[])
      WITH ORDINALITY AS given (${LISTING}, photos_from, place)
  ), listed AS (
    INSERT INTO lotwise_auctions (owner, ${LISTING}) SELECT $1, ${LISTING} FROM listing WHERE ${IS_ENROLLED} ORDER BY place
    ON CONFLICT (id) DO UPDATE SET (unfinished, unfinished_later, join_code, join_token, summary, format) =
      (excluded.unfinished, excluded.unfinished_later, excluded.join_code, excluded.join_token, excluded.summary,
       greatest(excluded.format, lotwise_auctions.format))
    WHERE lotwise_auctions.owner = $1
    RETURNING id
  ), unlisted AS (${OWNED}
  ), raised AS (
    UPDATE lotwise_auctions auction SET format = given.format
    FROM unlisted JOIN unnest($2::text[], $14::integer[]) AS given (id, format) USING (id)
    WHERE auction.id = given.id AND auction.format < given.format
  ), owned AS (SELECT id FROM listed UNION ALL SELECT id FROM unlisted
  ), entries AS (
    INSERT INTO lotwise_journal (auction, type, entry)
    SELECT auction, type, entry
    FROM unnest($11::text[], $12::text[], $13::text[]) WITH ORDINALITY AS given (auction, type, entry, place)
    WHERE auction IN (SELECT id FROM owned) ORDER BY place
  ), photos AS (
    INSERT INTO lotwise_photos (auction, id, bytes)
    SELECT listing.id, photo.id, photo.bytes
    FROM listing JOIN listed USING (id) JOIN lotwise_photos photo ON photo.auction = listing.photos_from
  )
  SELECT id FROM owned`;

const fenced = (sql: string): string => `WITH owned AS (${OWNED}), done AS (${sql}) SELECT id FROM owned`;
const PUT_PHOTO = fenced("INSERT INTO lotwise_photos (auction, id, bytes) SELECT id, $3, $4 FROM owned");
const DROP_PHOTO = fenced("DELETE FROM lotwise_photos WHERE auction IN (SELECT id FROM owned) AND id = $3");
const ERASE = fenced("DELETE FROM lotwise_auctions WHERE id IN (SELECT id FROM owned)");

function appending(writes: readonly Write<Append>[]): Statement {
  const listings = new Map<string, Append & { summary: Summary }>();
  const formats = new Map<string, number>();
  const formatOf = (auction: string): number => formats.get(auction) ?? BASE_FORMAT;
  for (const { auction, change } of writes) {
    const { summary, photosFrom = listings.get(auction)?.photosFrom, format = BASE_FORMAT } = change;
    if (summary) listings.set(auction, { ...change, summary, photosFrom });
    formats.set(auction, Math.max(format, formatOf(auction)));
  }
  const unlisted = [...formats.keys()].filter((id) => !listings.has(id));
  const rows = [...listings].map(([id, last]) => [
    ...listingRow(id, last.summary, formatOf(id), last.invitation),
    last.photosFrom,
  ]);
  const entries = writes.map(({ auction, change }) => [auction, change.type, change.text]);
  return { sql: APPEND, values: [unlisted, ...columnsOf(rows, 8), ...columnsOf(entries, 3), unlisted.map(formatOf)] };
}

/**
 * Makes the writes of one enrolled server, in order. When a statement fails, nobody knows whether it was committed, so
 * the writer makes no more: the server must enrol anew, and read its auctions again.
 */
export class Writer {
  private readonly queue: Write[] = [];
  private flushing: Promise<void> | undefined;
  private refusal: LotwiseError | undefined;
  private sentAt: number | undefined;

  /** `onFailure` is called before any write is refused for that failure. */
  constructor(
    private readonly database: Pool,
    private readonly server: string,
    private readonly onFailure: (cause: string) => void,
  ) {}

  get working(): boolean {
    return !this.refusal;
  }

  /** For how long the statement under way has held up all writes. */
  get stalledMs(): number {
    return this.sentAt === undefined ? 0 : performance.now() - this.sentAt;
  }

  append(auction: string, entry: StoredEntry, summary?: Summary, extras?: Extras): Promise<void> {
    return this.write(auction, { type: entry.type, text: JSON.stringify(entry), summary, ...extras });
  }

  putPhoto(auction: string, id: string, bytes: Uint8Array | null): Promise<void> {
    return this.write(
      auction,
      bytes
        ? { sql: PUT_PHOTO, values: [[auction], id, Buffer.from(bytes)] }
        : { sql: DROP_PHOTO, values: [[auction], id] },
    );
  }

  erase(auction: string): Promise<void> {
    return this.write(auction, { sql: ERASE, values: [[auction]] });
  }

  /** Refuses further writes, and resolves once the earlier ones are settled. */
  async end(refusal: LotwiseError): Promise<void> {
    this.refusal ??= refusal;
    await this.flushing;
  }

  private write(auction: string, change: Append | Statement): Promise<void> {
    if (this.refusal) return Promise.reject(this.refusal);
    return new Promise((resolve, reject) => {
      this.queue.push({ auction, change, settle: (failure) => (failure ? reject(failure) : resolve()) });
      this.flushing ??= nextTurn().then(() => this.flush());
    });
  }

  private async flush(): Promise<void> {
    while (this.queue.length > 0) {
      const [writes, { sql, values }] = this.nextBatch();
      this.sentAt = performance.now();
      try {
        const rows = await this.database.query<{ id: string }>(sql, [this.server, ...values]);
        const owned = new Set(rows.map(({ id }) => id));
        if (writes.some(({ auction }) => !owned.has(auction))) this.onFailure("another server has taken over");
        for (const { auction, settle } of writes)
          settle(
            owned.has(auction)
              ? undefined
              : new LotwiseError("storage-failed", "this was not saved, as this server does not own the auction"),
          );
      } catch (error) {
        const cause = messageOf(error);
        const failure = new LotwiseError(
          "storage-failed",
          `the database failed (${cause}), so this may not have been saved. What was saved before is intact`,
        );
        this.refusal ??= failure;
        this.onFailure(cause);
        for (const { settle } of [...writes, ...this.queue.splice(0)]) settle(failure);
      }
    }
    this.sentAt = undefined;
    this.flushing = undefined;
  }

  /** Entries that came while the last statement ran share the next one, and so one sync to disk. */
  private nextBatch(): [Write[], Statement] {
    const appends: Write<Append>[] = [];
    let characters = 0;
    for (const write of this.queue) {
      if (!isAppend(write) || characters > BATCH_CHARACTERS) break;
      appends.push(write);
      characters += write.change.text.length;
    }
    const writes = this.queue.splice(0, appends.length || 1);
    return [writes, appends.length > 0 ? appending(appends) : (writes[0].change as Statement)];
  }
}
