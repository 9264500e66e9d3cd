import { closeSync, openSync, readSync, statSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import type Database from "libsql";
import { emptyLog, outwaitLock, pragma } from "./connection.js";
import { inTransaction } from "./migrations.js";

/** The length of a b-tree page's header, by the page's first byte. */
const HEADER_BYTES: Record<number, number> = { 2: 12, 5: 12, 10: 8, 13: 8 };
/** Other pages begin with a page's number, whose first byte is below 2 in a file of fewer pages than this. */
const MOST_PAGES = 2 ** 25;
const PAGES_AT_ONCE = 256;
const LOG_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
/** As SQLite's own checkpoints would keep it. */
const LOG_PAGES = 1000;
const ZEROS = Buffer.alloc(65_536);

/** The unused space between a b-tree page's pointers and its rows. Any other page has none. */
function gapOf(page: Buffer): Buffer {
  const header = HEADER_BYTES[page[0]];
  if (!header) return page.subarray(0, 0);
  return page.subarray(header + 2 * page.readUInt16BE(3), page.readUInt16BE(5) || ZEROS.length);
}

/**
 * `secure_delete` zeroes a deleted row, but not the copies that SQLite left behind whenever it moved that row to another
 * page. Those lie in the pages' gaps. This zeroes every gap, a few pages at a time, in transactions like any other.
 */
export class Scrubber {
  private readonly read: Database.Statement<unknown[]>;
  private readonly write: Database.Statement<unknown[]>;
  private readonly pageBytes: number;

  constructor(
    private readonly database: Database.Database,
    private readonly logFile: string,
  ) {
    // The first page holds only the schema, behind a header of another kind.
    this.read = database.prepare(
      "SELECT pgno, data FROM json_each(?) CROSS JOIN sqlite_dbpage ON pgno = value WHERE value > 1",
    );
    this.write = database.prepare("UPDATE sqlite_dbpage SET data = ? WHERE pgno = ?");
    this.pageBytes = pragma(database, "page_size");
  }

  /** Whether a page's first byte tells its kind. Auto-vacuum adds pages that may begin with anything. */
  get possible(): boolean {
    return pragma(this.database, "page_count") < MOST_PAGES && pragma(this.database, "auto_vacuum") === 0;
  }

  /**
   * Resolves once neither the file nor its log has a trace of the rows deleted before the call. A write meanwhile can swap
   * a page that is still to come with one that is done, so no page leaves the log without being scrubbed.
   */
  async scrub(): Promise<void> {
    const { database } = this;
    const last = pragma(database, "page_count");
    await outwaitLock(() => emptyLog(database));
    database.exec("PRAGMA wal_autocheckpoint = 0");
    try {
      for (let first = 1; first <= last; first += PAGES_AT_ONCE) {
        await outwaitLock(() => {
          this.scrubPages(Array.from({ length: Math.min(PAGES_AT_ONCE, last + 1 - first) }, (_, at) => first + at));
          if (this.framesInLog() > LOG_PAGES) this.scrubLog();
        });
        await nextTurn();
      }
      await outwaitLock(() => this.scrubLog());
    } finally {
      database.exec(`PRAGMA wal_autocheckpoint = ${LOG_PAGES}`);
    }
  }

  private scrubLog(): void {
    this.scrubPages(this.pagesInLog());
    emptyLog(this.database);
  }

  private scrubPages(numbers: number[]): void {
    inTransaction(this.database, () => {
      if (!this.possible) throw new Error("the file is larger than 2^25 pages, or has auto_vacuum on");
      for (const [number, data] of this.read.raw().all([JSON.stringify(numbers)]) as [number, ArrayBuffer][]) {
        const page = Buffer.from(data);
        const gap = gapOf(page);
        if (gap.equals(ZEROS.subarray(0, gap.length))) continue;
        gap.fill(0);
        this.write.run([page, number]);
      }
    });
  }

  private framesInLog(): number {
    return Math.floor((statSync(this.logFile).size - LOG_HEADER_BYTES) / (FRAME_HEADER_BYTES + this.pageBytes));
  }

  /** Each frame begins with its page's number. SQLite holds no lock on this file, so closing it here drops none. */
  private pagesInLog(): number[] {
    const log = openSync(this.logFile, "r");
    try {
      const numbers = new Set<number>();
      const word = Buffer.alloc(4);
      for (let frame = this.framesInLog() - 1; frame >= 0; frame--) {
        readSync(log, word, 0, word.length, LOG_HEADER_BYTES + frame * (FRAME_HEADER_BYTES + this.pageBytes));
        numbers.add(word.readUInt32BE());
      }
      return [...numbers];
    } finally {
      closeSync(log);
    }
  }
}
