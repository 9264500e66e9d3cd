import pg from "pg";
import { LotwiseError, messageOf } from "../../../shared/basics/errors.js";
import { type Address, readAddress } from "./address.js";
import { Dialler } from "./dial.js";
import type { Backend } from "./line.js";
import { Pool } from "./pool.js";

const STATEMENT_MS = 60_000;
const SILENCE_MS = 2000;

/** With `track_activities` off nothing shows, and the statement is given its full time. */
const ACTIVITY = `SELECT wait_event_type AS kind, wait_event AS event FROM pg_stat_activity WHERE pid = $1 AND (
  state = 'disabled' OR
  state = 'active' AND wait_event_type IS DISTINCT FROM 'Client' AND extract(epoch FROM xact_start)::text = $2)`;

/** One database. Each kind of work takes a pool of its own from it, so that none can starve another. */
export class Postgres {
  readonly address: Address;
  private readonly dialler: Dialler;
  private readonly pools: Pool[] = [];
  /** Tells a slow statement from a dead connection. */
  private readonly lookout: Pool;

  constructor(
    url: string,
    readonly silenceMs = SILENCE_MS,
  ) {
    this.address = readAddress(url);
    this.dialler = new Dialler(this.address);
    this.lookout = new Pool(this.dialler, { connections: 1, timeoutMs: 2 * silenceMs, silenceMs }, async () => null);
  }

  get name(): string {
    return this.address.name;
  }

  /** `timeoutMs` is for one statement; 0 for none. */
  pool(connections: number, timeoutMs = STATEMENT_MS): Pool {
    const limits = { connections, timeoutMs, silenceMs: this.silenceMs };
    const pool = new Pool(this.dialler, limits, (backend) => this.activityOf(backend));
    this.pools.push(pool);
    return pool;
  }

  async close(): Promise<void> {
    await Promise.all([...this.pools, this.lookout].map((pool) => pool.close()));
  }

  private async activityOf({ pid, began }: Backend): Promise<string | null> {
    try {
      const [row] = await this.lookout.query<{ kind: string; event: string }>(ACTIVITY, [pid, began]);
      if (!row) return null;
      if (row.event === "SyncRep") return "waiting for a synchronous standby";
      return row.kind === "Lock" ? "waiting for a lock" : "at work";
    } catch (error) {
      // A database that refuses, as for want of connections, is there at least.
      const { cause = error } = error as Error;
      return cause instanceof pg.DatabaseError ? "perhaps at work" : null;
    }
  }
}

export function readFailure(error: unknown): never {
  throw new LotwiseError("storage-failed", `the server could not read its database: ${messageOf(error)}`);
}

/** PostgreSQL's text cannot hold this character, so a key that has it names nothing. */
export function isStorable(...keys: string[]): boolean {
  return keys.every((key) => !key.includes("\0"));
}
