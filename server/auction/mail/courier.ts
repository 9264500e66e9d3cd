import { setTimeout as sleep } from "node:timers/promises";
import { newToken } from "../tokens.js";

export interface Message {
  /** The same for a repeat, so that a mail program can drop it. */
  id: string;
  to: string;
  /** The name beside the server's address, and where answers go. */
  sender?: string;
  replyTo?: string;
  subject: string;
  text: string;
}

/** `refused` and `put-off` are the mail server's word on this message. In an `outage` it takes none. */
export type Delivery = { outcome: "sent" } | { outcome: "refused" | "put-off" | "outage"; cause: string };

/** Hands a message to a mail server. It never throws. */
export type Post = (message: Message) => Promise<Delivery>;

export interface Sender {
  /** Sends one letter, and saves how that went. It never throws. */
  sendNext(): Promise<void>;
}

const PAUSE_MS = { first: 250, longest: 30_000 };
/** How long a server that is stopping waits for the mail in flight, which would otherwise be repeated. */
const LAST_MAIL_MS = 3000;

/** Serves all of a server's auctions in turn, one mail at a time, so that a crash repeats at most one. */
export class Courier {
  /** Links for mail are made from it. It is never stored, so the store can remake none of them. */
  readonly key = newToken();
  /** Why the mail server takes nothing. */
  outage: string | undefined;
  private readonly queue = new Set<Sender>();
  private readonly stopping = new AbortController();
  private round: Promise<void> | undefined;
  private inFlight: Promise<void> | undefined;
  private pauseMs = 0;

  constructor(
    private readonly post: Post,
    /** Where links lead. Known once the server listens. */
    readonly origin: Promise<string>,
  ) {}

  call(sender: Sender): void {
    this.queue.add(sender);
    this.round ??= this.serve();
  }

  async send(message: Message): Promise<Delivery> {
    const delivery = await this.post(message);
    this.outage = delivery.outcome === "outage" ? delivery.cause : undefined;
    this.pauseMs = this.outage ? Math.min(2 * this.pauseMs || PAUSE_MS.first, PAUSE_MS.longest) : 0;
    return delivery;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    const patience = new AbortController();
    await Promise.race([this.inFlight, sleep(LAST_MAIL_MS, undefined, patience).catch(() => undefined)]);
    patience.abort();
  }

  private async serve(): Promise<void> {
    const { signal } = this.stopping;
    await this.origin;
    // A sender who calls again goes to the end of the set, where this loop meets her.
    for (const sender of this.queue) {
      if (signal.aborted) return;
      this.queue.delete(sender);
      this.inFlight = sender.sendNext();
      await this.inFlight;
      if (this.pauseMs > 0) await sleep(this.pauseMs, undefined, { signal, ref: false }).catch(() => undefined);
    }
    this.round = undefined;
  }
}
