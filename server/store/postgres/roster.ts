import { JOURNAL_FORMAT } from "../store.js";
import { isStorable } from "./database.js";
import type { Pool } from "./pool.js";
import { UNFINISHED } from "./rows.js";

/** A server's row. An id is enrolled only once, so an auction whose owner has no row is free for good. */
export interface Member {
  id: string;
  /** Where the other servers reach it. */
  origin: string;
  /** What they show it. */
  secret: string;
  operatorHash: string;
}

/** The owner is compared again under the row's lock, so of two servers that claim one auction only one gets it. */
const claiming = (which: string, sharers: string): string => `
  WITH free AS MATERIALIZED (
    SELECT id, owner FROM lotwise_auctions auction
    WHERE ${which} AND NOT EXISTS (SELECT FROM lotwise_servers WHERE id = auction.owner)
  ), chosen AS MATERIALIZED (
    SELECT auction.id FROM lotwise_auctions auction JOIN free ON free.id = auction.id AND free.owner = auction.owner
    WHERE EXISTS (SELECT FROM lotwise_servers WHERE id = $1)
    LIMIT (SELECT ceil(count(*) / ${sharers}::float8) FROM free) FOR NO KEY UPDATE OF auction SKIP LOCKED
  )
  UPDATE lotwise_auctions SET owner = $1 WHERE id IN (SELECT id FROM chosen) RETURNING id`;

/** Which servers hold a lease, and which of them owns each auction. Only the database's clock is ever compared. */
export class Roster {
  /** Anyone can cause `lookUps`, so they may be given another pool. */
  constructor(
    private readonly database: Pool,
    private readonly lookUps = database,
  ) {}

  async enrol({ id, origin, secret, operatorHash }: Member, leaseSeconds: number): Promise<void> {
    await this.database.query(
      "INSERT INTO lotwise_servers VALUES ($1, $2, $3, $4, now() + make_interval(secs => $5), $6)",
      [id, origin, secret, operatorHash, leaseSeconds, JOURNAL_FORMAT],
    );
  }

  /** Frees all their auctions at once. */
  async strikeOff(servers: readonly string[]): Promise<void> {
    await this.database.query("DELETE FROM lotwise_servers WHERE id = ANY ($1)", [servers]);
  }

  /**
   * Extends the lease, and with `reap` strikes off the servers whose leases have run out. Resolves with those that
   * remain, which lack this server if it was struck off itself.
   */
  renew(server: string, leaseSeconds: number, reap: boolean): Promise<Member[]> {
    return this.database.query<Member>(
      `WITH renewed AS (
         UPDATE lotwise_servers SET lease_until = now() + make_interval(secs => $2) WHERE id = $1 RETURNING id
       ), reaped AS (
         DELETE FROM lotwise_servers WHERE id IN (
           SELECT id FROM lotwise_servers
           WHERE $3 AND EXISTS (SELECT FROM renewed) AND id <> $1 AND lease_until < now() FOR UPDATE SKIP LOCKED
         ) RETURNING id
       )
       SELECT id, origin, secret, operator_hash AS "operatorHash" FROM lotwise_servers
       WHERE id NOT IN (SELECT id FROM reaped) AND (id <> $1 OR EXISTS (SELECT FROM renewed))`,
      [server, leaseSeconds, reap],
    );
  }

  /** Null if the auction is free, and undefined if there is no such auction. */
  async ownerOf(auction: string): Promise<string | null | undefined> {
    if (!isStorable(auction)) return undefined;
    const [row] = await this.lookUps.query<{ id: string | null }>(
      `SELECT server.id FROM lotwise_auctions auction LEFT JOIN lotwise_servers server ON server.id = auction.owner
       WHERE auction.id = $1`,
      [auction],
    );
    return row?.id;
  }

  /** Whether the auction needs a later journal format than any enrolled server knows. */
  async isBeyondAll(auction: string): Promise<boolean> {
    const beyond = "SELECT FROM lotwise_auctions WHERE id = $1 AND format > (SELECT max(format) FROM lotwise_servers)";
    return (await this.lookUps.query(beyond, [auction])).length > 0;
  }

  /** Whether a free auction has found an owner. The database sees to it that this is a server that can run it. */
  async claim(server: string, auction: string): Promise<boolean> {
    return (await this.database.query(claiming("id = $2", "1"), [server, auction])).length > 0;
  }

  /** Takes one share of the unfinished auctions that are free, and that this release can run. */
  async claimShare(server: string, sharers: number): Promise<string[]> {
    const which = `${UNFINISHED} AND format <= ${JOURNAL_FORMAT}`;
    const rows = await this.database.query<{ id: string }>(claiming(which, "$2"), [server, sharers]);
    return rows.map(({ id }) => id);
  }
}
