import { LotwiseError } from "../../shared/basics/errors.js";
import { clientMessageSchema } from "../../shared/protocol/messages.js";
import type { Auctioneer } from "../auction/auctioneer.js";
import { explain } from "../auction/log.js";
import { type Conversation, HELLO_BYTES, MESSAGES_BEFORE_HELLO, Session, type Wire } from "../transport/session.js";

/** Resolves with a line to the auction's owner, unless that is this server. */
export type Dial = (auction: string, wanted: () => boolean) => Promise<Conversation | "here">;

function auctionOf(data: unknown): string | undefined {
  try {
    const message =
      typeof data === "string" && data.length <= HELLO_BYTES && clientMessageSchema.parse(JSON.parse(data));
    return message && message.type === "hello" ? message.auction : undefined;
  } catch {
    return undefined;
  }
}

/** A client's socket, which its hello shows to belong here or with another server. Anything else is refused here. */
export class RoutedSession implements Conversation {
  private current: Conversation;
  private first = true;
  /** What has come while the owner is being found. */
  private waiting: unknown[] | undefined;
  private ended = false;

  constructor(
    private readonly auctioneer: Auctioneer,
    private readonly wire: Wire,
    private readonly dial: Dial,
  ) {
    this.current = new Session(auctioneer, wire);
  }

  receive(data: unknown): void {
    if (this.ended) return;
    const auction = this.first ? auctionOf(data) : undefined;
    this.first = false;
    if (auction !== undefined) void this.route(auction, data);
    else if (!this.waiting) this.current.receive(data);
    else if (this.waiting.push(data) > MESSAGES_BEFORE_HELLO)
      this.turnAway(new LotwiseError("too-fast", "wait for the answer to the hello before sending more"));
  }

  end(): void {
    this.ended = true;
    this.current.end();
  }

  private async route(auction: string, hello: unknown): Promise<void> {
    this.current.end();
    const waiting = [hello];
    this.waiting = waiting;
    try {
      const line = await this.dial(auction, () => !this.ended);
      this.current = line === "here" ? new Session(this.auctioneer, this.wire) : line;
      this.waiting = undefined;
      if (this.ended) this.current.end();
      else for (const data of waiting) this.current.receive(data);
    } catch (error) {
      if (!this.ended) this.turnAway(explain(error, this.auctioneer.services.log));
    }
  }

  private turnAway(reason: LotwiseError): void {
    this.end();
    new Session(this.auctioneer, this.wire).dismiss(reason, false);
  }
}
