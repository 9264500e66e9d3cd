import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { Server, type Socket } from "socket.io";
import { LIMITS } from "../../shared/basics/limits.js";
import { asksForQuickHeartbeat, Heartbeat, SILENT_BEATS } from "../../shared/protocol/heartbeat.js";
import { PING_SECONDS, SOCKET_IO_EVENT } from "../../shared/protocol/messages.js";
import { newToken } from "../auction/tokens.js";
import type { SocketTransport } from "./plain-sockets.js";
import type { Converse } from "./session.js";

export interface SocketIoTransport extends SocketTransport {
  /** Long polling, for networks that block WebSockets. */
  poll(request: IncomingMessage, response: ServerResponse): void;
  /** The open connection that a request belongs to, if any. */
  lineOf(request: IncomingMessage): object | undefined;
}

/** For a client that has not asked for the quick heartbeat. Its thread may be busy with one query for this long. */
const PATIENT_PING_MS = 60_000;

type Line = Socket["conn"];

function dropWhenSilent(line: Line): void {
  const heartbeat = new Heartbeat({ allowed: SILENT_BEATS.quick, dead: () => line.close(true) });
  line.on("packet", () => heartbeat.heard());
  line.once("close", () => heartbeat.stop());
}

/** The same JSON texts, as socket.io events. By `idPrefix`, other servers know who holds a polling connection. */
export function socketIo(converse: Converse, idPrefix: () => string): SocketIoTransport {
  // Attached to a server that never listens, so that it sees only the requests that are handed to it.
  const detached = createServer();
  const io = new Server(detached, {
    serveClient: false,
    maxHttpBufferSize: LIMITS.messageBytes,
    pingInterval: 1000 * PING_SECONDS,
    pingTimeout: PATIENT_PING_MS,
    connectTimeout: 1000 * LIMITS.helloSeconds,
  });
  io.engine.generateId = () => idPrefix() + newToken();
  const lines = new Map<string, Line>();
  io.engine.on("connection", (line: Line) => {
    const id = line.transport.sid;
    lines.set(id, line);
    line.once("close", () => lines.delete(id));
    if (asksForQuickHeartbeat(line.request.url)) dropWhenSilent(line);
  });
  io.on("connection", (socket) => {
    let backlog = 0;
    socket.conn.on("drain", () => {
      backlog = 0;
    });
    const session = converse({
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
    lineOf: ({ url = "" }) => lines.get(new URLSearchParams(url.split("?")[1]).get("sid") ?? ""),
    close: () => void io.engine.close(),
  };
}
