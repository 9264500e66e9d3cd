import { readFailure } from "./database.js";
import type { Pool } from "./pool.js";

const BALANCE = "least($2::float8, old.balance + extract(epoch FROM now() - old.checked_at) * $2::float8 / 60)";
const PRUNE_MS = 60_000;

/** Token buckets that all servers draw on, so that more servers allow no more guesses. */
export class SharedAllowances {
  private prunedAt = performance.now();

  constructor(private readonly database: Pool) {}

  async take(key: string, perMinute: number, cost: number): Promise<boolean> {
    try {
      if (cost === 0) {
        const spent = `SELECT FROM lotwise_allowances old WHERE key = $1 AND ${BALANCE} <= 0`;
        return (await this.database.query(spent, [key, perMinute])).length === 0;
      }
      await this.prune();
      const taken = await this.database.query(
        `INSERT INTO lotwise_allowances AS old VALUES ($1, $2::float8 - $3::float8, now())
         ON CONFLICT (key) DO UPDATE SET balance = ${BALANCE} - $3::float8, checked_at = now() WHERE ${BALANCE} > 0
         RETURNING key`,
        [key, perMinute, cost],
      );
      return taken.length > 0;
    } catch (error) {
      return readFailure(error);
    }
  }

  /** A bucket that has filled up again needs no row. */
  private async prune(): Promise<void> {
    if (performance.now() < this.prunedAt + PRUNE_MS) return;
    this.prunedAt = performance.now();
    await this.database.query(
      `DELETE FROM lotwise_allowances WHERE key IN (
         SELECT key FROM lotwise_allowances WHERE checked_at < now() - interval '2 minutes' FOR UPDATE SKIP LOCKED)`,
    );
  }
}
