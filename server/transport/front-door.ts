import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import type { Duplex } from "node:stream";
import { invalidInput, LotwiseError, messageOf } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { SOCKET_IO_PATH, WS_PATH } from "../../shared/protocol/messages.js";
import type { Gate } from "./gate.js";
import type { SocketTransport } from "./plain-sockets.js";
import { refuseRequest, refuseUpgrade } from "./refusals.js";
import type { SocketIoTransport } from "./socket-io.js";
import { WebRequest } from "./web-request.js";

/** The other servers, as the port sees them. */
export interface Peers {
  /** Undefined for a client's request. For another server's, whether it was meant for this server as it is now. */
  admit(request: IncomingMessage): Promise<boolean> | undefined;
  /** Takes the sockets that other servers pass on. */
  sockets: SocketTransport;
  /** Passes a client's request on to the server that must answer it. False if that is this one. */
  passOn(request: IncomingMessage, response: ServerResponse): Promise<boolean>;
  /** Why a new socket had better go to another server. */
  refusal(): LotwiseError | undefined;
}

export interface Rooms {
  gate: Gate;
  plain: SocketTransport;
  io?: SocketIoTransport;
  app: RequestListener;
  peers?: Peers;
}

/** Tells another server to look for the owner again. */
export const MISDIRECTED = 421;
/** Beyond the WebSockets, so that a full server still answers its hosts and its health checks. */
const SPARE_CONNECTIONS = 2000;
/** Longer than a balancer's minute, or it may send a request on a connection that is just being closed. */
export const DEFAULT_KEEP_ALIVE_SECONDS = 75;
/** Once this share of the connections is taken, idle ones make room. */
const CROWDED = 0.9;
const SHED_EVERY_MS = 100;

export interface DoorLimits {
  keepAliveSeconds?: number;
  connections?: number;
}

/** The one port. It sends each request and each new socket to where it belongs. */
export class FrontDoor {
  private readonly http = createServer({ IncomingMessage: WebRequest });
  private readonly connections = new Set<Socket>();
  private readonly answering = new Set<ServerResponse>();
  private webSockets = 0;
  private shedAt = -Infinity;

  constructor(
    private readonly rooms: Rooms,
    limits: DoorLimits = {},
  ) {
    const { http, connections } = this;
    http.maxConnections = limits.connections ?? LIMITS.sockets + SPARE_CONNECTIONS;
    http.keepAliveTimeout = Math.round(1000 * (limits.keepAliveSeconds ?? DEFAULT_KEEP_ALIVE_SECONDS));
    http.on("connection", (socket) => {
      connections.add(socket.once("close", () => connections.delete(socket)));
      if (connections.size >= CROWDED * http.maxConnections) this.shedIdle();
    });
    http.on("request", (request, response) => void this.request(request, response, false));
    http.on("checkContinue", (request, response) => void this.request(request, response, true));
    http.on("upgrade", (request, socket, head) => void this.upgrade(request, socket, head));
  }

  get connectionCount(): number {
    return this.connections.size;
  }

  async listen(port: number, host: string): Promise<AddressInfo> {
    try {
      await once(this.http.listen({ port, host, backlog: LIMITS.bidders }), "listening");
      return this.http.address() as AddressInfo;
    } catch (error) {
      const inUse = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      throw invalidInput(
        inUse
          ? `port ${port} is in use. Choose another with --port`
          : `cannot listen on ${host}:${port}: ${messageOf(error)}`,
      );
    }
  }

  /** Takes no new connection, and gives the requests under way this long to be answered. */
  async drain(ms: number): Promise<void> {
    this.http.close();
    const signal = AbortSignal.timeout(ms);
    // The loop also reaches those that come meanwhile, on connections that were open.
    for (const response of this.answering) await once(response, "close", { signal }).catch(() => undefined);
  }

  close(): void {
    const { plain, io, peers } = this.rooms;
    this.http.close();
    for (const transport of [plain, io, peers?.sockets]) transport?.close();
    for (const socket of this.connections) socket.destroy();
  }

  private shedIdle(): void {
    if (performance.now() < this.shedAt + SHED_EVERY_MS) return;
    this.shedAt = performance.now();
    this.http.closeIdleConnections();
  }

  private ioFor({ url }: IncomingMessage): SocketIoTransport | undefined {
    return url?.startsWith(SOCKET_IO_PATH) ? this.rooms.io : undefined;
  }

  private async request(request: IncomingMessage, response: ServerResponse, awaitsContinue: boolean): Promise<void> {
    const { gate, app, peers } = this.rooms;
    const io = this.ioFor(request);
    if (!io) this.answering.add(response.once("close", () => this.answering.delete(response)));
    // What another server passes on has been through that server's gate.
    const fromPeer = peers?.admit(request);
    if (fromPeer && !(await fromPeer)) return void response.writeHead(MISDIRECTED, { connection: "close" }).end();
    const refusal = !fromPeer && (gate.refusal(request, io?.lineOf(request)) ?? (io && peers?.refusal()));
    if (refusal) return refuseRequest(response, refusal);
    if (awaitsContinue) response.writeContinue();
    if (fromPeer || !peers || !(await peers.passOn(request, response))) (io?.poll ?? app)(request, response);
  }

  private async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const { gate, plain, peers } = this.rooms;
    socket.on("error", () => socket.destroy());
    socket.once("close", () => this.webSockets--);
    if (++this.webSockets > LIMITS.sockets)
      return refuseUpgrade(socket, new LotwiseError("unreachable", `a server holds at most ${LIMITS.sockets} sockets`));
    const fromPeer = peers?.admit(request);
    if (peers && fromPeer)
      return (await fromPeer) ? peers.sockets.upgrade(request, socket, head) : void socket.destroy();
    const refusal = gate.refusal(request) ?? peers?.refusal();
    const transport = request.url?.split("?")[0] === WS_PATH ? plain : this.ioFor(request);
    if (transport && !refusal) transport.upgrade(request, socket, head);
    else refuseUpgrade(socket, refusal ?? new LotwiseError("not-found", "there is nothing at this address"));
  }
}
