import { invalidInput, LotwiseError, messageOf } from "../../../shared/basics/errors.js";
import type { StoredAuction } from "../folder-reader.js";
import type { Invitation } from "../store.js";
import { Postgres } from "./database.js";
import { migrate } from "./migrations.js";
import type { Query } from "./pool.js";
import { BATCH_CHARACTERS, columnsOf, LISTING, listingRow } from "./rows.js";

export interface Imported {
  /** The address, without its password. */
  database: string;
  auctions: number;
  entries: number;
  photos: number;
}

type InvitationOf = (auction: StoredAuction) => Invitation | undefined;

function* inBatches(auctions: Iterable<StoredAuction>): Generator<StoredAuction[]> {
  let batch: StoredAuction[] = [];
  let characters = 0;
  for (const auction of auctions) {
    batch.push(auction);
    for (const { entry } of auction.entries) characters += entry.length;
    if (characters < BATCH_CHARACTERS) continue;
    yield batch;
    [batch, characters] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

async function insert(
  query: Query,
  batch: StoredAuction[],
  invitationOf: InvitationOf,
  total: Imported,
): Promise<void> {
  const ids = batch.map(({ summary }) => summary.id);
  const [clash] = await query<{ id: string }>("SELECT id FROM lotwise_auctions WHERE id = ANY ($1) LIMIT 1", [ids]);
  if (clash) throw invalidInput(`${total.database} has auction ${clash.id} already, so nothing was copied`);
  const listings = batch.map((auction) =>
    listingRow(auction.summary.id, auction.summary, auction.format, invitationOf(auction)),
  );
  await query(
    `INSERT INTO lotwise_auctions (owner, ${LISTING}) SELECT '', ${LISTING}
     FROM unnest($1::text[], $2::boolean[], $3::text[], $4::text[], $5::text[], $6::text[], $7::integer[])
       WITH ORDINALITY AS given (${LISTING}, place) ORDER BY place`,
    columnsOf(listings, 7),
  );
  const entries = batch.flatMap(({ summary, entries }) => entries.map(({ type, entry }) => [summary.id, type, entry]));
  await query(
    `INSERT INTO lotwise_journal (auction, type, entry) SELECT auction, type, entry
     FROM unnest($1::text[], $2::text[], $3::text[]) WITH ORDINALITY AS given (auction, type, entry, place) ORDER BY place`,
    columnsOf(entries, 3),
  );
  for (const { summary, photos } of batch) {
    for (const { id, bytes } of photos()) {
      await query("INSERT INTO lotwise_photos (auction, id, bytes) VALUES ($1, $2, $3)", [summary.id, id, bytes]);
      total.photos++;
    }
  }
  total.auctions += batch.length;
  total.entries += entries.length;
}

/** Adds all the auctions or none. They have no owner, so the servers take up the unfinished ones. */
export async function importAuctions(
  url: string,
  auctions: Iterable<StoredAuction>,
  invitationOf: InvitationOf,
): Promise<Imported> {
  const database = new Postgres(url);
  const total = { database: database.name, auctions: 0, entries: 0, photos: 0 };
  try {
    await migrate(database);
    await database.pool(1, 0).transaction(async (query) => {
      for (const batch of inBatches(auctions)) await insert(query, batch, invitationOf, total);
      await query("ANALYZE lotwise_auctions, lotwise_journal, lotwise_photos");
    });
    return total;
  } catch (error) {
    if (error instanceof LotwiseError) throw error;
    throw new LotwiseError("storage-failed", `cannot copy into ${database.name}: ${messageOf(error)}`);
  } finally {
    await database.close();
  }
}
