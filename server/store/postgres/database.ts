import pg from "pg";
import { invalidInput, LotwiseError, messageOf } from "../../../shared/basics/errors.js";

export type Query = <Row = unknown>(text: string, values?: unknown[]) => Promise<Row[]>;

export interface PoolLimits {
  connections: number;
  /** For one statement; 0 for none. */
  timeoutMs: number;
}

const CONNECT_MS = 5000;
/** An acknowledged write must be on disk, and the statements here are written for this isolation level. */
const SESSION = `SET default_transaction_isolation = 'read committed';
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

/** The address without its password and parameters. No refusal repeats what was given, for the same reason. */
export function nameOf(url: string): string {
  // With a socket folder in ?host=, an address may have a user and no host, which URL cannot read.
  const readable = url.replace(/@\/(?=[^@]*$)/, "@localhost/");
  const parsed = /^postgres(ql)?:\/\//.test(url) && URL.canParse(readable) ? new URL(readable) : undefined;
  // An unescaped sign in the password would move a part of it into the host or the path.
  if (!parsed || parsed.hash || parsed.pathname.includes("@") || (!parsed.pathname && parsed.search.includes("@")))
    throw invalidInput(
      "the database's address must look like postgres://USER:PASSWORD@HOST:5432/NAME. In the password, write # as %23, / as %2F and ? as %3F",
    );
  return `postgres://${parsed.username && `${parsed.username}@`}${parsed.host}${parsed.pathname}`;
}

function causeOf(error: unknown): string {
  // A host with several addresses fails with one error for each, and no message of its own.
  return messageOf(error instanceof AggregateError ? error.errors[0] : error);
}

/** A pool of connections. It fails with a bare cause, to which the caller adds what it was doing. */
export class Postgres {
  readonly name: string;
  private readonly pool: pg.Pool;
  private readonly ready = new WeakSet<pg.PoolClient>();
  private closing: Promise<void> | undefined;

  constructor(url: string, { connections, timeoutMs }: PoolLimits) {
    this.name = nameOf(url);
    this.pool = new pg.Pool({
      connectionString: url,
      max: connections,
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: timeoutMs,
      keepAlive: true,
      allowExitOnIdle: true,
      fallback_application_name: "lotwise",
    });
    // The pool drops a broken connection, and the statement that was using it reports the cause.
    this.pool.on("error", () => undefined);
    this.pool.on("connect", (client) => client.on("error", () => undefined));
  }

  /** One statement is its own transaction, so a server that hangs holds no lock. */
  readonly query: Query = (text, values) => this.using((query) => query(text, values));

  transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    return this.using(async (query) => {
      await query("BEGIN");
      const result = await work(query);
      await query("COMMIT");
      return result;
    });
  }

  close(): Promise<void> {
    this.closing ??= this.pool.end();
    return this.closing;
  }

  private async using<T>(work: (query: Query) => Promise<T>): Promise<T> {
    let client: pg.PoolClient | undefined;
    try {
      const own = await this.pool.connect();
      client = own;
      if (!this.ready.has(own)) await own.query(SESSION);
      this.ready.add(own);
      const result = await work(async (text, values) => (await own.query(text, values)).rows);
      own.release();
      return result;
    } catch (error) {
      // Closing it also rolls back whatever it had begun.
      client?.release(true);
      throw error instanceof LotwiseError ? error : new Error(causeOf(error));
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
