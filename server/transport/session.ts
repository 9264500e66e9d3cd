import { type ErrorCode, LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { parseUntrustedJson, validate } from "../../shared/basics/validation.js";
import {
  type ClientMessage,
  clientMessageSchema,
  OLDEST_PROTOCOL,
  PROTOCOL_VERSION,
  type ServerMessage,
} from "../../shared/protocol/messages.js";
import type { Auction } from "../auction/auction.js";
import type { Auctioneer } from "../auction/auctioneer.js";
import type { Guest, Peer } from "../auction/audience.js";
import { explain } from "../auction/log.js";
import { ownTurn } from "../auction/pacing.js";
import { protocolRefusal } from "../auction/protocols.js";
import { RateLimit } from "../auction/rate-limit.js";
import { hashToken } from "../auction/tokens.js";
import { messageText } from "./message-text.js";

/** A socket, whichever library carries it. */
export interface Wire {
  /** Bytes sent that the other side has not yet taken. */
  backlog(): number;
  send(text: string): void;
  /** Closes it once what was sent has gone out. */
  close(): void;
  destroy(): void;
}

/** What a transport hands a socket's messages to. */
export interface Conversation {
  receive(data: unknown): void;
  /** The socket has closed, or is about to. */
  end(): void;
}

export type Converse = (wire: Wire) => Conversation;

export const HELLO_BYTES = 4096;
export const MESSAGES_BEFORE_HELLO = 10;
/** A hello that is refused for one of these is worth saying again. */
const PASSING_CAUSES: readonly ErrorCode[] = ["too-fast", "storage-failed", "unreachable", "internal"];
/** For the rate limit, a message counts once more for each this many bytes. */
const BYTES_PER_MESSAGE = 10_000;

/** The protocol on one socket. Its messages are handled one at a time, in order. */
export class Session implements Peer, Conversation {
  private entry: { auction: Auction; guest: Guest } | undefined;
  private rate = new RateLimit(1, MESSAGES_BEFORE_HELLO);
  private handling: Promise<void> = Promise.resolve();
  private ended = false;
  private wantsAcks = true;
  private readonly helloTimer: NodeJS.Timeout;

  constructor(
    private readonly auctioneer: Auctioneer,
    private readonly wire: Wire,
  ) {
    const late = (): void => {
      if (!this.entry)
        this.dismiss(new LotwiseError("too-fast", `no hello came within ${LIMITS.helloSeconds} seconds`), false);
    };
    this.helloTimer = setTimeout(() => setImmediate(() => ownTurn().then(late)), 1000 * LIMITS.helloSeconds).unref();
  }

  send(message: ServerMessage): void {
    if (this.ended) return;
    // A reader this far behind gets the current state when it reconnects.
    if (this.wire.backlog() > LIMITS.sendBufferBytes) {
      this.end();
      this.wire.destroy();
    } else this.wire.send(messageText(message));
  }

  dismiss({ code, message }: LotwiseError, fatal = true): void {
    this.send({ type: "error", code, message, fatal });
    this.end();
    this.wire.close();
  }

  receive(data: unknown): void {
    if (this.ended) return;
    const { rate } = this;
    const cost = 1 + (typeof data === "string" ? data.length / BYTES_PER_MESSAGE : 0);
    if (!rate.take(cost)) {
      this.dismiss(
        new LotwiseError(
          "too-fast",
          `send at most ${LIMITS.messagesPerSecond} messages a second beyond the answers asked for`,
        ),
        false,
      );
      return;
    }
    this.handling = this.handling
      .then(ownTurn)
      .then(() => (this.ended ? undefined : this.handle(this.parse(data), () => rate.refund(cost))))
      .catch((error: unknown) => {
        const refusal = explain(error, this.auctioneer.services.log);
        if (this.entry) this.send({ type: "error", code: refusal.code, message: refusal.message, fatal: false });
        else this.dismiss(refusal, !PASSING_CAUSES.includes(refusal.code));
      });
  }

  end(): void {
    this.ended = true;
    clearTimeout(this.helloTimer);
    this.entry?.auction.audience.leave(this.entry.guest);
  }

  private parse(data: unknown): ClientMessage {
    if (typeof data !== "string") throw new LotwiseError("invalid-input", "a message must be JSON text");
    if (!this.entry && data.length > HELLO_BYTES)
      throw new LotwiseError("too-large", "the first message must be a hello");
    const message = parseUntrustedJson(data) as { type?: unknown; protocol?: unknown } | null;
    // Checked before the rest of the message, whose form may differ in another version.
    const protocol = message?.type === "hello" && message.protocol;
    if (typeof protocol === "number" && (protocol < OLDEST_PROTOCOL || protocol > PROTOCOL_VERSION)) {
      throw new LotwiseError(
        "unsupported-protocol",
        `this server speaks protocols ${OLDEST_PROTOCOL} to ${PROTOCOL_VERSION}, not ${protocol}`,
      );
    }
    return validate(clientMessageSchema, message);
  }

  private async handle(message: ClientMessage, refund: () => void): Promise<void> {
    if (message.type === "hello") return this.greet(message);
    if (!this.entry) throw new LotwiseError("unauthorized", "the first message must be a hello");
    const { auction, guest } = this.entry;
    if (guest.role.kind !== "bidder") throw new LotwiseError("forbidden", "only a seat's token can bid");
    const { seatId } = guest.role;
    switch (message.type) {
      case "answers": {
        const status = await auction.answer(seatId, message.round, message.answers);
        if (status === "saved") refund();
        if (status !== "saved" || this.wantsAcks) this.send({ type: "ack", round: message.round, status });
        return;
      }
      case "ready": {
        const { type: _, revision, ...profile } = message;
        if (!(await auction.lobby.ready(seatId, profile, revision, guest))) auction.audience.showSeat(seatId);
        return;
      }
      case "unready":
        return auction.lobby.unready(seatId, guest);
      case "lodge":
        return auction.lobby.lodge(seatId, message.valuation, message, guest);
      case "offer":
        return auction.lobby.lodge(seatId, message.offer, message, guest);
      case "seen":
        return auction.lobby.seen(seatId, message.serial);
    }
  }

  private async greet(hello: Extract<ClientMessage, { type: "hello" }>): Promise<void> {
    if (this.entry) throw new LotwiseError("invalid-input", "this socket has already said hello");
    const { auction, role, tokenHash } = await this.auctioneer.access(hello.auction, hello.token);
    if (role.kind === "join") throw new LotwiseError("forbidden", "a join token only takes a seat, over HTTP");
    const refusal = protocolRefusal(hello.protocol, auction.state, role);
    if (refusal) throw refusal;
    const rate = auction.audience.rateOf(role);
    if (!rate.take()) throw new LotwiseError("too-fast", "this token has sent too much; wait a moment");
    if (this.ended) return;
    clearTimeout(this.helloTimer);
    this.rate = rate;
    this.wantsAcks = hello.acks ?? true;
    this.entry = {
      auction,
      guest: {
        peer: this,
        role,
        tokenHash,
        protocol: hello.protocol,
        secretHash: hello.secret && hashToken(hello.secret),
      },
    };
    auction.audience.admit(this.entry.guest);
    // After a restart, the closing time may have been waiting for just this seat.
    auction.closing.wind();
  }
}
