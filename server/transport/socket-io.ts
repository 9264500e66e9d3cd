import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { Server } from "socket.io";
import { LIMITS } from "../../shared/limits.js";
import { PING_SECONDS, SOCKET_IO_EVENT } from "../../shared/protocol/messages.js";
import type { Auctioneer } from "../auction/auctioneer.js";
import type { SocketTransport } from "./plain-sockets.js";
import { Session } from "./session.js";

export interface SocketIoTransport extends SocketTransport {
  /** Long polling, for networks that block WebSockets. */
  poll(request: IncomingMessage, response: ServerResponse): void;
}

/** The same JSON texts, as socket.io events. */
export function socketIo(auctioneer: Auctioneer): SocketIoTransport {
  // Attached to a server that never listens, so that it sees only the requests that are handed to it.
  const detached = createServer();
  const io = new Server(detached, {
    serveClient: false,
    maxHttpBufferSize: LIMITS.messageBytes,
    pingInterval: 1000 * PING_SECONDS,
    pingTimeout: 2000 * PING_SECONDS,
    connectTimeout: 1000 * LIMITS.helloSeconds,
  });
  io.on("connection", (socket) => {
    let backlog = 0;
    socket.conn.on("drain", () => {
      backlog = 0;
    });
    const session = new Session(auctioneer, {
      backlog: () => backlog,
      send(text) {
        backlog += text.length;
        socket.emit(SOCKET_IO_EVENT, text);
      },
      close: () => socket.disconnect(true),
      destroy: () => socket.conn.close(true),
    });
    socket.onAny((event: unknown, data: unknown) => session.receive(event === SOCKET_IO_EVENT ? data : undefined));
    socket.on("disconnect", () => session.end());
  });
  return {
    upgrade: (request, socket, head) => void detached.emit("upgrade", request, socket, head),
    poll: (request, response) => void detached.emit("request", request, response),
    close: () => void io.engine.close(),
  };
}
