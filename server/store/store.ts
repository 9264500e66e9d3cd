import type { Summary } from "../../shared/protocol/views.js";

/** Any JSON object with a type. */
export interface StoredEntry {
  type: string;
}

/** A lobby's join code, and the token that it is exchanged for. */
export interface Invitation {
  code: string;
  token: string;
}

/** The journal format that an auction needs until an entry says otherwise. Every server on a shared store can run it. */
export const BASE_FORMAT = 2;
/** The latest that this release can run. */
export const JOURNAL_FORMAT = 3;

/** What is saved along with an entry. */
export interface Extras {
  /** With a summary, for servers that do not have the auction in memory. A store of one server need not keep it. */
  invitation?: Invitation;
  /** With the first summary: the auction whose photos this one starts with. */
  photosFrom?: string;
  /** From this entry on, only a server that knows this journal format may take the auction. It never goes down. */
  format?: number;
}

/** An auction that is over is `unfinished` while its mail waits. `series` is the id of a first run, and selects that run too. */
export type Selection = "unfinished" | { series: string };

export interface Page {
  auctions: Summary[];
  /** The `before` of the next page, if there is one. */
  next: number | null;
}

/** Makes a page of rows that are newest first. One row more than `limit` shows that there is a next page. */
export function pageOf(rows: readonly { position: number; summary: Summary }[], limit: number): Page {
  return {
    auctions: rows.slice(0, limit).map(({ summary }) => summary),
    next: rows.length > limit ? rows[limit - 1].position : null,
  };
}

/**
 * Keeps one append-only journal per auction, and its photos.
 * Every failure is a `LotwiseError` with the code `storage-failed`.
 */
export interface Store {
  /**
   * Resolves once the entry would survive a power cut. Entries are kept, and their promises settled, in the order of
   * the calls. A `summary` replaces the auction's in the same transaction; the first entry must bring one.
   */
  append(auction: string, entry: StoredEntry, summary?: Summary, extras?: Extras): Promise<void>;
  /** The auction's entries in order, less those of the given types. Empty for an unknown auction. */
  read(auction: string, without?: readonly string[]): Promise<unknown[]>;
  /** Newest first. */
  list(selection?: Selection): Promise<Summary[]>;
  /** Newest first. Auctions that come or go between pages move no other. */
  page(limit: number, before?: number): Promise<Page>;
  /** Keeps a photo of an auction that exists, as durably as an entry. Null removes it. */
  putPhoto(auction: string, id: string, bytes: Uint8Array | null): Promise<void>;
  photo(auction: string, id: string): Promise<Uint8Array | undefined>;
  /** Removes the auction's summary, entries and photos, with those of earlier calls. */
  erase(auction: string): Promise<void>;
  /** False from a failed write until the next good one. */
  readonly healthy: boolean;
  close(): Promise<void>;
}
