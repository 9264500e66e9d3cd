import type { Dialler } from "./dial.js";
import { type Inquire, Line, type Patience, Silence } from "./line.js";

export type Query = <Row = unknown>(text: string, values?: unknown[]) => Promise<Row[]>;

export interface PoolLimits extends Patience {
  connections: number;
}

const IDLE_MS = 10_000;
/** A connection that has replied this lately is trusted with a statement at once, which saves a round trip. */
const TRUSTED_MS = 250;
const CLOSED = "the server is shutting down";

class Interruption extends Error {}

/**
 * The connections for one kind of work, and its queue. The driver's pool knows only one host, and would take a long
 * queue for a failure to connect. This fails with a bare cause, to which the caller adds what it was doing.
 */
export class Pool {
  private readonly idle = new Map<Line, NodeJS.Timeout>();
  private readonly busy = new Set<Line>();
  private readonly waiting = new Set<(failure?: unknown) => void>();
  /** Work under way, and connections that are closing. */
  private readonly unsettled = new Set<Promise<unknown>>();
  private turnsTaken = 0;
  private closed = false;

  constructor(
    private readonly dialler: Dialler,
    private readonly limits: PoolLimits,
    private readonly inquire: Inquire,
  ) {}

  /** One statement is its own transaction. */
  readonly query: Query = (text, values) => this.using(true, (line, begun) => line.commit(text, values, begun));

  transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    return this.using(false, async (line) => {
      const result = await work((text, values) => line.query(text, values));
      await line.query("COMMIT");
      return result;
    });
  }

  /** Fails the statements under way. They may have been committed. */
  interrupt(cause: string): void {
    for (const line of this.busy) line.giveUp(new Interruption(cause));
  }

  async close(): Promise<void> {
    this.closed = true;
    this.failWaiting(new Error(CLOSED));
    this.interrupt(CLOSED);
    this.dropIdle();
    while (this.unsettled.size > 0) await Promise.allSettled(this.unsettled);
  }

  private using<T>(mayTrust: boolean, work: (line: Line, begun: boolean) => Promise<T>): Promise<T> {
    const attempt = async (line: Line, reused: boolean): Promise<T> => {
      const trusted = mayTrust && performance.now() - line.heardAt < TRUSTED_MS;
      let sent = false;
      this.busy.add(line);
      try {
        if (!trusted) await line.begin();
        sent = true;
        const result = await work(line, !trusted);
        this.keep(line);
        return result;
      } catch (error) {
        // Closing it also rolls back whatever it had begun.
        this.drop(line);
        if (error instanceof Silence) this.dropIdle();
        if (sent || !reused || error instanceof Interruption) throw error;
      }
      // It died while it was idle, and nothing was sent that could count twice.
      return attempt(await this.open(), false);
    };
    return this.track(
      this.inTurn(async () => {
        const line = this.takeIdle();
        return attempt(line ?? (await this.open()), Boolean(line));
      }),
    );
  }

  private async inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.turnsTaken < this.limits.connections) this.turnsTaken++;
    else await this.queue();
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.turnsTaken--;
    }
  }

  private queue(): Promise<void> {
    const { timeoutMs } = this.limits;
    return new Promise((resolve, reject) => {
      const settle = (failure?: unknown): void => {
        clearTimeout(timer);
        this.waiting.delete(settle);
        if (failure) reject(failure);
        else resolve();
      };
      const expire = (): void => settle(new Error(`no connection came free in ${timeoutMs / 1000} seconds`));
      const timer = timeoutMs ? setTimeout(expire, timeoutMs) : undefined;
      this.waiting.add(settle);
    });
  }

  private async open(): Promise<Line> {
    try {
      const line = this.closed ? undefined : new Line(await this.dialler.dial(), this.limits, this.inquire);
      if (line && !this.closed) return line;
      if (line) this.drop(line);
      throw new Error(CLOSED);
    } catch (error) {
      // Each of them would wait as long for the same failure, unless there is a working connection to wait for.
      if (this.busy.size === 0) this.failWaiting(error);
      throw error;
    }
  }

  private takeIdle(): Line | undefined {
    for (const [line, timer] of [...this.idle].reverse()) {
      clearTimeout(timer);
      this.idle.delete(line);
      line.keepProcess(true);
      if (line.usable) return line;
      this.drop(line);
    }
    return undefined;
  }

  private keep(line: Line): void {
    this.busy.delete(line);
    line.keepProcess(false);
    this.idle.set(line, setTimeout(() => this.drop(line), IDLE_MS).unref());
    if (this.closed) this.drop(line);
  }

  private drop(line: Line): void {
    clearTimeout(this.idle.get(line));
    this.idle.delete(line);
    this.busy.delete(line);
    void this.track(line.close());
  }

  private dropIdle(): void {
    for (const line of this.idle.keys()) this.drop(line);
  }

  private failWaiting(cause: unknown): void {
    for (const settle of this.waiting) settle(cause);
  }

  private track<T>(promise: Promise<T>): Promise<T> {
    const forget = (): void => void this.unsettled.delete(promise);
    this.unsettled.add(promise);
    promise.then(forget, forget);
    return promise;
  }
}
