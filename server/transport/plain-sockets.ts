import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { LIMITS } from "../../shared/limits.js";
import { PING_SECONDS } from "../../shared/protocol/messages.js";
import type { Auctioneer } from "../auction/auctioneer.js";
import { Session } from "./session.js";

export interface SocketTransport {
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): void;
}

/** The protocol as JSON text frames on a bare WebSocket, for any language. */
export function plainSockets(auctioneer: Auctioneer): SocketTransport {
  const server = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes });
  const unanswered = new WeakMap<WebSocket, number>();

  const accept = (socket: WebSocket): void => {
    const session = new Session(auctioneer, {
      backlog: () => socket.bufferedAmount,
      send: (text) => socket.send(text),
      close: () => socket.close(1008),
      destroy: () => socket.terminate(),
    });
    socket.on("message", (data, isBinary) => session.receive(isBinary ? data : data.toString()));
    socket.on("pong", () => unanswered.delete(socket));
    socket.on("close", () => session.end());
    // ws closes the socket itself, with the reason; without a listener it would end the process.
    socket.on("error", () => session.end());
  };

  const heartbeat = setInterval(() => {
    for (const socket of server.clients) {
      const missed = unanswered.get(socket) ?? 0;
      unanswered.set(socket, missed + 1);
      if (missed < 3) socket.ping();
      else socket.terminate();
    }
  }, 1000 * PING_SECONDS).unref();

  return {
    upgrade: (request, socket, head) => server.handleUpgrade(request, socket, head, accept),
    close() {
      clearInterval(heartbeat);
      for (const socket of server.clients) socket.terminate();
    },
  };
}
