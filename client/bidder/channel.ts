import { LotwiseError, messageOf } from "../../shared/basics/errors.js";
import { printable } from "../../shared/basics/text.js";
import type { Address } from "../../shared/protocol/links.js";
import {
  type ClientMessage,
  PING_SECONDS,
  PROTOCOL_VERSION,
  type ServerMessage,
} from "../../shared/protocol/messages.js";
import { type Reader, readMessage } from "./reader.js";

export interface SocketEvents {
  open(): void;
  text(text: string): void;
  /** Pings are getting through. */
  pinged(): void;
  /** Also when it never opened. */
  close(cause: string): void;
}

export interface Socket {
  send(text: string): void;
  close(): void;
}

/** Opens one socket, with no retries of its own. Unless it is `patient`, either end drops it after a short silence. */
export type Connector = (origin: string, events: SocketEvents, patient?: boolean) => Socket;

/** The cause when a socket is given up for its silence. */
export const SILENCE = "no reply";
/** How long a closed socket may take over its goodbye, which on a dead line never ends. */
export const GOODBYE_MS = 1000;

export type Connection = "connecting" | "open" | "reconnecting";

export interface ChannelListener {
  message(message: ServerMessage): void;
  connection(state: Connection): void;
  /** The channel has closed for good. */
  failure(error: LotwiseError): void;
}

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 3000;
/** A socket that was open this long with no ping had stalled. */
const STALL_MS = 2500 * PING_SECONDS;
/** After this many stalls in a row the line is taken to be slow, not dead: a long message may be holding up the pings. */
const STALLS_OF_A_SLOW_LINE = 2;

/** A line to one auction that reconnects by itself. The server repeats on each hello whatever is still open. */
export class Channel {
  private socket: Socket | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private failures = 0;
  private stalls = 0;
  /** When the socket opened, until pings get through. */
  private unpingedSince: number | undefined;
  private greeted = false;
  private everGreeted = false;
  private closed = false;

  /** Gives up after `firstAttempts` if the server has never answered; after it has, never. */
  constructor(
    private readonly address: Address & { secret?: string },
    private readonly connector: Connector,
    private readonly listener: ChannelListener,
    private readonly firstAttempts = Infinity,
    private readonly read: Reader = readMessage,
  ) {
    this.connect();
  }

  /** Returns false if the line is down. */
  send(message: ClientMessage): boolean {
    if (this.greeted) this.socket?.send(JSON.stringify(message));
    return this.greeted;
  }

  /** Drops a socket that may have died unnoticed, as when a phone wakes, and connects at once. */
  reconnect(): void {
    if (this.closed) return;
    this.drop();
    this.listener.connection(this.everGreeted ? "reconnecting" : "connecting");
    this.connect();
  }

  close(): void {
    this.closed = true;
    this.drop();
  }

  private drop(): void {
    const { socket } = this;
    this.socket = undefined;
    this.greeted = false;
    this.unpingedSince = undefined;
    clearTimeout(this.timer);
    socket?.close();
  }

  private connect(): void {
    const { origin, auction, token, secret } = this.address;
    const hello: ClientMessage = { type: "hello", protocol: PROTOCOL_VERSION, auction, token, acks: false, secret };
    const events: SocketEvents = {
      open: () => {
        this.unpingedSince = Date.now();
        socket.send(JSON.stringify(hello));
      },
      pinged: () => {
        if (this.socket !== socket) return;
        this.unpingedSince = undefined;
        this.stalls = 0;
      },
      text: (text) => this.socket === socket && this.receive(text),
      close: (cause) => this.socket === socket && this.retry(cause),
    };
    const socket: Socket = this.connector(origin, events, this.stalls >= STALLS_OF_A_SLOW_LINE);
    this.socket = socket;
  }

  private retry(cause: string): void {
    if (this.unpingedSince !== undefined && Date.now() - this.unpingedSince > STALL_MS) this.stalls++;
    this.drop();
    if (++this.failures >= this.firstAttempts && !this.everGreeted) {
      this.fail(new LotwiseError("unreachable", `no Lotwise server answers at ${this.address.origin} (${cause})`));
      return;
    }
    this.listener.connection(this.everGreeted ? "reconnecting" : "connecting");
    // Jitter keeps a whole room from coming back in the same instant.
    const delay = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** (this.failures - 1)) * (0.5 + Math.random() / 2);
    this.timer = setTimeout(() => this.connect(), delay);
  }

  private receive(text: string): void {
    let message: ServerMessage | undefined;
    try {
      message = this.read(text);
    } catch (error) {
      this.fail(
        new LotwiseError("unsupported-protocol", `the server sent a message that cannot be read: ${messageOf(error)}`),
      );
      return;
    }
    if (!message) return;
    if (message.type === "error" && message.fatal) {
      this.fail(new LotwiseError(message.code, printable(message.message)));
      return;
    }
    if (message.type === "auction" && !this.greeted) {
      this.greeted = this.everGreeted = true;
      this.failures = 0;
      this.listener.connection("open");
    }
    this.listener.message(message);
  }

  private fail(error: LotwiseError): void {
    this.close();
    this.listener.failure(error);
  }
}
