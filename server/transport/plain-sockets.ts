import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { LIMITS } from "../../shared/basics/limits.js";
import { asksForQuickHeartbeat, Heartbeat, SILENT_BEATS } from "../../shared/protocol/heartbeat.js";
import type { Converse } from "./session.js";

export interface SocketTransport {
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): void;
}

/** The protocol as JSON text frames on a bare WebSocket, for any language. */
export function plainSockets(converse: Converse): SocketTransport {
  const server = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes });

  const accept = (socket: WebSocket, request: IncomingMessage): void => {
    const heartbeat = new Heartbeat({
      allowed: asksForQuickHeartbeat(request.url) ? SILENT_BEATS.quick : SILENT_BEATS.patient,
      beat: () => socket.ping(),
      dead: () => socket.terminate(),
    });
    // Any bytes will do, so a long message on a slow line is not taken for silence.
    request.socket.on("data", () => heartbeat.heard());
    const session = converse({
      backlog: () => socket.bufferedAmount,
      send: (text) => socket.send(text),
      close: () => socket.close(1008),
      destroy: () => socket.terminate(),
    });
    socket.on("message", (data, isBinary) => session.receive(isBinary ? data : data.toString()));
    socket.on("close", () => {
      heartbeat.stop();
      session.end();
    });
    // ws closes the socket itself, with the reason; without a listener it would end the process.
    socket.on("error", () => session.end());
  };

  return {
    upgrade: (request, socket, head) => server.handleUpgrade(request, socket, head, accept),
    close() {
      for (const socket of server.clients) socket.terminate();
    },
  };
}
