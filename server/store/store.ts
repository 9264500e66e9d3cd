import type { Summary } from "../../shared/protocol/views.js";

/** Any JSON object with a type. */
export interface StoredEntry {
  type: string;
}

/**
 * Keeps one append-only journal per auction, and its photos. It needs nothing that is peculiar to SQLite.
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
  /** Keeps a photo of an auction that exists, as durably as an entry. Null removes it. */
  putPhoto(auction: string, id: string, bytes: Uint8Array | null): Promise<void>;
  photo(auction: string, id: string): Promise<Uint8Array | undefined>;
  /** Removes the auction's summary, entries and photos, with those of earlier calls, and leaves no copy behind. */
  erase(auction: string): Promise<void>;
  /** False from a failed write until the next good one. */
  readonly healthy: boolean;
  close(): Promise<void>;
}
