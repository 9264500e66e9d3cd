import { Fetch, NodeWebSocket } from "socket.io-client";
import { SILENCE } from "./channel.js";

// socket.io's own transports wait without end for a reply, even once closed. That keeps a program from exiting, and in
// a browser one open handshake holds up every later one to the same server.

export interface Releasable {
  /** When this aborts, a transport lets go of the network, whatever it was waiting for. */
  released: AbortSignal;
}

const HANDSHAKE_MS = 3000;

const releaseOf = (opts: object): AbortSignal => (opts as Releasable).released;

/**
 * Treats a handshake with no reply as an error, so that the next transport is tried. In a page's bundle,
 * `NodeWebSocket` is the browser's own.
 */
export class PromptWebSocket extends NodeWebSocket {
  private timer: ReturnType<typeof setTimeout> | undefined;

  override doOpen(): this {
    super.doOpen();
    const { ws } = this;
    const release = (): void => {
      clearTimeout(this.timer);
      if (ws?.terminate) ws.terminate();
      else ws?.close();
    };
    releaseOf(this.opts).addEventListener("abort", release);
    this.timer = setTimeout(() => {
      this.onError(SILENCE, undefined);
      release();
    }, HANDSHAKE_MS);
    return this;
  }

  /** Only a packet shows that it works: some proxies pass the handshake, and nothing after it. */
  protected override onData(data: string): void {
    clearTimeout(this.timer);
    super.onData(data);
  }

  protected override onError(reason: string, description: unknown): this {
    clearTimeout(this.timer);
    return super.onError(reason, description);
  }
}

/** Long polling whose requests can be called off. */
export class ReleasablePolling extends Fetch {
  override doPoll(): void {
    this.exchange({}, (text) => this.onData(text));
  }

  override doWrite(body: string, written: () => void): void {
    this.exchange({ method: "POST", body }, written);
  }

  private exchange(request: RequestInit, done: (text: string) => void): void {
    const released = releaseOf(this.opts);
    // A signal of its own, because fetch leaves its listener on the one that it is given.
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    if (released.aborted) abort();
    released.addEventListener("abort", abort);
    fetch(this.uri(), { ...request, signal: controller.signal })
      .then(async (response) => {
        const text = await response.text();
        if (!response.ok) throw new Error(`HTTP status ${response.status}`);
        return text;
      })
      .finally(() => released.removeEventListener("abort", abort))
      .then(done)
      .catch((error: Error) => this.onError(error.message, error));
  }
}
