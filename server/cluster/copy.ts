import { invitationOf } from "../auction/join-code.js";
import { AuctionState } from "../auction/state.js";
import { FolderReader } from "../store/folder-reader.js";
import { type Imported, importAuctions } from "../store/postgres/import.js";

/** Copies every auction of a SQLite folder into PostgreSQL, with its ids and tokens. The folder stays as it was. */
export async function copyFolder(folder: string, url: string): Promise<Imported> {
  const reader = new FolderReader(folder);
  try {
    return await importAuctions(url, reader.auctions(), ({ summary, entries }) => {
      const lobby = summary.phase === "lobby" && AuctionState.from(entries.map(({ entry }) => JSON.parse(entry)));
      return lobby ? invitationOf(lobby) : undefined;
    });
  } finally {
    reader.close();
  }
}
