import { io, type ManagerOptions } from "socket.io-client";
import { Heartbeat, QUICK_HEARTBEAT, SILENT_BEATS } from "../../shared/protocol/heartbeat.js";
import { PING_SECONDS, SOCKET_IO_EVENT } from "../../shared/protocol/messages.js";
import { type Connector, GOODBYE_MS, SILENCE } from "./channel.js";
import { PromptWebSocket, type Releasable, ReleasablePolling } from "./transports.js";

/** Works in Node, pages and Web Workers, and falls back to long polling where WebSockets are blocked or ignored. */
export const connectSocketIo: Connector = (origin, events, patient) => {
  const release = new AbortController();
  const options: Partial<ManagerOptions> & Releasable = {
    forceNew: true,
    reconnection: false,
    // The last lets polling move up to a WebSocket, if the first was only slow.
    transports: [PromptWebSocket, ReleasablePolling, PromptWebSocket],
    tryAllTransports: true,
    query: patient ? {} : { ...QUICK_HEARTBEAT },
    released: release.signal,
  };
  const socket = io(origin, options);
  const heartbeat = new Heartbeat({
    allowed: patient ? SILENT_BEATS.patient : SILENT_BEATS.quick,
    dead: () => events.close(SILENCE),
  });
  const { engine } = socket.io;
  engine.on("handshake", ({ pingInterval }) => {
    // An older server pings too seldom for a short silence to mean anything.
    if (pingInterval > 1000 * PING_SECONDS) heartbeat.allowed = SILENT_BEATS.patient;
  });
  engine.on("packet", () => heartbeat.heard());
  // The server pings again only once it has the reply, so the second ping shows that both ways work.
  engine.once("ping", () => engine.on("ping", events.pinged));
  socket.on("connect", events.open);
  socket.on(SOCKET_IO_EVENT, (text: unknown) => events.text(String(text)));
  socket.on("disconnect", events.close);
  socket.on("connect_error", (error) => events.close(error.message));
  return {
    send: (text) => void socket.emit(SOCKET_IO_EVENT, text),
    close() {
      const { connected } = socket;
      heartbeat.stop();
      socket.close();
      // Unlike a timer, this signal keeps no program waiting.
      if (connected) AbortSignal.timeout(GOODBYE_MS).addEventListener("abort", () => release.abort());
      else release.abort();
    },
  };
};
