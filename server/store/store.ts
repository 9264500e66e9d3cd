import type { Summary } from "../../shared/protocol/views.js";

/** Any JSON object with a type. */
export interface StoredEntry {
  type: string;
}

/**
 * Keeps one append-only journal per auction. It needs nothing that is peculiar to SQLite.
 * Every failure is a `LotwiseError` with the code `storage-failed`.
 */
export interface Store {
  /**
   * Resolves once the entry would survive a power cut. Entries are kept, and their promises settled, in the order of
   * the calls. A `summary` replaces the auction's in the same transaction; the first entry must bring one.
   */
  append(auction: string, entry: StoredEntry, summary?: Summary): Promise<void>;
  /** The auction's entries in order, less those of the given types. Empty for an unknown auction. */
  read(auction: string, without?: readonly string[]): Promise<unknown[]>;
  /** Newest first. */
  list(): Promise<Summary[]>;
  /** False from a failed write until the next good one. */
  readonly healthy: boolean;
  close(): Promise<void>;
}
