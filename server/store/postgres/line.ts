import { connect, type NetConnectOpts, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";

/** Names a transaction among those of `pg_stat_activity`. Behind a pooler, the process alone would not. */
export interface Backend {
  pid: number;
  began: string;
}

export interface Patience {
  /** For one statement; 0 for no limit, and no watch on its silence either. */
  timeoutMs: number;
  /** After this long without a byte, a connection must be shown to be at work. */
  silenceMs: number;
}

/** What a transaction is doing, in words; null if it is not at work. */
export type Inquire = (backend: Backend) => Promise<string | null>;

/** The connection was given up. Others that were open at the time may be dead too. */
export class Silence extends Error {}

const TICKS_PER_SILENCE = 4;
/** Nothing comes back while a large statement is on its way, so it is allowed this many bytes a millisecond. */
const SLOWEST_UPLOAD = 1000;
const CANCEL_CODE = 80_877_102;
const CANCEL_TRIES = 2;
const CANCEL_WAIT_MS = 500;

/**
 * Every setting is the transaction's own, since a pooler may run the next one in another session. An acknowledged write
 * must be on disk, the statements here are written for this isolation level, and a server that hangs must not keep locks.
 */
function beginning({ timeoutMs, silenceMs }: Patience): string {
  const limits = `SET LOCAL idle_in_transaction_session_timeout = ${Math.ceil(4 * silenceMs)};
    SELECT set_config('statement_timeout', '${Math.ceil(timeoutMs)}', true)
    WHERE current_setting('statement_timeout')::interval NOT BETWEEN '1 ms' AND '${timeoutMs} ms';`;
  return `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL client_min_messages = warning; ${timeoutMs ? limits : ""}
    SELECT pg_backend_pid() AS pid, extract(epoch FROM now())::text AS began,
      CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END`;
}

/** One connection, on which no wait is endless, and none goes on in the database after it has been given up here. */
export class Line {
  /** When its last reply came. */
  heardAt = performance.now();
  private readonly socket: Socket;
  private readonly place: NetConnectOpts;
  private backend: Backend | undefined;
  private unanswered: Promise<void> | undefined;
  private fail: ((cause: Error) => void) | undefined;
  private failure: Error | undefined;

  constructor(
    private readonly client: pg.Client,
    private readonly patience: Patience,
    private readonly inquire: Inquire,
  ) {
    this.socket = client.connection.stream as Socket;
    const { remoteAddress: host } = this.socket;
    this.place = host ? { host, port: client.port } : { path: `${client.host}/.s.PGSQL.${client.port}` };
    client.on("error", (error) => this.giveUp(error));
    // If its wait for a standby is cancelled, by anyone, a commit succeeds with only a warning.
    client.on("notice", ({ routine }) => {
      if (routine === "SyncRepWaitForLSN") this.giveUp(new Error("no synchronous standby confirmed the commit"));
    });
  }

  get usable(): boolean {
    return !this.failure;
  }

  async begin(): Promise<void> {
    await this.watched(() => this.sendBeginning());
  }

  query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    return this.watched(async () => (await this.client.query(text, values)).rows);
  }

  /** Sends the statement and its commit together, so that no lock waits on this process. */
  commit<Row>(text: string, values: unknown[] | undefined, begun: boolean): Promise<Row[]> {
    return this.watched(async () => {
      const { client } = this;
      const [, { rows }] = await Promise.all([
        begun || this.sendBeginning(),
        client.query(text, values),
        client.query("COMMIT"),
      ]);
      return rows;
    });
  }

  /** Fails whatever is under way, and all that comes later. */
  giveUp(cause: Error): void {
    this.failure ??= cause;
    this.fail?.(this.failure);
  }

  /** An idle connection does not keep the process alive. */
  keepProcess(keep: boolean): void {
    this.socket[keep ? "ref" : "unref"]();
  }

  /**
   * PostgreSQL does not notice a closed connection while it waits for a lock or a standby, so the statement is cancelled
   * first. A pooler passes that on only while the connection is open.
   */
  async close(): Promise<void> {
    for (let tries = 0; this.unanswered && tries < CANCEL_TRIES; tries++) {
      this.cancel();
      await Promise.race([this.unanswered, sleep(CANCEL_WAIT_MS)]);
    }
    this.keepProcess(false);
    if (this.failure) this.socket.destroy();
    else void this.client.end();
  }

  private async sendBeginning(): Promise<void> {
    this.backend = undefined;
    const results = (await this.client.query(beginning(this.patience))) as unknown as pg.QueryResult<Backend>[];
    this.backend = results.at(-1)?.rows[0];
  }

  /** The driver's own way to cancel does not see a pipeline's statements. */
  private cancel(): void {
    const { processID, secretKey } = this.client as unknown as Record<"processID" | "secretKey", number>;
    const request = Buffer.alloc(16);
    for (const [at, word] of [16, CANCEL_CODE, processID, secretKey].entries()) request.writeInt32BE(word, 4 * at);
    const socket = connect({ ...this.place, signal: AbortSignal.timeout(CANCEL_TRIES * CANCEL_WAIT_MS) });
    socket
      .on("error", () => undefined)
      .resume()
      .write(request);
  }

  private async watched<T>(send: () => Promise<T>): Promise<T> {
    if (this.failure) throw this.failure;
    const { socket } = this;
    const written = socket.bytesWritten;
    socket.cork();
    const reply = send();
    socket.uncork();
    const answered = (): void => {
      this.unanswered = undefined;
    };
    this.unanswered = reply.then(answered, answered);
    const stopWatch = this.patience.timeoutMs ? this.watch(socket.bytesWritten - written) : undefined;
    try {
      const result = await new Promise<T>((resolve, reject) => {
        this.fail = reject;
        reply.then(resolve, (error) => this.giveUp(error));
      });
      this.heardAt = performance.now();
      return result;
    } finally {
      stopWatch?.();
    }
  }

  /** Counts ticks and not time, so that a stall of this process is not taken for the database's silence. */
  private watch(bytesSent: number): () => void {
    const { timeoutMs, silenceMs } = this.patience;
    const tickMs = silenceMs / TICKS_PER_SILENCE;
    let [waitedMs, silentMs, read] = [0, -bytesSent / SLOWEST_UPLOAD, this.socket.bytesRead];
    let [over, asking, doing] = [false, false, ""];
    const check = async (): Promise<void> => {
      asking = true;
      const answer = this.backend && (await this.inquire(this.backend));
      // A reply that was sent just before the answer gets a tick to arrive.
      if (!answer && this.backend) await sleep(tickMs);
      asking = false;
      if (answer) [doing, silentMs] = [answer, 0];
      else if (!over && read === this.socket.bytesRead && silentMs >= silenceMs - tickMs)
        this.giveUp(new Silence(`the connection was silent for ${silenceMs / 1000} seconds`));
    };
    const timer = setInterval(() => {
      waitedMs += tickMs;
      silentMs = read === this.socket.bytesRead ? silentMs + tickMs : Math.min(silentMs, 0);
      read = this.socket.bytesRead;
      if (waitedMs >= timeoutMs)
        this.giveUp(new Error(`a statement took more than ${timeoutMs / 1000} seconds${doing && `, ${doing}`}`));
      else if (silentMs >= silenceMs - tickMs && !asking) void check();
    }, tickMs);
    return () => {
      over = true;
      clearInterval(timer);
    };
  }
}
